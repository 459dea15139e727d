"""The baseline that every algorithm should beat."""

from collections.abc import Iterator

from moebench.operators import Evaluator, Population, Random, uniform
from moebench.operators.bounded_archive import empty_archive, members, offer_all
from moebench.parameters import Size


def random_search(problem: Evaluator, rng: Random, *, population: Size = 100) -> Iterator[Population]:
    """Random search: uniform points, of which a crowding archive keeps the non-dominated."""
    archive = empty_archive(problem.variables, problem.objectives, population)
    while True:
        drawn = problem.evaluate(uniform(problem, population, rng))
        offer_all(archive, drawn.x, drawn.f, drawn.violation)
        yield members(archive)
