"""Jiang and Cai, "A New Differential Evolution for Multiobjective Optimization by Uniform Design and
Minimum Reduce Hypervolume".

A reconstruction of Algorithm 1, whose lines the comments count from the top. The paper gives neither F nor CR.
Clipping to the box and constraint handling are additions.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from moebench.algorithms.demo_ud_dv.distance_volume import assign_fitness
from moebench.algorithms.demo_ud_dv.readings import Differences, Reading, Replace, Target, other_rival, reading_of
from moebench.algorithms.demo_ud_dv.uniform_design import design
from moebench.arrays import Bits, Bools, Floats
from moebench.kernels.arithmetic import copy_row, least
from moebench.kernels.compiling import in_place, inline, kernel
from moebench.kernels.randomness import below, chance, two_below
from moebench.operators import Evaluator, Population, Random, uniform
from moebench.operators.bounded_archive import Archive, admit, empty_archive, fitter_of_two, members, remove
from moebench.operators.differential import cross_with_target
from moebench.operators.evaluator import one_at_a_time
from moebench.operators.sorting import compare_with_all
from moebench.parameters import Probability, SizeForDE, Weight
from moebench.problems.native import Native, budget_left, evaluate_point


class Parents(NamedTuple):
    x: Floats
    f: Floats  # one row an objective
    violation: Floats
    lower: Floats  # the box
    upper: Floats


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
    reading = reading_of(acceptance, replace, differences, target)
    shares = design(levels, problem.variables, 0 if start == "random" else population)  # line 1
    if start == "uniform-centre":  # not in the paper
        shares = np.vstack([shares[: population - 1], np.full(problem.variables, 0.5)])
    designed = np.minimum(problem.lower + shares * (problem.upper - problem.lower), problem.upper)
    first = problem.evaluate(np.vstack([designed, uniform(problem, population - len(designed), rng)]))  # line 2
    parents = Parents(first.x, first.f.T.copy(), first.violation, problem.lower, problem.upper)

    archive, hv = empty_archive(problem.variables, problem.objectives, population), np.empty(population + 1)
    for member in zip(first.x, first.f, first.violation.tolist()):  # line 3
        add_to_archive(archive, hv, reading.acceptance, *member)
    while True:  # line 4
        yield members(archive)
        with one_at_a_time(problem) as native:
            _generation(native, parents, archive, f, cr, reading, rng.state)


@kernel
def _generation(
    native: Native, parents: Parents, archive: Archive, f: float, cr: float, reading: Reading, state: Bits
) -> None:
    size, child, child_f = len(parents.x), np.empty(len(parents.lower)), np.empty(len(parents.f))
    better, worse, hv = np.empty(size, np.bool_), np.empty(size, np.bool_), np.empty(len(archive.x))
    for i in range(size):  # line 5
        if not budget_left(native):  # line 4's test, so that no run overspends
            return
        best = archive.x[fitter_of_two(archive, state)]  # lines 6 and 7

        pool = parents.x  # line 8: DE/best/1, then binomial crossover
        if reading.differences == Differences.ARCHIVE and archive.size[0] > 1:
            pool = archive.x[: archive.size[0]]
        r1, r2 = two_below(state, len(pool))
        for j in range(len(child)):
            child[j] = best[j] + f * (pool[r1, j] - pool[r2, j])
        target = parents.x[i] if reading.target == Target.MEMBER else best
        cross_with_target(target, child, parents.lower, parents.upper, cr, state)
        violation = evaluate_point(native, child, child_f)  # line 9

        # Whether the child is better, and whether it is worse, than each parent in some objective.
        compare_with_all(child_f, violation, parents.f, parents.violation, size, better, worse)
        # Line 10 leaves open which parent the child meets: by default its own.
        rival = i if reading.replace == Replace.OWN else other_rival(better, worse, reading.replace, state)
        if better[rival] and not worse[rival]:  # line 10: the child dominates it
            _replace(parents, rival, child, child_f, violation)  # line 11
        elif _non_dominated(better, worse) and chance(state) < 0.5:  # line 12, and line 13's coin
            _replace(parents, below(state, size), child, child_f, violation)  # line 13; otherwise lines 14 to 16
        add_to_archive(archive, hv, reading.acceptance, child, child_f, violation)  # lines 17 to 20


@in_place
def add_to_archive(archive: Archive, hv: Floats, acceptance: int, x: Floats, f: Floats, violation: float) -> None:
    """Lines 17 to 20. The archive takes only a point that no member dominates or equals."""
    if admit(archive, x, f, violation):  # line 17
        assign_fitness(archive, hv, acceptance)
        if archive.size[0] == len(archive.x):  # line 18: the arrays hold one more than the archive may
            remove(archive, least(archive.fitness, archive.size[0]))  # line 19
            assign_fitness(archive, hv, acceptance)


@inline
def _non_dominated(better: Bools, worse: Bools) -> bool:
    dominated = False
    for j in range(len(better)):
        dominated |= worse[j] & (not better[j])
    return not dominated


@inline
def _replace(parents: Parents, parent: int, x: Floats, f: Floats, violation: float) -> None:
    copy_row(x, parents.x[parent])
    for m in range(len(f)):
        parents.f[m, parent] = f[m]
    parents.violation[parent] = violation
