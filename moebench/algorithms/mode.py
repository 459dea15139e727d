"""Xue, Sanderson and Graves, "Pareto-based Multi-objective Differential Evolution", 2003.

A reconstruction: it was not checked against that paper's text or code.
"""

from collections.abc import Iterator

import numpy as np

from moebench.kernels.distances import too_close
from moebench.operators import Evaluator, Population, Random, crowded_survival, distinct_others, ranks, uniform
from moebench.operators.selection import random_dominators
from moebench.parameters import NonNegative, Probability, SizeForTwoDifferences, Weight


def mode(
    problem: Evaluator,
    rng: Random,
    *,
    population: SizeForTwoDifferences = 100,
    f: Weight = 0.5,
    cr: Probability = 0.3,
    greed: Probability = 0.7,
    closest: NonNegative = 0.001,
) -> Iterator[Population]:
    """MODE: a dominated point moves towards a non-dominated one that dominates it."""
    parents = problem.evaluate(uniform(problem, population, rng))
    while True:
        yield parents
        x = parents.x
        best = x.take(random_dominators(parents, np.flatnonzero(ranks(parents) == 0), rng), 0)
        a, b, c, d = x.take(distinct_others(population, 4, rng), 0)
        step = (greed * (best - x) + f * (a - b + c - d)) * (rng.random(x.shape) < cr)
        children = np.minimum(np.maximum(x + step, problem.lower), problem.upper)
        parents = _survive(parents + problem.evaluate(children), population, closest, rng)


def _survive(merged: Population, size: int, closest: float, rng: Random) -> Population:
    """NSGA-II's survival, in which a feasible point within `closest` of a better one comes last."""
    order = np.argsort(ranks(merged), kind="stable")
    demoted = too_close(merged.f.take(order, 0), closest) & (merged.violation[order] == 0)
    rest = order[~demoted]
    lacking = max(size - np.count_nonzero(merged.violation[rest] == 0), 0)
    return crowded_survival(merged[np.concatenate([rest, order[demoted][:lacking]])], size, rng)
