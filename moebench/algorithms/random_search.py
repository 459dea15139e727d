"""The baseline that every algorithm should beat."""

from collections.abc import Iterator

from moebench.operators import Evaluator, Population, Random, archive, uniform
from moebench.parameters import Size


def random_search(problem: Evaluator, rng: Random, *, population: Size = 100) -> Iterator[Population]:
    """Random search: uniform points, of which a crowding archive keeps the non-dominated."""
    kept = archive.new_archive(problem.evaluate(uniform(problem, population, rng)), population, archive.CROWDING)
    while True:
        yield archive.members(kept)
        drawn = problem.evaluate(uniform(problem, population, rng))
        archive.offer_all(kept, drawn.x, drawn.f, drawn.violation)
