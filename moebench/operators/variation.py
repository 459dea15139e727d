"""Random points, simulated binary crossover and polynomial mutation, in their bounded forms."""

from math import copysign, log, log1p

import numpy as np

from moebench.arrays import Bits, Floats, Ints
from moebench.kernels.arithmetic import clipped, lowest_bit, power
from moebench.kernels.compiling import in_place, inline, kernel
from moebench.kernels.randomness import Random, bits, chance
from moebench.operators.evaluator import Evaluator
from moebench.problems.problem import as_rows

# Crossed variables are gathered into rows of this many, so that the arithmetic on them vectorises.
_BATCH = 512
FIRST, SECOND, LOWER, UPPER, DRAW = range(5)


def uniform(problem: Evaluator, count: int, rng: Random) -> Floats:
    """`count` points drawn uniformly from the problem's box."""
    return np.minimum(rng.uniform(problem.lower, problem.upper, (count, problem.variables)), problem.upper)


def sbx(parents: Floats, problem: Evaluator, rng: Random, *, eta: float = 20.0, probability: float = 0.9) -> Floats:
    """A child for each row: rows 0 and 1 cross with `probability`, then rows 2 and 3, and so on."""
    rows = as_rows(parents, problem.variables)
    children = np.vstack([rows, rows[:1]]) if len(rows) % 2 else rows.copy()
    _cross(children, problem.lower, problem.upper, float(eta), float(probability), rng.state)
    return children[:-1] if len(rows) % 2 else children


def mutate(
    x: Floats, problem: Evaluator, rng: Random, *, eta: float = 20.0, probability: float | None = None
) -> Floats:
    """A copy of `x` in which each variable is mutated with `probability`; by default 1 / variables."""
    mutants = as_rows(x, problem.variables).copy()
    _mutate(mutants, problem.lower, problem.upper, float(eta), mutation_rate(problem, probability), rng.state)
    return mutants


def mutation_rate(problem: Evaluator, probability: float | None) -> float:
    """The chance that one variable mutates."""
    return 1 / problem.variables if probability is None else float(probability)


@kernel
def crossover_space(variables: int) -> tuple[Floats, Ints]:
    """Working space for `cross_rows`."""
    return np.empty((5, _BATCH + variables)), np.empty(_BATCH + variables, np.int64)


@kernel
def _cross(x: Floats, lower: Floats, upper: Floats, eta: float, probability: float, state: Bits) -> None:
    cross_rows(x, lower, upper, eta, probability, state, crossover_space(x.shape[1]))


@in_place
def cross_rows(
    x: Floats,
    lower: Floats,
    upper: Floats,
    eta: float,
    probability: float,
    state: Bits,
    space: tuple[Floats, Ints],
) -> None:
    """SBX on consecutive pairs of rows, in place. Each variable of a crossing pair takes part by a coin."""
    work, places = space
    n, flat, count = x.shape[1], x.flat, 0
    for row in range(0, len(x), 2):
        if chance(state) < probability:
            for start in range(0, n, 64):
                coins = bits(state) >> np.uint64(max(start + 64 - n, 0))
                while coins:
                    j, slot = np.uint64(start + lowest_bit(coins)), np.uint64(count)  # unsigned: no test for wrapping
                    coins &= coins - np.uint64(1)
                    first, second = x[row, j], x[row + 1, j]
                    work[FIRST, slot], work[SECOND, slot] = first, second
                    work[LOWER, slot], work[UPPER, slot], places[slot] = lower[j], upper[j], row * n + np.int64(j)
                    count += abs(first - second) > 1e-14
        if count >= _BATCH or row + 2 == len(x):
            _spread(work[FIRST], work[SECOND], work[LOWER], work[UPPER], work[DRAW], count, eta + 1, state)
            for k in range(count):
                flat[np.uint64(places[k])], flat[np.uint64(places[k] + n)] = work[FIRST, k], work[SECOND, k]
            count = 0


@inline
def _spread(
    first: Floats,
    second: Floats,
    lower: Floats,
    upper: Floats,
    draws: Floats,
    count: int,
    e: float,
    state: Bits,
) -> None:
    """Turn pairs of parent values into pairs of child values."""
    for k in range(count):
        draws[k] = 2 * chance(state) - 1  # its size is u; its sign says whether the children are exchanged
    if _is_whole(e):
        for k in range(count):
            first[k], second[k] = _children(first[k], second[k], lower[k], upper[k], draws[k], e, True)
    else:
        for k in range(count):
            first[k], second[k] = _children(first[k], second[k], lower[k], upper[k], draws[k], e, False)


