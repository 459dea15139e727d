"""The problem as an algorithm sees it: minimised, counted, and stopped at the budget."""

from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_double, c_void_p, cast

import numpy as np
from numpy.typing import ArrayLike

from moebench.arrays import Floats, Ints
from moebench.errors import InputError
from moebench.kernels.compiling import in_place
from moebench.operators.population import WORST, Population
from moebench.problems.benchmark import Benchmark
from moebench.problems.native import BUDGET, CALLBACK, SPENT, Native, evaluate_rows, make_native
from moebench.problems.problem import Problem, as_rows, is_constrained, signs

_UNLIMITED = 2**62


class BudgetSpent(BaseException):
    """Ends a run that asks for more. Not an Exception, so that no optimiser's handler swallows it."""


class Evaluator:
    """Has the problem's `lower`, `upper`, `variables` and `objectives`, and evaluates points."""

    def __init__(self, problem: Problem, evaluations: int | None, generations: int | None = None) -> None:
        self.lower, self.upper = problem.lower.copy(), problem.upper.copy()
        self.variables, self.objectives = problem.variables, problem.objectives
        self._problem, self._compiled = problem, isinstance(problem, Benchmark)
        self._signs = signs(problem.maximize)
        self._budget = evaluations or _UNLIMITED
        self._generations, self._generation = generations, 0
        self._invalid = 0
        self._error: BaseException | None = None
        if isinstance(problem, Benchmark):
            self._native = problem.native(self._budget)
        else:
            self._callback = CALLBACK(self._evaluate_for_kernel)
            self._native = make_native(cast(self._callback, c_void_p).value or 0, self.variables, self._budget)
        self._counters = self._native[0]

    @property
    def evaluations(self) -> int:
        """How many points have been evaluated."""
        return self._counters.item(SPENT)

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        return self._generation / self._generations if self._generations else self.evaluations / self._budget

    def evaluate(self, x: ArrayLike) -> Population:
        """Evaluate the rows of `x`.

        Rows that give NaN or infinity, and rows past the end of the budget, come back with infinite
        violation, so that they lose every comparison. A call with no budget left ends the run.
        """
        rows = as_rows(x, self.variables).copy()  # the caller may go on to change its array
        asked = len(rows)
        count = min(asked, self._budget - self._counters.item(SPENT))
        if count == 0 and asked:
            raise BudgetSpent
        f, violation = np.empty((asked, self.objectives)), np.zeros(asked)
        if not _evaluate_inside(*self._native, rows, f, self.lower, self.upper, self._compiled):
            raise InputError("a point to evaluate is NaN or outside the box. Clip it to problem.lower and .upper.")
        if count and not self._compiled:
            f[:count], violation[:count] = self._evaluate_in_python(rows[:count])
            self._counters[SPENT] += count
        if count < asked:
            f[count:], violation[count:] = WORST, np.inf
        return Population(rows, f, violation)

    def _evaluate_in_python(self, x: Floats) -> tuple[Floats, Floats]:
        f = self._problem.evaluate(x) * self._signs
        violation = np.zeros(len(x))
        if is_constrained(self._problem):
            violation = np.maximum(self._problem.constraints(x), 0).sum(axis=1)
        if not (np.isfinite(f).all() and np.isfinite(violation).all()):
            invalid = ~(np.isfinite(f).all(axis=1) & np.isfinite(violation))
            f[invalid], violation[invalid] = WORST, np.inf
            self._invalid += int(invalid.sum())
        return f, violation

    def _evaluate_for_kernel(self, x_address: int, n: int, f_address: int, m: int, k: int) -> None:
        f, scratch = np.frombuffer(memoryview((c_double * m).from_address(f_address))), self._native[2]
        try:
            x = np.frombuffer(memoryview((c_double * n).from_address(x_address)))
            f[None, :], scratch[n:] = self._evaluate_in_python(x[None, :])
        except BaseException as error:  # it cannot pass through C: stop the kernel, and raise it afterwards
            f[:], scratch[n], self._error = WORST, np.inf, error
            self._counters[BUDGET] = 0


@contextmanager
def one_at_a_time(problem: Evaluator) -> Iterator[Native]:
    """Lend the problem to a steady-state kernel, and raise what a Python objective raised inside it."""
    yield problem._native
    if problem._error is not None:
        raise problem._error


def count_generation(problem: Evaluator) -> None:
    """Record that the algorithm finished a generation."""
    problem._generation += 1


def expected_generations(problem: Evaluator, population: int) -> int:
    """How many generations the budget lasts, at `population` evaluations each."""
    return problem._generations or -(-problem._budget // population)


def has_constraints(problem: Evaluator) -> bool:
    """Whether the problem has constraints."""
    return is_constrained(problem._problem)


def invalid_points(problem: Evaluator) -> int:
    """How many evaluations gave NaN or infinity."""
    return problem._invalid


@in_place
def _evaluate_inside(
    counters: Ints, knots: Floats, scratch: Floats, x: Floats, f: Floats, lower: Floats, upper: Floats, compiled: bool
) -> bool:
    """Whether all rows lie in the box. If so, a compiled problem is evaluated in the same call."""
    inside = True
    for i in range(len(x)):
        for j in range(x.shape[1]):
            inside &= (lower[j] <= x[i, j]) & (x[i, j] <= upper[j])
    if inside and compiled:
        evaluate_rows((counters, knots, scratch), x, f)
    return inside
