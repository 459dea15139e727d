"""DTLZ1-7 (Deb, Thiele, Laumanns and Zitzler, "Scalable Test Problems for Evolutionary Multi-Objective
Optimization", 2001)."""

from collections.abc import Callable
from math import cos, pi, sin

import numpy as np

from moebench.arrays import Floats
from moebench.compiling import inline
from moebench.errors import InputError
from moebench.parameters import Objectives, Seed, Variables
from moebench.problems import fronts
from moebench.problems.benchmark import Benchmark
from moebench.problems.native import Formula
from moebench.problems.problem import Spacing
from moebench.problems.simplex import front_directions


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


def _on_curve(x1: Floats, objectives: int) -> Floats:
    return fronts.on_sphere(np.column_stack([x1, np.full((len(x1), objectives - 2), 0.5)]))


def _curve(points: int, objectives: int) -> Floats:
    return _on_curve(np.linspace(0, 1, points), objectives)


def _patches(points: int, objectives: int) -> Floats:
    """DTLZ7's front: a point is non-dominated exactly when each position lies in one of two intervals."""
    pieces = ((0.0, 0.2514118361), (0.6316265308, 0.8594008566))

    def image(x: Floats) -> Floats:
        return np.column_stack([x, 2 * objectives - (x * (1 + np.sin(3 * np.pi * x))).sum(axis=1)])

    def values(count: int) -> Floats:
        return fronts.along(lambda t: np.column_stack([t, -t * (1 + np.sin(3 * np.pi * t))]), pieces, count, "even")[
            :, 0
        ]

    if objectives <= 3:
        return image(_grid(values(round(points ** (1 / (objectives - 1)))), objectives - 1))
    axis = values(1000)
    drawn = np.random.RandomState(0).choice(axis, (max(points - objectives - 1, 0), objectives - 1))
    corners = np.vstack([np.zeros(objectives - 1), np.eye(objectives - 1), np.ones(objectives - 1)])
    return image(np.vstack([corners * axis[-1], drawn]))


def _grid(values: Floats, dimensions: int) -> Floats:
    return np.stack(np.meshgrid(*[values] * dimensions, indexing="ij"), axis=-1).reshape(-1, dimensions)


def _jmetal_front(formula: Formula) -> Floats:
    """Stands in for jMetal's three-objective files of 2009, whose repeated rows change its IGD."""
    if formula in (dtlz5, dtlz6):
        steps, kept, repeats = (500, 333, 500) if formula is dtlz5 else (200, 140, 200)
        inner = np.random.RandomState(0).choice(np.arange(1, steps - 1), kept - 2, replace=False)
        return np.repeat(_on_curve(np.sort([0, *inner, steps - 1]) / steps, 3), repeats, axis=0)
    if formula is dtlz3:
        return fronts.on_sphere(_grid(np.linspace(0, 0.99, 63), 2))
    if formula is dtlz4:
        return fronts.on_sphere(_grid(np.append(0, np.arange(938, 1000) / 1000), 2) ** 100)
    x = _grid(np.arange(100) / 100, 2)
    return fronts.nested(x, 1 - x) / 2 if formula is dtlz1 else fronts.on_sphere(x)


def _maker(
    formula: Formula, distances: int, optimum: float, shape: Callable[[int, int], Floats]
) -> Callable[..., Benchmark]:
    def make(*, objectives: Objectives = 3, variables: Variables | None = None, shift: Seed | None = None) -> Benchmark:
        def front(points: int, spacing: Spacing) -> Floats:
            if spacing == "jmetal" and objectives == 3 and formula is not dtlz7:
                return _jmetal_front(formula)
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
    "dtlz2": _maker(dtlz2, 10, 0.5, fronts.sphere),
    "dtlz3": _maker(dtlz3, 10, 0.5, fronts.sphere),
    "dtlz4": _maker(dtlz4, 10, 0.5, fronts.sphere),
    "dtlz5": _maker(dtlz5, 10, 0.5, _curve),
    "dtlz6": _maker(dtlz6, 10, 0.0, _curve),
    "dtlz7": _maker(dtlz7, 20, 0.0, _patches),
}
