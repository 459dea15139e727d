"""WFG1-9 (Huband, Hingston, Barone and While, "A Review of Multiobjective Test Problems and a Scalable Test
Problem Toolkit", 2006).

Each formula scales its variables to y, transforms them, reduces them to t (kept in f), and applies a shape.
"""

from collections.abc import Callable
from math import cos, floor, pi, sin

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.kernels.compiling import inline, kernel
from moebench.parameters import Count, Objectives, Variables, convert
from moebench.problems.benchmark import Benchmark
from moebench.problems.native import Formula
from moebench.suites.fronts import wfg_shapes
from moebench.suites.fronts.shapes import sphere

MEAN, WEIGHTED, NONSEPARABLE = range(3)
MIXED, DISCONNECTED, LINEAR, CONCAVE = range(4)


@inline
def _snapped(y: float) -> float:
    """Rounding can leave [0, 1], and a power of a negative number is NaN."""
    return min(max(y, 0.0), 1.0)


@inline
def _linear_shift(y: Floats, start: int) -> None:
    for i in range(start, len(y)):
        y[i] = _snapped(abs(y[i] - 0.35) / abs(floor(0.35 - y[i]) + 0.35))


@inline
def _flat(y: float) -> float:
    a, b, c = 0.8, 0.75, 0.85
    return _snapped(a + min(0, floor(y - b)) * a * (b - y) / b - min(0, floor(c - y)) * (1 - a) * (y - c) / (1 - c))


@inline
def _biased(y: float, u: float) -> float:
    a = 0.98 / 49.98
    return _snapped(y ** (0.02 + 49.98 * (a - (1 - 2 * u) * abs(floor(0.5 - u) + a))))


@inline
def _bias_by_later(y: Floats, stop: int) -> None:
    later = 0.0
    for i in range(len(y) - 1, -1, -1):
        before = y[i]
        if i < stop:
            y[i] = _biased(before, later / (len(y) - 1 - i))
        later += before


@inline
def _deceptive(y: float) -> float:
    a, b, c = 0.35, 0.001, 0.05
    below = floor(y - a + b) * (1 - c + (a - b) / b) / (a - b)
    above = floor(a + b - y) * (1 - c + (1 - a - b) / b) / (1 - a - b)
    return _snapped(1 + (abs(y - a) - b) * (below + above + 1 / b))


@inline
def _multimodal(y: float, hills: float) -> float:
    q = abs(y - 0.35) / (2 * (floor(0.35 - y) + 0.35))
    return _snapped((1 + cos(122 * pi * (0.5 - q)) + 4 * hills * q * q) / (hills + 2))


@inline
def _reduced(y: Floats, start: int, stop: int, how: int) -> float:
    total, weights = 0.0, 0.0
    for i in range(start, stop):
        weight = 2.0 * (i + 1) if how == WEIGHTED else 1.0
        total += weight * y[i]
        weights += weight
        if how == NONSEPARABLE:
            for j in range(start, i):
                total += 2 * abs(y[i] - y[j])
    if how == NONSEPARABLE:
        half = (stop - start + 1) // 2
        weights = half * (1.0 + 2 * (stop - start) - 2 * half)
    return _snapped(total / weights)


@inline
def _pair_up(y: Floats, k: int) -> int:
    """Reduce adjacent distance variables in place, and return the new length."""
    pairs = (len(y) - k) // 2
    for pair in range(pairs):
        y[k + pair] = _reduced(y, k + 2 * pair, k + 2 * pair + 2, NONSEPARABLE)
    return k + pairs


@inline
def _finish(y: Floats, n: int, f: Floats, m: int, k: int, how: int, shape: int) -> None:
    distance, group, product = _reduced(y, k, n, how), k // (m - 1), 1.0
    for i in range(m - 1):
        x = _reduced(y, i * group, (i + 1) * group, how)
        if shape == LINEAR:
            x = distance * (x - 0.5) + 0.5 if i else x
            p, q = x, 1 - x
        elif shape == CONCAVE:
            p, q = sin(pi * x / 2), cos(pi * x / 2)
        else:
            p, q = 1 - cos(pi * x / 2), 1 - sin(pi * x / 2)
            if i == 0 and shape == MIXED:
                q = 1 - x - cos(10 * pi * x + pi / 2) / (10 * pi)
            elif i == 0:
                q = 1 - x * cos(5 * pi * x) ** 2
        f[m - 1 - i] = distance + 2 * (m - i) * product * q
        product *= p
    f[0] = distance + 2 * product