@inline
def _children(
    a: float, b: float, lower: float, upper: float, draw: float, e: float, whole: bool
) -> tuple[float, float]:
    low, high, u = min(a, b), max(a, b), abs(draw)
    gap = high - low
    low_child = clipped(0.5 * (low + high - _factor(gap / (gap + 2 * (low - lower)), u, e, whole) * gap), lower, upper)
    high_child = clipped(
        0.5 * (low + high + _factor(gap / (gap + 2 * (upper - high)), u, e, whole) * gap), lower, upper
    )
    return (high_child if draw < 0 else low_child), (low_child if draw < 0 else high_child)


@inline
def _factor(inverse_beta: float, u: float, e: float, whole: bool) -> float:
    """Deb and Agrawal's spread factor, with its tail beyond the bound cut off."""
    scaled = u * (2 - (_whole_power(inverse_beta, int(e)) if whole else power(inverse_beta, e)))
    return power(max(min(scaled, 2 - scaled), 1e-300), 1 / e if scaled <= 1 else -1 / e)


@inline
def _is_whole(exponent: float) -> bool:
    return exponent == int(exponent) and 5 <= exponent < 64


@inline
def _whole_power(base: float, exponent: int) -> float:
    """base ** exponent for base <= 1 and an exponent from 5 to 63, to an absolute error of 1e-20."""
    base, result = max(base, 1e-4), 1.0  # smaller bases would pass through slow subnormal numbers
    for bit in range(6):
        result *= base if exponent >> bit & 1 else 1.0
        base *= base
    return result


@kernel
def _mutate(x: Floats, lower: Floats, upper: Floats, eta: float, rate: float, state: Bits) -> None:
    """As `mutate_point` on every row, with the mutated variables gathered so that the arithmetic vectorises."""
    work, places = crossover_space(0)
    values, lows, highs, draws, flat = work[FIRST], work[LOWER], work[UPPER], work[DRAW], x.flat
    spacing, e = mean_skip(rate), eta + 1
    place = draw_skip(spacing, state)
    while place < x.size:
        count = 0
        while place < x.size and count < _BATCH:
            j = np.uint64(place) % np.uint64(x.shape[1])
            places[count], values[count], lows[count], highs[count] = place, flat[place], lower[j], upper[j]
            draws[count] = chance(state)
            place += 1 + draw_skip(spacing, state)
            count += 1
        if _is_whole(e):
            for k in range(count):
                values[k] = _mutant(values[k], lows[k], highs[k], draws[k], e, True)
        else:
            for k in range(count):
                values[k] = _mutant(values[k], lows[k], highs[k], draws[k], e, False)
        for k in range(count):
            flat[places[k]] = values[k]


@inline
def mean_skip(rate: float) -> float:
    """The scale of the gaps between mutated variables. Drawing the gaps saves a draw for every variable."""
    return -1 / log1p(-rate) if 0 < rate < 1 else 0.0 if rate >= 1 else 1e300


@inline
def draw_skip(spacing: float, state: Bits) -> int:
    """How many variables pass before one mutates."""
    return int(min(-log(1 - chance(state)) * spacing, 1e18))


@inline
def mutate_point(x: Floats, lower: Floats, upper: Floats, eta: float, spacing: float, skip: int, state: Bits) -> int:
    """Mutate one point from variable `skip` on, and return the skip for the next point."""
    while skip < len(x):
        x[skip] = _mutant(x[skip], lower[skip], upper[skip], chance(state), eta + 1, _is_whole(eta + 1))
        skip += 1 + draw_skip(spacing, state)
    return skip - len(x)


@inline
def _mutant(value: float, lower: float, upper: float, u: float, e: float, whole: bool) -> float:
    """Deb's polynomial step: down for u < 0.5, else up, and never past the bound."""
    extent, side, weight = upper - lower, copysign(1.0, u - 0.5), 2 * min(u, 1 - u)
    behind = max(abs(0.5 * (1 - side) - (value - lower) / max(extent, 1e-300)), 1e-300)
    bound = _whole_power(behind, int(e)) if whole else power(behind, e)
    step = side * (1 - power(weight + (1 - weight) * bound, 1 / e))
    return clipped(value + step * extent, lower, upper)
