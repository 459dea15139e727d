"""Pan, Zhu, Chen, Chen and Hu, "A Differential Evolution-Based Hybrid NSGA-II for Multi-objective
Optimization".

A reconstruction of its Figure 2, whose symbols are in the comments. It gives no CR, and its Pm = 1/n is either the
chance for each variable of a copy that every parent gives (`all`), or also that of giving a copy at all (`few`).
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
        selected = tournament(parents, rng)  # P'
        first_front = np.flatnonzero(ranks(parents) == 0)
        best = parents.x.take(first_front[rng.integers(len(first_front), size=population)], 0)
        r1, r2, r3, r4 = parents.x.take(distinct_others(population, 4, rng), 0)
        crossed = binomial(selected, best + f * (r2 - r1) + f * (r4 - r3), problem, rng, cr=cr)  # DE/best/2/bin
        crossed = crossed[rng.random(population) < differential]  # q', with probability Pd
        if copies == "few":
            selected = selected[rng.random(population) < mutation_rate(problem, mutation)]
        mutated = mutate(selected, problem, rng, eta=mutation_eta, probability=mutation)  # q'', by equation 6
        children = problem.evaluate(np.vstack([crossed, mutated]))  # Q
        parents = crowded_survival(parents + children, population, rng)  # R, cut back to N
