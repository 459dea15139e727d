"""One child at a time by SBX and mutation, for steady-state kernels."""

from typing import TypeAlias

import numpy as np

from moebench.arrays import Bits, Floats, Ints
from moebench.kernels.arithmetic import copy_row
from moebench.kernels.compiling import inline, kernel
from moebench.operators.evaluator import Evaluator
from moebench.operators.variation import cross_rows, crossover_space, draw_skip, mean_skip, mutate_point, mutation_rate

# Lower and upper bounds; the probability and index of SBX; those of mutation.
Breeding: TypeAlias = tuple[Floats, Floats, float, float, float, float]
Space: TypeAlias = tuple[Floats, tuple[Floats, Ints]]


def breeding(problem: Evaluator, crossover: float, eta: float, mutation: float | None, mutation_eta: float) -> Breeding:
    """The operators' settings, in the form that `breed` takes."""
    return problem.lower, problem.upper, crossover, eta, mutation_rate(problem, mutation), mutation_eta


@kernel
def breeding_space(variables: int) -> Space:
    """Working space for `breed`."""
    return np.empty((2, variables)), crossover_space(variables)


@inline
def breed(mother: Floats, father: Floats, operators: Breeding, space: Space, child: Floats, state: Bits) -> None:
    """Write the first of the parents' two children, mutated, to `child`."""
    lower, upper, crossover, eta, mutation, mutation_eta = operators
    pair, work = space
    copy_row(mother, pair[0])
    copy_row(father, pair[1])
    cross_rows(pair, lower, upper, eta, crossover, state, work)
    copy_row(pair[0], child)
    spacing = mean_skip(mutation)
    mutate_point(child, lower, upper, mutation_eta, spacing, draw_skip(spacing, state), state)
