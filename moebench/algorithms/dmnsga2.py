"""Pan, Zhu, Chen, Chen and Hu, "A Differential Evolution-Based Hybrid NSGA-II for Multi-objective
Optimization".

A reconstruction. The paper gives no CR, and its mutation probability 1/n can be read in two ways: as the
chance for each variable of a copy that every parent gives, or as the chance that a parent gives a copy.
"""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from moebench.operators import (
    Evaluator,
    Population,
    Random,
    binomial,
    crowded_survival,
    distinct_others,
    mutate,
    ranks,
    tournament,
    uniform,
)
from moebench.operators.variation import mutation_rate
from moebench.parameters import NonNegative, Probability, SizeForTwoDifferences, Weight


def dmnsga2(
    problem: Evaluator,
    rng: Random,
    *,
    population: SizeForTwoDifferences = 100,
    f: Weight = 0.5,
    cr: Probability = 0.5,
    differential: Probability = 0.9,
    mutation: Probability | None = None,
    mutation_eta: NonNegative = 20.0,
    copies: Literal["all", "few"] = "all",
) -> Iterator[Population]:
    """DMNSGA-II: NSGA-II whose parents give a DE/best/2/bin child and a mutated copy."""
    parents = crowded_survival(problem.evaluate(uniform(problem, population, rng)), population, rng)
    while True:
        yield parents
        selected = tournament(parents, rng)
        first_front = np.flatnonzero(ranks(parents) == 0)
        best = parents.x.take(first_front[rng.integers(len(first_front), size=population)], 0)
        r1, r2, r3, r4 = parents.x.take(distinct_others(population, 4, rng), 0)
        crossed = binomial(selected, best + f * (r2 - r1) + f * (r4 - r3), problem, rng, cr=cr)
        crossed = crossed[rng.random(population) < differential]
        if copies == "few":
            selected = selected[rng.random(population) < mutation_rate(problem, mutation)]
        mutated = mutate(selected, problem, rng, eta=mutation_eta, probability=mutation)
        parents = crowded_survival(parents + problem.evaluate(np.vstack([crossed, mutated])), population, rng)
