"""DMEA and IDMEA: Nguyen, Bui and Abbass, "A New Niching Method for the Direction-based Multi-objective
Evolutionary Algorithm".

The steps are those of its Section III-C. The formulas for the two moves and the weighted sum are
reconstructed. `ideal` chooses between Section III-B (the archive's ideal point) and Step 7 (the offspring's).
"""

from collections.abc import Callable, Iterator
from typing import Literal

import numpy as np

from moebench.arrays import Bools, Floats, Ints
from moebench.operators import Evaluator, Population, Random, mutate, ranks, uniform
from moebench.operators.distances import mean_distances, nearest_to_rays, to_unit_range, unit
from moebench.operators.randomness import permutation
from moebench.parameters import NonNegative, Probability, Size, Weight
from moebench.problems.simplex import directions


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
        rays = ray_bundle(population, problem.objectives)
        parents = problem.evaluate(uniform(problem, population, rng))  # steps 1 to 3
        dominated = ranks(parents) > 0
        archive = parents[~dominated]
        while True:
            yield archive
            step = _moves(parents.x, dominated, archive.x, convergence_step, spread_step, rng)  # step 4
            moved = np.clip(parents.x + step * (rng.random(step.shape) < perturbation), problem.lower, problem.upper)
            mixed = problem.evaluate(mutate(moved, problem, rng, eta=mutation_eta, probability=mutation))  # 5, 6

            combined = mixed + archive  # step 8
            rank = ranks(combined)
            best = np.flatnonzero(rank == 0)
            best = best[permutation(len(best), rng.state)]  # so that ties fall at random
            archive = front = combined[best]
            origin = (mixed if ideal == "offspring" else front).f.T.copy().min(axis=1)  # step 7
            from_ideal = front.f - origin
            if len(front) > population:  # step 9
                archive = front[nearest_to_rays(rays[permutation(population, rng.state)], from_ideal, True)]

            if len(front) > population // 2:  # step 10
                best = best[np.argsort(-niching(front.x, from_ideal, rays), kind="stable")[: population // 2]]
            rest = _by_weighted_sum(combined, best, weighted_sum == "scaled")
            chosen = np.concatenate([best, rest[: population - len(best)]])
            parents, dominated = combined[chosen], rank[chosen] > 0

    search.__doc__ = summary
    return search


def _moves(x: Floats, dominated: Bools, archive: Floats, convergence: float, spread: float, rng: Random) -> Floats:
    """A dominated point heads for an archive member; any other follows the line between two of them."""
    first, offset, lengths = rng.random((3, len(x)))
    one = (first * len(archive)).astype(np.int64)
    other = (one + 1 + (offset * (len(archive) - 1)).astype(np.int64)) % len(archive)
    moves: Floats = spread * (archive.take(one, 0) - archive.take(other, 0))
    moves[dominated] = convergence * unit(archive[one[dominated]] - x[dominated])
    return np.asarray(moves * lengths[:, None])


def _by_weighted_sum(combined: Population, taken: Ints, scaled: bool) -> Ints:
    """The members not yet taken, best first: by violation, then by the sum of their objectives."""
    valid = combined.violation < np.inf
    f = combined.f if valid.all() else np.where(valid[:, None], combined.f, combined.f[np.argmax(valid)])
    sums = np.einsum("ij->i", to_unit_range(f) if scaled else f)
    left = np.ones(len(combined), np.bool_)
    left[taken] = False
    order = np.lexsort((sums, combined.violation))
    return order[left[order]]


dmea = _with_niching(average_distance, "DMEA: moves along directions of improvement; niching in decision space.")
idmea = _with_niching(ray_density, "IDMEA: DMEA with ray-based density as its niching value.")
