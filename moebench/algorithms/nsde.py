"""Angira and Babu, "Non-dominated Sorting Differential Evolution (NSDE)", 2005.

A reconstruction from its description by Pan et al., which gives neither F nor CR.
"""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from moebench.operators import Evaluator, Population, Random, crowded_survival, uniform
from moebench.operators.differential import rand_1_bin
from moebench.operators.sorting import compare_each
from moebench.parameters import Probability, SizeForDE, Weight


def nsde(
    problem: Evaluator,
    rng: Random,
    *,
    population: SizeForDE = 100,
    f: Weight = 0.5,
    cr: Probability = 0.9,
    survival: Literal["parent", "merge"] = "parent",
) -> Iterator[Population]:
    """NSDE: DE/rand/1/bin; a child replaces the parent it dominates, or the two generations merge."""
    parents = problem.evaluate(uniform(problem, population, rng))
    while True:
        yield parents
        children = problem.evaluate(rand_1_bin(parents.x, problem, rng, f, cr))
        if survival == "merge":
            parents = crowded_survival(parents + children, population, rng)
        else:
            child_wins = compare_each(children, parents) > 0
            parents = (parents + children)[np.arange(population) + population * child_wins]
