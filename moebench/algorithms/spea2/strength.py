"""SPEA2's fitness and truncation."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from moebench.arrays import Floats, Ints
from moebench.kernels.arithmetic import least, lowest_bit
from moebench.kernels.compiling import inline, kernel
from moebench.kernels.ordering import ONE, indices, lexicographic, take
from moebench.operators.sorting import dominator_sets, same

_DROPPED = -2  # in place of a point's nearest neighbour


class Chain(NamedTuple):
    """Points sorted by their first objective, and each one's living neighbours in that order (-1: none)."""

    points: Floats
    before: Ints
    after: Ints


@kernel
def strength_fitness(f: Floats) -> Floats:
    """The summed strengths of each point's dominators, plus 1 / (2 + the distance to its nearest neighbour)."""
    n, order = len(f), lexicographic(f, indices(len(f)))
    dominators, chain = dominator_sets(f, order), _chain(f, order)
    for place in range(1, n):
        twin = place - 1
        while twin >= 0 and same(f, order[place], order[twin]):  # equal points do not dominate each other
            dominators[place, twin >> 6] &= ~(ONE << np.uint64(twin & 63))
            twin -= 1
    strength, fitness, nearest = np.zeros(n), np.empty(n), np.empty(1)
    for place in range(n - 1, -1, -1):
        for word in range((place >> 6) + 1):
            left = dominators[place, word]
            while left:
                strength[64 * word + lowest_bit(left)] += 1
                left &= left - ONE
    for place in range(n):
        _nearest(chain, place, nearest)
        total = 1 / (2 + sqrt(nearest[0]))
        for word in range((place >> 6) + 1):
            left = dominators[place, word]
            while left:
                total += strength[64 * word + lowest_bit(left)]
                left &= left - ONE
        fitness[order[place]] = total
    return fitness


@kernel
def truncate(f: Floats, size: int) -> Ints:
    """The `size` points left after dropping, again and again, the one nearest to its neighbours.

    "Nearest" compares the sorted distances to all the others, lexicographically.
    """
    n, order = len(f), lexicographic(f, indices(len(f)))
    chain = _chain(f, order)
    gap, neighbour, mine, theirs = np.empty(n), np.empty(n, np.int64), np.empty(n), np.empty(n)
    for i in range(n):
        neighbour[i] = _nearest(chain, i, gap[i : i + 1])
    for alive in range(n, size, -1):
        dropped = least(gap, n)
        for i in range(dropped + 1, n):
            if gap[i] == gap[dropped] and _more_crowded(chain, i, dropped, alive, mine, theirs):
                dropped = i
        left, right = chain.before[dropped], chain.after[dropped]
        if left >= 0:
            chain.after[left] = right
        if right >= 0:
            chain.before[right] = left
        gap[dropped], neighbour[dropped] = np.inf, _DROPPED
        for i in range(n):
            if neighbour[i] == dropped:
                neighbour[i] = _nearest(chain, i, gap[i : i + 1])
    count = 0
    for i in range(n):
        order[count] = order[i]
        count += neighbour[i] != _DROPPED
    return order[:count]


@kernel
def _chain(f: Floats, order: Ints) -> Chain:
    n, before, after = len(order), np.empty(len(order), np.int64), np.empty(len(order), np.int64)
    for i in range(n):
        before[i], after[i] = i - 1, i + 1 if i + 1 < n else -1
    return Chain(take(f, order), before, after)


@inline
def _more_crowded(chain: Chain, a: int, b: int, alive: int, mine: Floats, theirs: Floats) -> bool:
    """Compare sorted neighbour distances, looking no further down the lists than it takes."""
    known = 1
    while known < alive - 1 and not same(chain.points, a, b):
        known = min(2 * known, alive - 1)
        _nearest(chain, a, mine[:known])
        _nearest(chain, b, theirs[:known])
        for k in range(known):
            if mine[k] != theirs[k]:
                return bool(mine[k] < theirs[k])
    return False


@inline
def _nearest(chain: Chain, i: int, squares: Floats) -> int:
    """Fill `squares` with the least squared distances from point i, ascending; return the nearest point.

    The search walks outwards along the first objective until that alone is too far.
    """
    points, before, after, last, nearest = chain.points, chain.before, chain.after, len(squares) - 1, -1
    for k in range(len(squares)):
        squares[k] = 1e308
    left, right = before[i], after[i]
    while left >= 0 or right >= 0:
        for side in range(2):
            j = right if side else left
            if j < 0:
                continue
            square = (points[j, 0] - points[i, 0]) ** 2
            onward = -1 if square >= squares[last] else after[j] if side else before[j]
            left, right = (left, onward) if side else (onward, right)
            for m in range(1, points.shape[1]):
                square += (points[j, m] - points[i, m]) ** 2
            if square < squares[last]:
                k = last
                while k > 0 and squares[k - 1] > square:
                    squares[k] = squares[k - 1]
                    k -= 1
                squares[k] = square
                nearest = nearest if k else j
    return nearest
