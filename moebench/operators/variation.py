"""Random points, simulated binary crossover and polynomial mutation, in their bounded forms."""

from collections.abc import Callable
from math import copysign, log, log1p
from typing import NamedTuple

import numpy as np

from moebench.arrays import Bits, Floats, Ints
from moebench.kernels.arithmetic import clipped, lowest_bit, power
from moebench.kernels.compiling import in_place, inline, kernel
from moebench.kernels.randomness import Random, bits, chance
from moebench.operators.evaluator import Evaluator
from moebench.problems.problem import as_rows

_BATCH = 512
_Power = Callable[[float, float], float]  # chosen outside a loop, which a branch would keep from vectorising


class Batch(NamedTuple):
    """The variables that change, gathered so that the arithmetic on them vectorises."""

    first: Floats
    second: Floats  # the mate's value, in crossover
    lower: Floats
    upper: Floats
    draws: Floats
    places: Ints  # in the flattened points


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
def new_batch(variables: int) -> Batch:
    """Room for a full batch and one more point's variables."""
    rows = np.empty((5, _BATCH + variables))
    return Batch(rows[0], rows[1], rows[2], rows[3], rows[4], np.empty(_BATCH + variables, np.int64))


@kernel
def _cross(x: Floats, lower: Floats, upper: Floats, eta: float, probability: float, state: Bits) -> None:
    cross_rows(x, lower, upper, eta, probability, state, new_batch(x.shape[1]))


@in_place
def cross_rows(x: Floats, lower: Floats, upper: Floats, eta: float, rate: float, state: Bits, batch: Batch) -> None:
    """SBX on consecutive pairs of rows, in place. Each variable of a crossing pair takes part by a coin."""
    first, second, lows, highs, draws = batch.first, batch.second, batch.lower, batch.upper, batch.draws
    n, flat, count, e = x.shape[1], x.flat, 0, eta + 1
    for row in range(0, len(x), 2):
        if chance(state) < rate:
            for start in range(0, n, 64):
                coins = bits(state) >> np.uint64(max(start + 64 - n, 0))
                while coins:
                    j, slot = np.uint64(start + lowest_bit(coins)), np.uint64(count)  # unsigned: no test for wrapping
                    coins &= coins - np.uint64(1)
                    a, b = x[row, j], x[row + 1, j]
                    first[slot], second[slot], lows[slot], highs[slot] = a, b, lower[j], upper[j]
                    batch.places[slot] = row * n + np.int64(j)
                    count += abs(a - b) > 1e-14
        if count >= _BATCH or row + 2 == len(x):
            for k in range(count):
                draws[k] = 2 * chance(state) - 1  # its size is u; its sign says whether the children are exchanged
            if _is_whole(e):
                for k in range(count):
                    first[k], second[k] = _sbx(first[k], second[k], lows[k], highs[k], draws[k], e, _whole_power)
            else:
                for k in range(count):
                    first[k], second[k] = _sbx(first[k], second[k], lows[k], highs[k], draws[k], e, power)
            for k in range(count):
                flat[np.uint64(batch.places[k])], flat[np.uint64(batch.places[k] + n)] = first[k], second[k]
            count = 0


@inline
def _sbx(a: float, b: float, lower: float, upper: float, draw: float, e: float, raised: _Power) -> tuple[float, float]:
    """The two children's values of one variable."""
    low, high, gap, u = min(a, b), max(a, b), abs(a - b), abs(draw)
    down = _spread_factor(2 - raised(gap / (gap + 2 * (low - lower)), e), u, e)
    up = _spread_factor(2 - raised(gap / (gap + 2 * (upper - high)), e), u, e)
    low_child = clipped(0.5 * (low + high - down * gap), lower, upper)
    high_child = clipped(0.5 * (low + high + up * gap), lower, upper)
    return (high_child if draw < 0 else low_child), (low_child if draw < 0 else high_child)


@inline
def _spread_factor(alpha: float, u: float, e: float) -> float:
    """Deb and Agrawal's beta_q; alpha = 2 - beta ** -e cuts off its tail beyond the bound."""
    return power(max(min(u * alpha, 2 - u * alpha), 1e-300), 1 / e if u * alpha <= 1 else -1 / e)


@inline
def _is_whole(exponent: float) -> bool:
    return exponent == int(exponent) and 5 <= exponent < 64


@inline
def _whole_power(base: float, exponent: float) -> float:
    """base ** exponent for base <= 1 and a whole exponent from 5 to 63, to an absolute error of 1e-20."""
    base, result = max(base, 1e-4), 1.0  # smaller bases would pass through slow subnormal numbers
    for bit in range(6):
        result *= base if int(exponent) >> bit & 1 else 1.0
        base *= base
    return result


@kernel
def _mutate(x: Floats, lower: Floats, upper: Floats, eta: float, rate: float, state: Bits) -> None:
    """As `mutate_point` on every row, with the mutated variables gathered so that the arithmetic vectorises."""
    batch, flat, spacing, e = new_batch(0), x.flat, mean_skip(rate), eta + 1
    values, lows, highs, draws, places = batch.first, batch.lower, batch.upper, batch.draws, batch.places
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
                values[k] = _mutant(values[k], lows[k], highs[k], draws[k], e, _whole_power)
        else:
            for k in range(count):
                values[k] = _mutant(values[k], lows[k], highs[k], draws[k], e, power)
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
        if _is_whole(eta + 1):
            x[skip] = _mutant(x[skip], lower[skip], upper[skip], chance(state), eta + 1, _whole_power)
        else:
            x[skip] = _mutant(x[skip], lower[skip], upper[skip], chance(state), eta + 1, power)
        skip += 1 + draw_skip(spacing, state)
    return skip - len(x)


@inline
def _mutant(value: float, lower: float, upper: float, u: float, e: float, raised: _Power) -> float:
    """Deb's polynomial step: down for u < 0.5, else up, and never past the bound."""
    extent, side, weight = upper - lower, copysign(1.0, u - 0.5), 2 * min(u, 1 - u)
    behind = max(abs(0.5 * (1 - side) - (value - lower) / max(extent, 1e-300)), 1e-300)
    step = side * (1 - power(weight + (1 - weight) * raised(behind, e), 1 / e))
    return clipped(value + step * extent, lower, upper)
