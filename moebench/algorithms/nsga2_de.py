"""Li and Zhang, "Multiobjective Optimization Problems with Complicated Pareto Sets, MOEA/D and NSGA-II", 2009."""

from collections.abc import Iterator

from moebench.operators import Evaluator, Population, Random, binomial, crowded_survival, mutate, uniform
from moebench.operators.selection import winners
from moebench.parameters import NonNegative, Probability, SizeForDE, Weight


def nsga2_de(
    problem: Evaluator,
    rng: Random,
    *,
    population: SizeForDE = 100,
    f: Weight = 0.5,
    cr: Probability = 1.0,
    mutation: Probability | None = None,
    mutation_eta: NonNegative = 20.0,
) -> Iterator[Population]:
    """NSGA-II-DE: NSGA-II with a differential step in place of SBX."""
    parents = crowded_survival(problem.evaluate(uniform(problem, population, rng)), population, rng)
    while True:
        yield parents
        p1, p2, p3 = parents.x.take(winners(parents, rng, 3 * population, distinct=3).reshape(-1, 3).T, 0)
        children = binomial(p1, p1 + f * (p3 - p2), problem, rng, cr=cr)
        children = mutate(children, problem, rng, eta=mutation_eta, probability=mutation)
        parents = crowded_survival(parents + problem.evaluate(children), population, rng)
