"""Crowding distance, and survival by front and then by crowding."""

import numpy as np

from moebench.arrays import Bits, Floats, Ints
from moebench.kernels.arithmetic import copy_row, least
from moebench.kernels.compiling import inline, kernel
from moebench.kernels.ordering import argsort, columns, indices, take
from moebench.kernels.randomness import Random, shuffle
from moebench.operators.population import Population
from moebench.operators.sorting import sort_into_fronts

_BOUNDARY = 1e300  # stands for infinite crowding while infinity marks a removed point
_Members = tuple[Floats, Floats, Floats, Floats]  # the arguments of a Population, which a kernel cannot make


def crowded_survival(population: Population, size: int, rng: Random, *, gradual: bool = False) -> Population:
    """The best `size` members: whole fronts, then the least crowded of the front that does not fit.

    That front is cut once, as in NSGA-II; if `gradual`, it loses one point at a time and crowding is
    worked out anew, as in GDE3.
    """
    survive, size = _prune_gradually if gradual else _cut_once, min(max(int(size), 0), len(population.f))
    return Population(*survive(population.x, population.f, population.violation, size, rng.state))


@kernel
def _cut_once(x: Floats, f: Floats, violation: Floats, size: int, state: Bits) -> _Members:
    rank, order = sort_into_fronts(f, violation)
    (ranked, ends), distance, start, end = _by_front(rank, order), np.empty(len(f)), 0, 0
    while end < size:
        start, end = end, ends[rank[ranked[end]]]
        copy_row(crowding(columns(f, ranked[start:end]), end - start), distance[start:end])
    return _least_crowded(x, f, violation, ranked, distance[:end], start, size, state)


@kernel
def _prune_gradually(x: Floats, f: Floats, violation: Floats, size: int, state: Bits) -> _Members:
    rank, order = sort_into_fronts(f, violation)
    (ranked, ends), distance, start, end = _by_front(rank, order), np.empty(len(f)), 0, 0
    while end < size:
        start, end = end, ends[rank[ranked[end]]]
        shuffle(ranked[start:end], state)  # so that ties fall at random
        copy_row(crowding(columns(f, ranked[start:end]), min(end, size) - start), distance[start:end])
    return _least_crowded(x, f, violation, ranked, distance[:end], start, size, state)


@kernel
def _by_front(rank: Ints, lexicographic: Ints) -> tuple[Ints, Ints]:
    """The points, front after front, and where each front ends."""
    ranked, ends = np.empty(len(rank), np.int64), np.zeros(len(rank) + 1, np.int64)
    for front in rank:
        ends[front + 1] += 1
    for front in range(len(rank)):
        ends[front + 1] += ends[front]
    for i in lexicographic:  # a front then arrives sorted by one objective, or by both of two
        ranked[ends[rank[i]]] = i
        ends[rank[i]] += 1
    return ranked, ends


@kernel
def _least_crowded(
    x: Floats, f: Floats, violation: Floats, ranked: Ints, distance: Floats, start: int, size: int, state: Bits
) -> _Members:
    """The `ranked` points before the last front's `start`, and the least crowded of that front up to `size`."""
    chosen, cut = indices(size), len(distance) - size
    if cut:
        kept = _by_distance(distance[start:], cut, state)[cut:]
        for k in range(len(kept)):
            chosen[start + k] = start + kept[k]
    violations, distances = np.empty(size), np.empty(size)
    for k in range(size):
        place = chosen[k]
        chosen[k], violations[k], distances[k] = ranked[place], violation[ranked[place]], distance[place]
    return take(x, chosen), take(f, chosen), violations, distances


@kernel
def _by_distance(distance: Floats, cut: int, state: Bits) -> Ints:
    """The ascending order, in which points that tie across place `cut` stand at random."""
    top, capped = 0.0, np.empty(len(distance))
    for value in distance:
        top = max(top, value if value < np.inf else 0.0)
    for i in range(len(distance)):  # boundaries go just above the rest, which lets argsort use its buckets
        capped[i] = min(max(distance[i], -0.1 * top - 1e-9), 1.1 * top + 1e-9)
    order, start, stop = argsort(capped), cut, cut
    while start > 0 and capped[order[start - 1]] == capped[order[cut]]:
        start -= 1
    while stop < len(order) and capped[order[stop]] == capped[order[cut]]:
        stop += 1
    shuffle(order[start:stop], state)
    return order


@kernel
def crowding(front: Floats, keep: int) -> Floats:
    """Each point's crowding distance (`front` has one row an objective), scaled by the front's ranges.

    The most crowded points are removed, one at a time, until `keep` are left; those get -1.
    """
    objectives, n = front.shape
    before, after = np.empty((objectives, n), np.int64), np.empty((objectives, n), np.int64)
    scale, distance = np.empty(objectives), np.zeros(n)
    for m in range(objectives):
        values, order = front[m], argsort(front[m]).view(np.uint64)
        extent = values[order[n - 1]] - values[order[0]]
        scale[m] = factor = 1 / extent if extent > 0 else 0.0
        for place in range(n - 2):
            distance[order[place + 1]] += (values[order[place + 2]] - values[order[place]]) * factor
        if extent > 0:
            distance[order[0]] = distance[order[n - 1]] = _BOUNDARY
        for place in range(n if keep < n else 0):
            before[m, order[place]] = np.int64(order[place - 1]) if place else -1
            after[m, order[place]] = np.int64(order[place + 1]) if place + 1 < n else -1
    for _ in range(n - keep):
        removed = least(distance, n)
        distance[removed] = np.inf
        for m in range(objectives):
            left, right = before[m, removed], after[m, removed]
            if left >= 0:
                after[m, left] = right
            if right >= 0:
                before[m, right] = left
        for m in range(objectives):
            for neighbour in (before[m, removed], after[m, removed]):
                if neighbour >= 0:
                    distance[neighbour] = _distance(front, before, after, scale, neighbour)
    for i in range(n):
        distance[i] = -1.0 if distance[i] == np.inf else np.inf if distance[i] >= _BOUNDARY else distance[i]
    return distance


@inline
def _distance(front: Floats, before: Ints, after: Ints, scale: Floats, i: int) -> float:
    total = 0.0
    for m in range(len(scale)):
        if scale[m] > 0:  # an objective that is the same for all has no boundary
            if before[m, i] < 0 or after[m, i] < 0:
                total = _BOUNDARY
            else:
                total += (front[m, after[m, i]] - front[m, before[m, i]]) * scale[m]
    return abs(total)
