"""One child at a time by SBX and mutation, for steady-state kernels."""

from typing import NamedTuple

import numpy as np

from moebench.arrays import Bits, Floats
from moebench.kernels.arithmetic import copy_row
from moebench.kernels.compiling import inline, kernel
from moebench.operators.evaluator import Evaluator
from moebench.operators.variation import Batch, cross_rows, draw_skip, mean_skip, mutate_point, mutation_rate, new_batch


class Breeding(NamedTuple):
    """The box, and the probability and distribution index of SBX and of mutation."""

    lower: Floats
    upper: Floats
    crossover: float
    eta: float
    mutation: float
    mutation_eta: float


class Space(NamedTuple):
    """Working space for `breed`."""

    pair: Floats
    batch: Batch


def breeding(problem: Evaluator, crossover: float, eta: float, mutation: float | None, mutation_eta: float) -> Breeding:
    """The operators' settings, in the form that `breed` takes."""
    return Breeding(problem.lower, problem.upper, crossover, eta, mutation_rate(problem, mutation), mutation_eta)


@kernel
def breeding_space(variables: int) -> Space:
    """Room to breed points of this many variables."""
    return Space(np.empty((2, variables)), new_batch(variables))


@inline
def breed(mother: Floats, father: Floats, operators: Breeding, space: Space, child: Floats, state: Bits) -> None:
    """Write the first of the parents' two children, mutated, to `child`."""
    pair, lower, upper, spacing = space.pair, operators.lower, operators.upper, mean_skip(operators.mutation)
    copy_row(mother, pair[0])
    copy_row(father, pair[1])
    cross_rows(pair, lower, upper, operators.eta, operators.crossover, state, space.batch)
    copy_row(pair[0], child)
    mutate_point(child, lower, upper, operators.mutation_eta, spacing, draw_skip(spacing, state), state)