@kernel
def _scaled(z: Floats, n: int) -> Floats:
    y = np.empty(n)
    for i in range(n):
        y[i] = z[i] / (2 * (i + 1))
    return y


def wfg1(z: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Mixed front; flat and strongly biased."""
    y = _scaled(z, n)
    _linear_shift(y, k)
    for i in range(n):
        y[i] = (y[i] if i < k else _flat(y[i])) ** 0.02
    _finish(y, n, f, m, k, WEIGHTED, MIXED)


def wfg2(z: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Disconnected front; non-separable."""
    y = _scaled(z, n)
    _linear_shift(y, k)
    _finish(y, _pair_up(y, k), f, m, k, MEAN, DISCONNECTED)


def wfg3(z: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """The front is a line; non-separable."""
    y = _scaled(z, n)
    _linear_shift(y, k)
    _finish(y, _pair_up(y, k), f, m, k, MEAN, LINEAR)


def wfg4(z: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Concave front; multimodal."""
    y = _scaled(z, n)
    for i in range(n):
        y[i] = _multimodal(y[i], 10.0)
    _finish(y, n, f, m, k, MEAN, CONCAVE)


def wfg5(z: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Concave front; deceptive."""
    y = _scaled(z, n)
    for i in range(n):
        y[i] = _deceptive(y[i])
    _finish(y, n, f, m, k, MEAN, CONCAVE)


def wfg6(z: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Concave front; non-separable."""
    y = _scaled(z, n)
    _linear_shift(y, k)
    _finish(y, n, f, m, k, NONSEPARABLE, CONCAVE)


def wfg7(z: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Concave front; positions biased by later variables."""
    y = _scaled(z, n)
    _bias_by_later(y, k)
    _linear_shift(y, k)
    _finish(y, n, f, m, k, MEAN, CONCAVE)


def wfg8(z: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Concave front; distances biased by earlier variables."""
    y, earlier = _scaled(z, n), 0.0
    for i in range(n):
        before = y[i]
        if i >= k:
            y[i] = _biased(before, earlier / i)
        earlier += before
    _linear_shift(y, k)
    _finish(y, n, f, m, k, MEAN, CONCAVE)


def wfg9(z: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Concave front; biased, deceptive, multimodal and non-separable."""
    y = _scaled(z, n)
    _bias_by_later(y, n - 1)
    for i in range(n):
        y[i] = _deceptive(y[i]) if i < k else _multimodal(y[i], 95.0)
    _finish(y, n, f, m, k, NONSEPARABLE, CONCAVE)


def _maker(formula: Formula, shape: Callable[[int, int], Floats]) -> Callable[..., Benchmark]:
    def make(*, objectives: Objectives = 3, variables: Variables | None = None, k: Count | None = None) -> Benchmark:
        positions = k or max(4, 2 * (objectives - 1))
        n = convert(variables or positions + 20, Variables, "variables")
        if positions % (objectives - 1):
            raise InputError(f"k must be a multiple of objectives - 1 = {objectives - 1}, not {positions}.")
        if n <= positions:
            raise InputError(f"variables must be more than k = {positions}, not {n}.")
        if formula in (wfg2, wfg3) and (n - positions) % 2:
            raise InputError(f"variables - k must be even, not {n} - {positions}.")
        partial = formula is wfg3 and objectives > 2
        return Benchmark(
            formula,
            np.zeros(n),
            2.0 * np.arange(1, n + 1),
            objectives,
            lambda points, _: shape(points, objectives) * wfg_shapes.scales(objectives),
            positions=positions,
            caveat="the reference is the line alone; beyond two objectives the front is larger" * partial,
        )

    make.__doc__ = formula.__doc__
    return make


PROBLEMS = {
    "wfg1": _maker(wfg1, wfg_shapes.mixed),
    "wfg2": _maker(wfg2, wfg_shapes.disconnected),
    "wfg3": _maker(wfg3, wfg_shapes.line),
    **{formula.__name__: _maker(formula, sphere) for formula in (wfg4, wfg5, wfg6, wfg7, wfg8, wfg9)},
}
