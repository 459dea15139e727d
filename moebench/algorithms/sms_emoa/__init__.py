"""Beume, Naujoks and Emmerich, "SMS-EMOA: Multiobjective Selection Based on Dominated Hypervolume", 2007."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from moebench.algorithms.sms_emoa.reduction import Pool, admit, new_pool, reduce, refresh
from moebench.arrays import Bits, Floats
from moebench.kernels.arithmetic import copy_row
from moebench.kernels.compiling import kernel
from moebench.kernels.randomness import two_below
from moebench.operators import Evaluator, Population, Random, ranks, uniform
from moebench.operators.breeding import Breeding, breed, breeding, breeding_space
from moebench.operators.evaluator import one_at_a_time
from moebench.parameters import NonNegative, Probability, Range, Size
from moebench.problems.native import Native, budget_left, evaluate_point


def sms_emoa(
    problem: Evaluator,
    rng: Random,
    *,
    population: Size = 100,
    offset: Annotated[float, Range(0.001, 1000)] | None = None,
    samples: Annotated[int, Range(100, 10**6)] = 4000,
    crossover: Probability = 0.9,
    eta: NonNegative = 15.0,
    mutation: Probability | None = None,
    mutation_eta: NonNegative = 20.0,
) -> Iterator[Population]:
    """SMS-EMOA: after each child, the worst front loses its point of least exclusive hypervolume.

    The reference point lies `offset` ranges beyond the worst values: by default 10, or 0.5 beyond three
    objectives, where volumes are estimated along `samples` directions.
    """
    members = problem.evaluate(uniform(problem, population, rng))
    pool = new_pool(members, ranks(members), offset or (10.0 if problem.objectives <= 3 else 0.5), samples, rng)
    x = np.vstack([members.x, problem.lower])  # the last row holds the child
    operators = breeding(problem, crossover, eta, mutation, mutation_eta)
    while True:
        yield Population(x[:-1], pool.f[: problem.objectives, :-1].T.copy(), pool.violation[:-1])
        with one_at_a_time(problem) as native:
            _generation(native, x, problem.objectives, pool, operators, rng.state)


@kernel
def _generation(native: Native, x: Floats, objectives: int, pool: Pool, operators: Breeding, state: Bits) -> None:
    size, space, child_f = len(x) - 1, breeding_space(x.shape[1]), np.empty(objectives)
    refresh(pool)
    for _ in range(size):
        if not budget_left(native):
            return
        a, b = two_below(state, size)
        breed(x[a], x[b], operators, space, x[size], state)
        admit(pool, child_f, evaluate_point(native, x[size], child_f))
        copy_row(x[size], x[reduce(pool)])
