"""DMEA and IDMEA: Nguyen, Bui and Abbass, "A New Niching Method for the Direction-based Multi-objective
Evolutionary Algorithm".

The steps are those of its Section III-C. The formulas for the two moves and the weighted sum are
reconstructed. `ideal` chooses between Section III-B (the archive's ideal point) and Step 7 (the offspring's).
"""

from collections.abc import Callable, Iterator
from math import sqrt
from typing import Literal

import numpy as np

from moebench.arrays import Bits, Bools, Floats, Ints
from moebench.kernels.arithmetic import clipped
from moebench.kernels.compiling import kernel
from moebench.kernels.distances import extremes, mean_distances, nearest_to_rays, to_unit_range, unit
from moebench.kernels.ordering import argsort
from moebench.kernels.randomness import chance, permutation, two_below
from moebench.kernels.simplex import directions
from moebench.operators import Evaluator, Population, Random, mutate, ranks, uniform
from moebench.parameters import NonNegative, Probability, Size, Weight


def ray_bundle(count: int, objectives: int) -> Floats:
    """Unit rays: at even angles for two objectives, through the simplex lattice for more."""
    if objectives > 2:
        return unit(directions(count, objectives))
    angles = np.linspace(0, np.pi / 2, count)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def average_distance(x: Floats, from_ideal: Floats, rays: Floats) -> Floats:
    """DMEA's niching value: the mean distance to the others in decision space."""
    return mean_distances(x)


def ray_density(x: Floats, from_ideal: Floats, rays: Floats) -> Floats:
    """IDMEA's niching value: the number of rays to which a point is the nearest."""
    return np.bincount(nearest_to_rays(rays, from_ideal, False), minlength=len(from_ideal)).astype(np.float64)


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
        rays, steps = ray_bundle(population, problem.objectives), (perturbation, convergence_step, spread_step)
        parents = problem.evaluate(uniform(problem, population, rng))  # steps 1 to 3
        dominated = ranks(parents) > 0
        archive = parents[~dominated]
        while True:
            yield archive
            moved = _perturb(parents.x, dominated, archive.x, problem.lower, problem.upper, steps, rng.state)  # step 4
            mixed = problem.evaluate(mutate(moved, problem, rng, eta=mutation_eta, probability=mutation))  # 5, 6

            combined = mixed + archive  # step 8
            rank = ranks(combined)
            shuffled = permutation(len(combined), rng.state)  # so that ties fall at random
            best = shuffled[rank[shuffled] == 0]
            archive = front = combined[best]
            origin, _ = extremes((mixed if ideal == "offspring" else front).f)  # step 7
            from_ideal = front.f - origin
            if len(front) > population:  # step 9
                archive = front[nearest_to_rays(rays.take(permutation(population, rng.state), 0), from_ideal, True)]

            if len(front) > population // 2:  # step 10
                best = best[argsort(-niching(front.x, from_ideal, rays))[: population // 2]]
            rest = _by_weighted_sum(combined, best, weighted_sum == "scaled")
            chosen = np.concatenate([best, rest[: population - len(best)]])
            parents, dominated = combined[chosen], rank[chosen] > 0

    search.__doc__ = summary
    return search


@kernel
def _perturb(
    x: Floats,
    dominated: Bools,
    archive: Floats,
    lower: Floats,
    upper: Floats,
    steps: tuple[float, float, float],
    state: Bits,
) -> Floats:
    """A dominated point heads for an archive member; any other follows the line between two of them."""
    perturbation, convergence_step, spread_step = steps
    moved = np.empty(x.shape)
    for i in range(len(x)):
        one, other = two_below(state, len(archive))
        head, tail, length = archive[one], archive[other], spread_step * chance(state)
        if dominated[i]:
            tail, squares = x[i], 0.0
            for j in range(len(head)):
                squares += (head[j] - tail[j]) ** 2
            length = convergence_step * chance(state) / sqrt(squares) if squares else 0.0
        for j in range(len(head)):
            step = length * (head[j] - tail[j]) * (chance(state) < perturbation)
            moved[i, j] = clipped(x[i, j] + step, lower[j], upper[j])
    return moved


def _by_weighted_sum(combined: Population, taken: Ints, scaled: bool) -> Ints:
    """The members not yet taken, best first: by violation, then by the sum of their objectives."""
    f, violation = combined.f, combined.violation
    if constrained := violation.any():
        f = np.where(violation[:, None] < np.inf, f, f[np.argmin(violation)])  # invalid points set no range
    order = argsort(np.einsum("ij->i", to_unit_range(f) if scaled else f))
    if constrained:
        order = order[argsort(violation[order])]
    left = np.ones(len(combined), np.bool_)
    left[taken] = False
    return order[left[order]]


dmea = _with_niching(average_distance, "DMEA: moves along directions of improvement; niching in decision space.")
idmea = _with_niching(ray_density, "IDMEA: DMEA with ray-based density as its niching value.")
