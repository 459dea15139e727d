"""Jiang and Cai, "A New Differential Evolution for Multiobjective Optimization by Uniform Design and
Minimum Reduce Hypervolume".

A reconstruction of Algorithm 1. It leaves open F, CR, which parent a child replaces (`replace`),
where the difference comes from (`differences`) and what the donor is crossed with (`target`).
"""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from moebench.algorithms.demo_ud_dv.uniform_design import design
from moebench.arrays import Bits, Bools, Floats
from moebench.kernels.arithmetic import copy_row
from moebench.kernels.compiling import inline, kernel
from moebench.kernels.randomness import below, chance, two_below
from moebench.operators import Evaluator, Population, Random, archive, uniform
from moebench.operators.archive import SIZE, Archive, fitter_of_two, offer
from moebench.operators.differential import cross_with_target
from moebench.operators.evaluator import one_at_a_time
from moebench.operators.sorting import compare_with_all
from moebench.parameters import Probability, SizeForDE, Weight
from moebench.problems.native import Native, budget_left, evaluate_point

_RULES = {"distance-volume": archive.DISTANCE_VOLUME, "crowding": archive.CROWDING, "volume": archive.VOLUME}
_REPLACEMENTS = ("first", "random", "own", "drawn")
FIRST, RANDOM, OWN, DRAWN = range(4)


def demo_ud_dv(
    problem: Evaluator,
    rng: Random,
    *,
    population: SizeForDE = 100,
    f: Weight = 0.5,
    cr: Probability = 0.1,
    levels: Literal[5, 7, 11, 13, 17, 19, 23, 29, 31] = 31,
    start: Literal["uniform", "random", "uniform-centre"] = "uniform",
    acceptance: Literal["distance-volume", "crowding", "volume"] = "distance-volume",
    replace: Literal["first", "random", "own", "drawn"] = "own",
    differences: Literal["population", "archive"] = "population",
    target: Literal["member", "best"] = "member",
) -> Iterator[Population]:
    """DEMO-UD-DV: a uniform design starts DE/best/1/bin, whose archive keeps the best by Distance/Volume."""
    shares = design(levels, problem.variables, 0 if start == "random" else population)
    if start == "uniform-centre":
        shares = np.vstack([shares[: population - 1], np.full(problem.variables, 0.5)])
    designed = np.minimum(problem.lower + shares * (problem.upper - problem.lower), problem.upper)
    first = problem.evaluate(np.vstack([designed, uniform(problem, population - len(designed), rng)]))

    kept = archive.new_archive(first, population, _RULES[acceptance])
    parents = (first.x, first.f.T.copy(), first.violation)
    settings = (f, cr, _REPLACEMENTS.index(replace), differences == "archive", target == "best")
    while True:
        yield archive.members(kept)
        with one_at_a_time(problem) as native:
            _generation(native, problem.lower, problem.upper, parents, kept, settings, rng.state)


@kernel
def _generation(
    native: Native,
    lower: Floats,
    upper: Floats,
    parents: tuple[Floats, Floats, Floats],
    kept: Archive,
    settings: tuple[float, float, int, bool, bool],
    state: Bits,
) -> None:
    f, cr, replace, differences_from_archive, cross_with_best = settings
    x, objectives, violations = parents
    size, child, child_f = len(x), np.empty(x.shape[1]), np.empty(len(objectives))
    better, worse = np.empty(size, np.bool_), np.empty(size, np.bool_)
    for i in range(size):
        if not budget_left(native):
            return
        best = kept[1][fitter_of_two(kept, state)]
        pool = kept[1][: kept[0][SIZE]] if differences_from_archive and kept[0][SIZE] > 1 else x
        a, b = two_below(state, len(pool))
        for j in range(len(child)):
            child[j] = best[j] + f * (pool[a, j] - pool[b, j])
        cross_with_target(best if cross_with_best else x[i], child, lower, upper, cr, state)
        violation = evaluate_point(native, child, child_f)

        compare_with_all(child_f, violation, objectives, violations, size, better, worse)
        replaced = _replaced_parent(better, worse, i, replace, state)
        if replaced >= 0:
            copy_row(child, x[replaced])
            for m in range(len(child_f)):
                objectives[m, replaced] = child_f[m]
            violations[replaced] = violation
        offer(kept, child, child_f, violation)


@inline
def _replaced_parent(better: Bools, worse: Bools, own: int, replace: int, state: Bits) -> int:
    """The parent that `replace` names, if dominated; else, if none dominates the child, a random one by a coin."""
    beaten, dominated = 0, False
    for j in range(len(better)):
        beaten += better[j] & (not worse[j])
        dominated |= worse[j] & (not better[j])
    if replace in (OWN, DRAWN):
        rival = own if replace == OWN else below(state, len(better))
        if better[rival] and not worse[rival]:
            return rival
    elif beaten:
        passed = below(state, beaten) if replace == RANDOM else 0
        for j in range(len(better)):
            passed -= better[j] & (not worse[j])
            if passed < 0:
                return j
    return below(state, len(better)) if not dominated and chance(state) < 0.5 else -1
