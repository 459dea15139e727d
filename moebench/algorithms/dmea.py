"""DMEA and IDMEA: Nguyen, Bui and Abbass, "A New Niching Method for the Direction-based Multi-objective
Evolutionary Algorithm".

The steps are those of its Section III-C. It describes its mechanisms in words, with no equations, so the lengths of
the two moves and the weighted sum are reconstructed. Clipping to the box and constraint handling are additions.
IDMEA differs from DMEA in the niching value of step 10 alone.
"""

from collections.abc import Callable, Iterator
from math import sqrt
from typing import Literal, NamedTuple

import numpy as np

from moebench.arrays import Bits, Bools, Floats, Ints
from moebench.kernels.arithmetic import clipped
from moebench.kernels.compiling import inline, kernel
from moebench.kernels.distances import extremes, nearest_to_rays, squared_distances, to_unit_range, unit
from moebench.kernels.ordering import argsort, columns, indices
from moebench.kernels.randomness import chance, permutation, two_below
from moebench.kernels.simplex import directions
from moebench.operators import Evaluator, Population, Random, mutate, ranks, uniform
from moebench.parameters import NonNegative, Probability, Size, Weight


class Moves(NamedTuple):
    perturbation: float
    convergence_step: float
    spread_step: float


def _with_niching(
    niching: Callable[[Floats, Floats, Floats], Floats], summary: str
) -> Callable[..., Iterator[Population]]:
    def search(
        problem: Evaluator,
        rng: Random,
        *,
        population: Size = 100,
        perturbation: Probability = 0.4,
        convergence_step: Weight = 2.0,
        spread_step: Weight = 1.0,
        mutation: Probability | None = 0.01,
        mutation_eta: NonNegative = 20.0,
        ideal: Literal["archive", "offspring"] = "archive",
        weighted_sum: Literal["scaled", "raw"] = "scaled",
    ) -> Iterator[Population]:
        rays = ray_bundle(population, problem.objectives)  # step 7, but for the point that they start from
        moves = Moves(perturbation, convergence_step, spread_step)
        scale = to_unit_range if weighted_sum == "scaled" else np.asarray
        parents = problem.evaluate(uniform(problem, population, rng))  # steps 1 and 2
        dominated = ranks(parents) > 0
        archive = parents[~dominated]  # step 3
        while True:  # step 11
            yield archive
            moved = _perturb(parents.x, dominated, archive.x, problem.lower, problem.upper, moves, rng.state)  # step 4
            mutated = mutate(moved, problem, rng, eta=mutation_eta, probability=mutation)  # step 5
            mixed = problem.evaluate(mutated)  # step 6

            combined = mixed + archive  # step 8
            rank = ranks(combined)  # step 9
            shuffled = permutation(len(combined), rng.state)  # so that ties fall at random
            best = shuffled[rank[shuffled] == 0]
            archive = front = combined[best]
            # The rays start at the ideal point: of the archive in Section III-B (the default), of `mixed` in step 7.
            ideal_point, _ = extremes((front if ideal == "archive" else mixed).f)
            from_ideal = front.f - ideal_point
            if len(front) > population:  # the rays would take the whole of a smaller front
                in_random_order = rays.take(permutation(population, rng.state), 0)
                archive = front[nearest_to_rays(in_random_order, from_ideal, rays_per_point=1)]

            if len(front) > population // 2:  # step 10: up to half by the highest niching value, the rest by their sum
                best = best[argsort(-niching(front.x, from_ideal, rays))[: population // 2]]
            chosen = np.concatenate([best, _by_weighted_sum(combined, best, scale)[: population - len(best)]])
            parents, dominated = combined[chosen], rank[chosen] > 0

    search.__doc__ = summary
    return search


def ray_bundle(count: int, objectives: int) -> Floats:
    """Section III-B's rays, of length 1: at even angles for two objectives, through the simplex lattice for more."""
    if objectives > 2:
        return unit(directions(count, objectives))
    angles = np.linspace(0, np.pi / 2, count)
    return np.column_stack([np.cos(angles), np.sin(angles)])


@kernel
def average_distance(x: Floats, from_ideal: Floats, rays: Floats) -> Floats:
    """DMEA's niching value (step 10): the mean distance to the others in decision space."""
    n, share = len(x), 1 / (len(x) - 1)
    by_coordinate, distance, totals = columns(x, indices(n)), np.empty(n), np.zeros(n)
    for i in range(n):
        squared_distances(x[i], by_coordinate, i, distance)
        for j in range(i):
            distance[j] = sqrt(distance[j]) * share
            totals[j] += distance[j]
        total = 0.0
        for j in range(i):
            total += distance[j]
        totals[i] = total
    return totals


def ray_based_density(x: Floats, from_ideal: Floats, rays: Floats) -> Floats:
    """IDMEA's niching value (Section IV, Figure 3): the number of rays to which a point is the nearest."""
    nearest = nearest_to_rays(rays, from_ideal, rays_per_point=len(rays))
    return np.bincount(nearest, minlength=len(from_ideal)).astype(np.float64)


@inline
def convergence_direction(parent: Floats, member: Floats, direction: Floats) -> float:
    """CD (Section III-A): from a dominated parent to an archive member. Divide by the result to normalise it."""
    squares = 0.0
    for j in range(len(direction)):
        direction[j] = member[j] - parent[j]
        squares += direction[j] ** 2
    return sqrt(squares)


@inline
def spread_direction(member: Floats, other: Floats, direction: Floats) -> None:
    """SD (Section III-A): from one archive member to another, not normalised."""
    for j in range(len(direction)):
        direction[j] = other[j] - member[j]


@kernel
def _perturb(
    x: Floats, dominated: Bools, archive: Floats, lower: Floats, upper: Floats, moves: Moves, state: Bits
) -> Floats:
    """Step 4: each parent gives one point, along CD if it is dominated and along SD if not."""
    moved, direction = np.empty(x.shape), np.empty(x.shape[1])
    for i in range(len(x)):
        head, tail = two_below(state, len(archive))
        step = moves.spread_step * chance(state)
        if dominated[i]:
            length = convergence_direction(x[i], archive[head], direction)
            step = moves.convergence_step * chance(state) / length if length else 0.0
        else:
            spread_direction(archive[tail], archive[head], direction)
        for j in range(len(direction)):
            change = step * direction[j] * (chance(state) < moves.perturbation)  # Section V-B's rate, per variable
            moved[i, j] = clipped(x[i, j] + change, lower[j], upper[j])
    return moved


def _by_weighted_sum(combined: Population, taken: Ints, scale: Callable[[Floats], Floats]) -> Ints:
    """The members not yet taken, best first: by violation, then by their objectives, equally weighted."""
    f, violation = combined.f, combined.violation
    if constrained := violation.any():
        f = np.where(violation[:, None] < np.inf, f, f[np.argmin(violation)])  # invalid points set no range
    order = argsort(np.einsum("ij->i", scale(f)))
    if constrained:
        order = order[argsort(violation[order])]
    left = np.ones(len(combined), np.bool_)
    left[taken] = False
    return order[left[order]]


dmea = _with_niching(average_distance, "DMEA: moves along directions of improvement; niching in decision space.")
idmea = _with_niching(ray_based_density, "IDMEA: DMEA with ray-based density as its niching value.")
