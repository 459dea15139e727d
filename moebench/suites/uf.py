"""UF1-10 (Zhang et al., "Multiobjective Optimization Test Instances for the CEC 2009 Special Session and
Competition").

The report counts variables from 1, and so does j here. Variable j adds to objective (j - 1) mod M.
"""

from collections.abc import Callable
from math import cos, exp, pi, sin, sqrt

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.kernels.compiling import inline
from moebench.kernels.simplex import front_directions
from moebench.parameters import Variables
from moebench.problems.benchmark import Benchmark, FrontMaker
from moebench.problems.native import Formula
from moebench.problems.problem import Spacing
from moebench.suites.fronts import shapes


@inline
def _deviation(uf: int, x: Floats, n: int, j: int) -> float:
    """y_j: how far variable j is from the Pareto set."""
    theta = 6 * pi * x[0] + j * pi / n
    if uf == 2:
        optimum = (0.3 * x[0] ** 2 * cos(4 * theta) + 0.6 * x[0]) * (cos(theta) if j % 2 else sin(theta))
    elif uf == 3:
        optimum = x[0] ** (0.5 * (1 + 3 * (j - 2) / (n - 2)))
    elif uf >= 8:
        optimum = 2 * x[1] * sin(2 * pi * x[0] + j * pi / n)
    else:
        optimum = sin(theta)
    return float(x[j - 1] - optimum)


@inline
def _add_penalties(uf: int, x: Floats, n: int, f: Floats, m: int) -> None:
    for objective in range(m):
        total, product, count = 0.0, 1.0, 0
        for j in range(m if objective == m - 1 else m + objective + 1, n + 1, m):
            y = _deviation(uf, x, n, j)
            count += 1
            if uf == 4:
                total += abs(y) / (1 + exp(2 * abs(y)))
            elif uf == 5:
                total += 2 * y * y - cos(4 * pi * y) + 1
            elif uf == 10:
                total += 4 * y * y - cos(8 * pi * y) + 1
            else:
                total += y * y
            if uf == 3 or uf == 6:
                product *= cos(20 * pi * y / sqrt(j))
        if uf == 3 or uf == 6:
            total = 4 * total - 2 * product + 2
        f[objective] += 2 * total / count


@inline
def _octant(x: Floats, f: Floats) -> None:
    a, b = pi * x[0] / 2, pi * x[1] / 2
    f[0], f[1], f[2] = cos(a) * cos(b), cos(a) * sin(b), sin(a)


def uf1(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Convex front; the Pareto set is a sine curve."""
    f[0], f[1] = x[0], 1 - sqrt(x[0])
    _add_penalties(1, x, n, f, m)


def uf2(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Convex front; the Pareto set is a spiral."""
    f[0], f[1] = x[0], 1 - sqrt(x[0])
    _add_penalties(2, x, n, f, m)


def uf3(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Convex front behind many local ones."""
    f[0], f[1] = x[0], 1 - sqrt(x[0])
    _add_penalties(3, x, n, f, m)


def uf4(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Concave front."""
    f[0], f[1] = x[0], 1 - x[0] ** 2
    _add_penalties(4, x, n, f, m)


def uf5(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """A front of 21 points."""
    ripple = 0.15 * abs(sin(20 * pi * x[0]))
    f[0], f[1] = x[0] + ripple, 1 - x[0] + ripple
    _add_penalties(5, x, n, f, m)


def uf6(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """A front of one point and two pieces."""
    ripple = max(0.0, 0.7 * sin(4 * pi * x[0]))
    f[0], f[1] = x[0] + ripple, 1 - x[0] + ripple
    _add_penalties(6, x, n, f, m)


def uf7(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Linear front."""
    f[0] = x[0] ** 0.2
    f[1] = 1 - f[0]
    _add_penalties(7, x, n, f, m)


def uf8(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Three objectives; spherical front."""
    _octant(x, f)
    _add_penalties(8, x, n, f, m)


def uf9(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Three objectives; a plane in two pieces."""
    ridge = max(0.0, 1.1 * (1 - 4 * (2 * x[0] - 1) ** 2))
    f[0], f[1], f[2] = 0.5 * (ridge + 2 * x[0]) * x[1], 0.5 * (ridge - 2 * x[0] + 2) * x[1], 1 - x[1]
    _add_penalties(9, x, n, f, m)


def uf10(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Three objectives; spherical front behind many local ones."""
    _octant(x, f)
    _add_penalties(10, x, n, f, m)


def _isolated(points: int, spacing: Spacing) -> Floats:
    f1 = np.arange(21) / 20
    return np.column_stack([f1, 1 - f1])


def _sphere(points: int, spacing: Spacing) -> Floats:
    return shapes.sphere(points, 3)


def _split_plane(points: int, spacing: Spacing) -> Floats:
    plane = front_directions(2 * points, 3)
    return np.asarray(plane[np.minimum(plane[:, 0], plane[:, 1]) <= (1 - plane[:, 2]) / 4 + 1e-12])


def _maker(formula: Formula, objectives: int, low: float, high: float, front: FrontMaker) -> Callable[..., Benchmark]:
    def make(*, variables: Variables = 30) -> Benchmark:
        k = objectives - 1
        if variables < k + objectives:  # every objective needs a distance variable of its own
            raise InputError(f"variables must be at least {k + objectives}, not {variables}.")
        lower, upper = [0.0] * k + [low] * (variables - k), [1.0] * k + [high] * (variables - k)
        return Benchmark(formula, lower, upper, objectives, front, positions=k)

    make.__doc__ = formula.__doc__
    return make


PROBLEMS = {
    "uf1": _maker(uf1, 2, -1, 1, shapes.graph(shapes.convex)),
    "uf2": _maker(uf2, 2, -1, 1, shapes.graph(shapes.convex)),
    "uf3": _maker(uf3, 2, 0, 1, shapes.graph(shapes.convex)),
    "uf4": _maker(uf4, 2, -2, 2, shapes.graph(shapes.concave)),
    "uf5": _maker(uf5, 2, -1, 1, _isolated),
    "uf6": _maker(uf6, 2, -1, 1, shapes.graph(shapes.linear, ((0, 0), (0.25, 0.5), (0.75, 1)))),
    "uf7": _maker(uf7, 2, -1, 1, shapes.graph(shapes.linear)),
    "uf8": _maker(uf8, 3, -2, 2, _sphere),
    "uf9": _maker(uf9, 3, -2, 2, _split_plane),
    "uf10": _maker(uf10, 3, -2, 2, _sphere),
}
