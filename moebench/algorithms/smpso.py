"""Nebro, Durillo, García-Nieto, Coello Coello, Luna and Alba, "SMPSO: A New PSO-based Metaheuristic for
Multi-objective Optimization", 2009; details as in jMetal."""

from collections.abc import Iterator

import numpy as np

from moebench.operators import Evaluator, Population, Random, mutate, uniform
from moebench.operators.bounded_archive import empty_archive, leaders, members, offer_all
from moebench.operators.sorting import compare_each
from moebench.parameters import Count, NonNegative, Probability, Size


def smpso(
    problem: Evaluator,
    rng: Random,
    *,
    population: Size = 100,
    inertia: Probability = 0.1,
    mutate_every: Count = 6,
    mutation: Probability | None = None,
    mutation_eta: NonNegative = 20.0,
) -> Iterator[Population]:
    """SMPSO: a particle swarm with constricted, limited speed, led by a crowding archive."""
    swarm = best = problem.evaluate(uniform(problem, population, rng))
    archive = empty_archive(problem.variables, problem.objectives, population)
    velocity, limit = np.zeros_like(swarm.x), (problem.upper - problem.lower) / 2
    while True:
        offer_all(archive, swarm.x, swarm.f, swarm.violation)
        yield members(archive)
        leader = archive.x.take(leaders(archive, population, rng.state), 0)
        r1, r2, c1, c2 = rng.random((4, population, 1))
        c1, c2 = c1 + 1.5, c2 + 1.5
        phi = np.maximum(c1 + c2, 4)
        constriction = np.where(phi > 4, 2 / (2 - phi - np.sqrt(phi**2 - 4 * phi)), 1)
        pull = c1 * r1 * (best.x - swarm.x) + c2 * r2 * (leader - swarm.x)
        velocity = np.clip(constriction * (inertia * velocity + pull), -limit, limit)

        free = swarm.x + velocity
        x = np.clip(free, problem.lower, problem.upper)
        velocity = np.where(x == free, velocity, -velocity)
        x[::mutate_every] = mutate(x[::mutate_every], problem, rng, eta=mutation_eta, probability=mutation)

        swarm = problem.evaluate(x)
        best = (best + swarm)[np.arange(population) + population * (compare_each(swarm, best) >= 0)]
