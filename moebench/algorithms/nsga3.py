"""Deb and Jain, "An Evolutionary Many-Objective Optimization Algorithm Using Reference-Point-Based
Nondominated Sorting Approach, Part I", 2014.

Extreme points are remembered, and a degenerate hyperplane falls back on the front's worst values, as in
Blank, Deb and Roy, "Investigating the Normalization Procedure of NSGA-III", 2019.
"""

from collections.abc import Iterator

import numpy as np

from moebench.arrays import Bits, Bools, Floats, Ints
from moebench.kernels.compiling import kernel
from moebench.kernels.distances import extremes, nearest_rays, unit
from moebench.kernels.randomness import permutation
from moebench.kernels.simplex import directions
from moebench.operators import Evaluator, Population, Random, mutate, sbx, uniform
from moebench.operators.selection import random_mates
from moebench.operators.sorting import feasible_first, front_numbers
from moebench.parameters import NonNegative, Probability, Size


def nsga3(
    problem: Evaluator,
    rng: Random,
    *,
    population: Size = 100,
    crossover: Probability = 1.0,
    eta: NonNegative = 30.0,
    mutation: Probability | None = None,
    mutation_eta: NonNegative = 20.0,
) -> Iterator[Population]:
    """NSGA-III: survival by front, then by niches around reference directions."""
    rays, normalise = unit(directions(population, problem.objectives)), _Normalisation(problem.objectives)

    def survivors(f: Floats) -> Ints:  # Algorithm 1
        rank = front_numbers(f, np.zeros(len(f)))
        last = np.partition(rank, population - 1)[population - 1]
        considered = np.flatnonzero(rank <= last)
        niche, distance = nearest_rays(normalise(f.take(considered, 0), rank[considered] == 0), rays)
        return considered[_niching(rank[considered] < last, niche, distance, population, rng.state)]

    parents = problem.evaluate(uniform(problem, population, rng))
    while True:
        yield parents
        children = sbx(random_mates(parents, population, rng), problem, rng, eta=eta, probability=crossover)
        children = mutate(children, problem, rng, eta=mutation_eta, probability=mutation)
        parents = feasible_first(parents + problem.evaluate(children), population, survivors)


class _Normalisation:
    """Algorithm 2: the ideal point goes to 0, and the hyperplane through the extreme points to the simplex."""

    def __init__(self, objectives: int) -> None:
        self.ideal, self.worst = np.full(objectives, np.inf), np.full(objectives, -np.inf)
        self.extreme_points = np.empty((0, objectives))
        self.axes = np.where(np.eye(objectives), 1.0, 1e6)

    def __call__(self, f: Floats, first_front: Bools) -> Floats:
        (low, high), front = extremes(f), f.compress(first_front, 0)
        self.ideal, self.worst = np.minimum(self.ideal, low), np.maximum(self.worst, high)
        candidates, extent = np.concatenate([self.extreme_points, front]), high - self.ideal
        offsets = (candidates - self.ideal).T.copy()
        offsets[offsets < 1e-3 * extent[:, None]] = 0  # else the point nearest an axis wins, however far out
        self.extreme_points = candidates.take((self.axes[:, :, None] * offsets).max(axis=1).argmin(axis=1), 0)
        try:
            plane = np.linalg.solve(self.extreme_points - self.ideal, np.ones(len(self.ideal)))
        except np.linalg.LinAlgError:
            plane = np.zeros(len(self.ideal))
        if (plane > 1e-300).all():
            intercepts = np.minimum(1 / plane, self.worst - self.ideal)
        else:
            _, nadir = extremes(front)
            intercepts = nadir - self.ideal
        intercepts = np.where(intercepts > 1e-6 * extent, intercepts, extent)
        return np.asarray((f - self.ideal) / np.where(intercepts > 0, intercepts, 1))


@kernel
def _niching(settled: Bools, niche: Ints, distance: Floats, size: int, state: Bits) -> Ints:
    """Algorithm 4: the emptiest niches take a member of the last front each, until `size` are chosen."""
    chosen, crowd, count = np.empty(size, np.int64), np.zeros(size, np.int64), 0
    nearest = np.zeros(size, np.int64)  # here and in the waiting lists, members count from 1 and 0 is none
    for i in range(len(niche)):
        if settled[i]:
            chosen[count] = i
            crowd[niche[i]] += 1
            count += 1
        elif not nearest[niche[i]] or distance[i] < distance[nearest[niche[i]] - 1]:
            nearest[niche[i]] = i + 1
    head, following = np.zeros(size, np.int64), np.zeros(len(niche), np.int64)
    for i in permutation(len(niche), state):
        if not settled[i] and (crowd[niche[i]] or nearest[niche[i]] != i + 1):
            following[i], head[niche[i]] = head[niche[i]], i + 1
    for j in range(size):
        if nearest[j] and not crowd[j]:  # an empty niche takes its nearest first; the rest wait in random order
            following[nearest[j] - 1], head[j] = head[j], nearest[j]
    level = 0
    while count < size:
        for j in permutation(size, state):
            if crowd[j] == level and head[j] and count < size:
                chosen[count] = head[j] - 1
                head[j] = following[chosen[count]]
                crowd[j] += 1
                count += 1
        level += 1
    return chosen
