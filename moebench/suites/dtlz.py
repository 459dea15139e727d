"""DTLZ1-7 (Deb, Thiele, Laumanns and Zitzler, "Scalable Test Problems for Evolutionary Multi-Objective
Optimization", 2001)."""

from collections.abc import Callable
from math import cos, pi, sin

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.kernels.compiling import inline
from moebench.kernels.simplex import front_directions
from moebench.parameters import Objectives, Seed, Variables
from moebench.problems.benchmark import Benchmark
from moebench.problems.native import Formula
from moebench.problems.problem import Spacing
from moebench.suites.fronts import shapes


@inline
def _rastrigin(x: Floats, n: int, k: int) -> float:
    g = float(n - k)
    for j in range(k, n):
        g += (x[j] - 0.5) ** 2 - cos(20 * pi * (x[j] - 0.5))
    return 100 * g


@inline
def _squares(x: Floats, n: int, k: int) -> float:
    g = 0.0
    for j in range(k, n):
        g += (x[j] - 0.5) ** 2
    return g


@inline
def _spherical(x: Floats, f: Floats, m: int, g: float, biased: bool, degenerate: bool) -> None:
    radius = 1 + g
    for i in range(m - 1):
        position = x[i] ** 100 if biased else x[i]
        if degenerate and i > 0:
            position = (1 + 2 * g * position) / (2 * (1 + g))
        f[m - 1 - i] = radius * sin(position * pi / 2)
        radius *= cos(position * pi / 2)
    f[0] = radius


def dtlz1(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Linear front behind many local ones."""
    product = 0.5 * (1 + _rastrigin(x, n, k))
    for i in range(m - 1):
        f[m - 1 - i] = product * (1 - x[i])
        product *= x[i]
    f[0] = product


def dtlz2(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Spherical front."""
    _spherical(x, f, m, _squares(x, n, k), False, False)


def dtlz3(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Spherical front behind many local ones."""
    _spherical(x, f, m, _rastrigin(x, n, k), False, False)


def dtlz4(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Spherical front, unevenly reached."""
    _spherical(x, f, m, _squares(x, n, k), True, False)


def dtlz5(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """The front is a curve."""
    _spherical(x, f, m, _squares(x, n, k), False, True)


def dtlz6(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """The front is a curve, hard to reach."""
    g = 0.0
    for j in range(k, n):
        g += x[j] ** 0.1
    _spherical(x, f, m, g, False, True)


def dtlz7(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """A front in 2^(M-1) pieces."""
    total = 0.0
    for j in range(k, n):
        total += x[j]
    g = 1 + 9 * total / (n - k)
    h = float(m)
    for i in range(m - 1):
        f[i] = x[i]
        h -= x[i] / (1 + g) * (1 + sin(3 * pi * x[i]))
    f[m - 1] = (1 + g) * h


def _plane(points: int, objectives: int) -> Floats:
    return front_directions(points, objectives) / 2


def _curve(points: int, objectives: int) -> Floats:
    return shapes.on_curve(np.linspace(0, 1, points), objectives)


def _patches(points: int, objectives: int) -> Floats:
    """DTLZ7's front: a point is non-dominated exactly when each position lies in one of two intervals."""

    def section(t: Floats) -> Floats:
        return np.column_stack([t, -t * (1 + np.sin(3 * np.pi * t))])

    def values(count: int) -> Floats:
        return shapes.along(section, shapes.DTLZ7_PIECES, count, "even")[:, 0]

    if objectives <= 3:
        return shapes.on_patches(shapes.grid(values(round(points ** (1 / (objectives - 1)))), objectives - 1))
    axis = values(1000)
    drawn = np.random.RandomState(0).choice(axis, (max(points - objectives - 1, 0), objectives - 1))
    corners = np.vstack([np.zeros(objectives - 1), np.eye(objectives - 1), np.ones(objectives - 1)])
    return shapes.on_patches(np.vstack([corners * axis[-1], drawn]))


def _maker(
    formula: Formula, distances: int, optimum: float, shape: Callable[[int, int], Floats]
) -> Callable[..., Benchmark]:
    def make(*, objectives: Objectives = 3, variables: Variables | None = None, shift: Seed | None = None) -> Benchmark:
        def front(points: int, spacing: Spacing) -> Floats:
            return shape(points, objectives)

        n = variables or objectives - 1 + distances
        if n < objectives:
            raise InputError(f"{objectives} objectives need at least {objectives} variables, not {n}.")
        partial = shape is _curve and objectives > 3
        caveat = "the reference is the curve alone; beyond three objectives the front is larger" * partial
        problem = Benchmark(
            formula, np.zeros(n), np.ones(n), objectives, front, positions=objectives - 1, caveat=caveat
        )
        return problem.shifted(optimum, shift)

    make.__doc__ = formula.__doc__
    return make


PROBLEMS = {
    "dtlz1": _maker(dtlz1, 5, 0.5, _plane),
    "dtlz2": _maker(dtlz2, 10, 0.5, shapes.sphere),
    "dtlz3": _maker(dtlz3, 10, 0.5, shapes.sphere),
    "dtlz4": _maker(dtlz4, 10, 0.5, shapes.sphere),
    "dtlz5": _maker(dtlz5, 10, 0.5, _curve),
    "dtlz6": _maker(dtlz6, 10, 0.0, _curve),
    "dtlz7": _maker(dtlz7, 20, 0.0, _patches),
}
