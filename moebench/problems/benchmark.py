"""Built-in problems whose formulas are compiled."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from moebench.arrays import Floats
from moebench.kernels.compiling import pasted
from moebench.problems.native import KNOT, NO_SHIFT, Formula, Native, compile_formula, evaluate_rows, make_native
from moebench.problems.problem import Problem, Spacing

FrontMaker: TypeAlias = Callable[[int, Spacing], Floats]


class Benchmark(Problem):
    """A problem with a compiled formula and a generated front."""

    def __init__(
        self,
        formula: Formula,
        lower: ArrayLike,
        upper: ArrayLike,
        objectives: int,
        front: FrontMaker,
        *,
        positions: int = 1,
        caveat: str = "",
        keeps_x: bool = False,  # a formula that never writes to x is spared the copy
    ) -> None:
        super().__init__(self._evaluate_compiled, lower, upper, objectives)
        self.caveat, self.knots, self._keeps_x = caveat, NO_SHIFT, keeps_x
        self._formula, self._positions, self._make_front = formula, positions, front

    def shifted(self, optimum: float, seed: int | None) -> "Benchmark":
        """Move each distance variable's optimum, now at `optimum`, to a seeded interior point."""
        if seed is not None:
            # RandomState's stream is frozen, so a seed names the same problem under every numpy.
            draws = np.random.RandomState(seed % 2**32).uniform(-1, 1, self.variables)
            share = 0.5 + np.sign(draws) * (0.1 + 0.25 * np.abs(draws))  # off the centre and the bounds
            knots = self.knots = np.empty(self.variables, KNOT)
            knots["lower"], knots["upper"], knots["optimum"] = self.lower, self.upper, optimum
            knots["moved"] = self.lower + share * (self.upper - self.lower)
            knots["image_of_lower"] = np.where(self.lower == optimum, self.upper, self.lower)  # on a bound, a V
        return self

    def native(self, budget: int) -> Native:
        """A fresh handle through which kernels evaluate up to `budget` points."""
        copied = 0 if self._keeps_x and not len(self.knots) else self.variables
        return make_native(compile_formula(self._formula).address, copied, budget, self._positions, self.knots)

    def known_front(self, points: int, spacing: Spacing) -> Floats:
        return self._make_front(points, spacing)

    def _evaluate_compiled(self, x: Floats) -> Floats:
        f = np.empty((len(x), self.objectives))
        evaluate_rows(self.native(len(x)), x, f)
        return f


@pasted
def split(x: Floats, f: Floats) -> tuple[Floats, Floats]:
    """The M - 1 position variables, and the distance variables."""
    return x[: len(f) - 1], x[len(f) - 1 :]
