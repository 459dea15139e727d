"""The subproblems of MOEA/D: weights, neighbourhoods and Tchebycheff replacement."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from moebench.arrays import Bits, Floats, Ints
from moebench.kernels.arithmetic import copy_row
from moebench.kernels.compiling import inline
from moebench.kernels.randomness import below
from moebench.kernels.simplex import directions
from moebench.operators.population import Population

_LEAST_WEIGHT = 1e-4
_NADIR_STEP = 0.1  # a nadir that follows the population at once shrinks with it, to one point on ZDT2 and ZDT4


class Subproblems(NamedTuple):
    """A row for each subproblem: its best point so far, its weights, and that point's Tchebycheff value."""

    x: Floats
    f: Floats
    violation: Floats
    weights: Floats
    values: Floats
    ideal: Floats  # z, which all share
    improved: Ints  # scratch for `replace`


def decompose(members: Population, neighbours: int) -> tuple[Subproblems, Ints]:
    """One subproblem for each member, which the search updates in place, and their neighbourhoods."""
    size, objectives = members.f.shape
    weights = np.maximum(directions(size, objectives), _LEAST_WEIGHT)
    ideal, improved = members.f.min(axis=0), np.empty(size + 1, np.int64)
    values = (weights * (members.f - ideal)).max(axis=1)
    subproblems = Subproblems(members.x, members.f, members.violation, weights, values, ideal, improved)
    return subproblems, _neighbourhoods(size, objectives, min(neighbours, size))


class Normalization:
    """Divides each objective by its range, from the ideal point to a moving average of the worst feasible values."""

    def __init__(self, subproblems: Subproblems) -> None:
        self.subproblems, self.raw_weights = subproblems, subproblems.weights.copy()
        self.ranges = np.zeros(len(subproblems.ideal))

    def update(self) -> None:
        """Renew the ranges. Folded into the weights, they cost the kernels nothing."""
        scaled, feasible = self.subproblems, self.subproblems.violation == 0
        counted = scaled.f[feasible if feasible.any() else scaled.violation < np.inf]
        if len(counted):
            extent = counted.max(axis=0) - scaled.ideal
            self.ranges += np.where(self.ranges > 0, _NADIR_STEP, 1) * (extent - self.ranges)
            scaled.weights[:] = self.raw_weights / np.where(self.ranges > 1e-150, self.ranges, 1)
            scaled.values[:] = (scaled.weights * (scaled.f - scaled.ideal)).max(axis=1)


@lru_cache(maxsize=8)
def _neighbourhoods(size: int, objectives: int, neighbours: int) -> Ints:
    weights = directions(size, objectives)
    # Rounding lets equal distances tie on every platform.
    nearest = (np.argsort(((weights - w) ** 2).sum(axis=1).round(12), kind="stable") for w in weights)
    return np.array([order[:neighbours].copy() for order in nearest], dtype=np.int64)


@inline
def _tchebycheff(f: Floats, weights: Floats, j: int, ideal: Floats) -> float:
    value = 0.0
    for m in range(len(ideal)):
        value = max(value, weights[j, m] * (f[m] - ideal[m]))
    return value


@inline
def replace(
    subproblems: Subproblems, pool: Ints, child: Floats, child_f: Floats, child_violation: float, most: int, state: Bits
) -> None:
    """Update the ideal point; then the child takes over up to `most` random subproblems that it improves."""
    f, violation, weights, values = subproblems.f, subproblems.violation, subproblems.weights, subproblems.values
    ideal, improved, moved = subproblems.ideal, subproblems.improved, False
    for m in range(len(ideal)):
        moved |= child_f[m] < ideal[m]
        ideal[m] = min(ideal[m], child_f[m])
    if moved:
        for j in range(len(f)):
            values[j] = _tchebycheff(f[j], weights, j, ideal)
    count = 0
    for j in pool.view(np.uint64):  # unsigned indices need no test for wrapping
        improved[count] = j
        lower = _tchebycheff(child_f, weights, j, ideal) < values[j]
        count += (child_violation < violation[j]) | ((child_violation == violation[j]) & lower)
    for taken in range(min(count, most)):
        pick = taken + below(state, count - taken) if count > most else taken
        j, improved[pick] = improved[pick], improved[taken]
        copy_row(child, subproblems.x[j])
        copy_row(child_f, f[j])
        violation[j], values[j] = child_violation, _tchebycheff(child_f, weights, j, ideal)
