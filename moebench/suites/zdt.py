"""ZDT1-4 and 6 (Zitzler, Deb and Thiele, "Comparison of Multiobjective Evolutionary Algorithms", 2000)."""

from collections.abc import Callable
from math import cos, exp, pi, sin, sqrt

from moebench.arrays import Floats
from moebench.kernels.compiling import inline
from moebench.parameters import Seed, Variables
from moebench.problems.benchmark import Benchmark
from moebench.problems.native import Formula
from moebench.suites.fronts import shapes


@inline
def _tail_mean(x: Floats, n: int) -> float:
    a, b, c, d = 0.0, 0.0, 0.0, 0.0  # four sums, so that an addition need not wait for the one before
    for j in range(1, n - 3, 4):
        a, b, c, d = a + x[j], b + x[j + 1], c + x[j + 2], d + x[j + 3]
    for j in range(n - (n - 1) % 4, n):
        a += x[j]
    return (a + b + c + d) / (n - 1)


def zdt1(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Convex front."""
    g = 1 + 9 * _tail_mean(x, n)
    f[0] = x[0]
    f[1] = g * (1 - sqrt(x[0] / g))


def zdt2(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Concave front."""
    g = 1 + 9 * _tail_mean(x, n)
    f[0] = x[0]
    f[1] = g * (1 - (x[0] / g) ** 2)


def zdt3(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """A front in five pieces."""
    g = 1 + 9 * _tail_mean(x, n)
    f[0] = x[0]
    f[1] = g * (1 - sqrt(x[0] / g) - x[0] / g * sin(10 * pi * x[0]))


def zdt4(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Convex front behind many local ones."""
    g = 1.0 + 10 * (n - 1)
    for j in range(1, n):
        g += x[j] ** 2 - 10 * cos(4 * pi * x[j])
    f[0] = x[0]
    f[1] = g * (1 - sqrt(x[0] / g))


def zdt6(x: Floats, n: int, f: Floats, m: int, k: int) -> None:
    """Concave front, unevenly reached."""
    g = 1 + 9 * sqrt(sqrt(_tail_mean(x, n)))
    f[0] = 1 - exp(-4 * x[0]) * sin(6 * pi * x[0]) ** 6
    f[1] = g * (1 - (f[0] / g) ** 2)


def _maker(
    formula: Formula, default: int, f2: Callable[[Floats], Floats], pieces: shapes.Pieces = shapes.WHOLE
) -> Callable[..., Benchmark]:
    def make(*, variables: Variables = default, shift: Seed | None = None) -> Benchmark:
        low, high = (-5.0, 5.0) if formula is zdt4 else (0.0, 1.0)
        lower, upper = [0.0] + [low] * (variables - 1), [1.0] + [high] * (variables - 1)
        return Benchmark(formula, lower, upper, 2, shapes.graph(f2, pieces)).shifted(0.0, shift)

    make.__doc__ = formula.__doc__
    return make


PROBLEMS = {
    "zdt1": _maker(zdt1, 30, shapes.convex),
    "zdt2": _maker(zdt2, 30, shapes.concave),
    "zdt3": _maker(zdt3, 30, shapes.wavy, shapes.ZDT3_PIECES),
    "zdt4": _maker(zdt4, 10, shapes.convex),
    "zdt6": _maker(zdt6, 10, shapes.concave, shapes.ZDT6_PIECES),
}
