"""SMS-EMOA's reduction: a population with one spare slot, whose ranks and volumes are updated, not redone."""

from typing import NamedTuple

import numpy as np

from moebench.algorithms.sms_emoa import contributions
from moebench.algorithms.sms_emoa.contributions import Corners, Probes
from moebench.arrays import Bools, Floats, Ints
from moebench.kernels.arithmetic import least
from moebench.kernels.compiling import in_place, inline
from moebench.kernels.distances import unit
from moebench.kernels.randomness import Random
from moebench.operators.population import Population
from moebench.operators.sorting import compare, compare_with_all


class Pool(NamedTuple):
    """N members and, in the last slot, the child."""

    f: Floats  # one row an objective, at least three
    violation: Floats
    rank: Ints
    front: Bools  # the members that `volumes` and `probes` describe
    volumes: Floats
    stale: Bools
    reference: Floats
    offset: float
    corners: Corners
    directions: Floats  # 1 / their components; none for exact volumes
    probes: Probes
    better: Bools  # where the child beats each member in some objective
    worse: Bools
    spare: Floats


def new_pool(members: Population, rank: Ints, offset: float, samples: int, rng: Random) -> Pool:
    """The pool of `members`; `refresh` it before use."""
    slots, objectives = len(members) + 1, members.f.shape[1]
    f = np.zeros((max(objectives, 3), slots))
    f[:objectives, :-1] = members.f.T
    count = samples if objectives > 3 else 0
    directions = 1 / np.maximum(unit(np.abs(rng.normal(size=(count, objectives)))), 1e-12).T.copy()
    longest, second, outer, inner = np.zeros((4, count))
    holder, runner_up = np.zeros((2, count), np.int64)
    return Pool(
        f=f,
        violation=np.append(members.violation, 0.0),
        rank=np.append(rank, 0),
        front=np.zeros(slots, np.bool_),
        volumes=np.zeros(slots),
        stale=np.ones(slots, np.bool_),
        reference=np.zeros(len(f)),
        offset=offset,
        corners=Corners(np.zeros((3, slots + 1)), np.zeros(slots + 1, np.int64)),
        directions=directions,
        probes=Probes(directions.copy(), longest, second, holder, runner_up, outer, inner),
        better=np.zeros(slots, np.bool_),
        worse=np.zeros(slots, np.bool_),
        spare=np.zeros(slots),
    )


@in_place
def refresh(pool: Pool) -> None:
    """Place the reference point beyond the members, and forget every volume."""
    _place_reference(pool, len(pool.rank) - 1)


@in_place
def admit(pool: Pool, objectives: Floats, violation: float) -> None:
    """Put the child in the spare slot, and update the ranks of the members that it dominates."""
    f, rank, child = pool.f, pool.rank, len(pool.rank) - 1
    better, worse, queue = pool.better, pool.worse, pool.corners.owners
    compare_with_all(objectives, violation, f, pool.violation, child, better, worse)
    own, beaten = 0, False
    for j in range(child):
        beaten |= better[j] & (not worse[j])
        own = max(own, rank[j] + 1 if worse[j] & (not better[j]) else 0)
    for m in range(len(objectives)):
        f[m, child] = objectives[m]
    pool.violation[child], rank[child] = violation, own

    queue[0], first, stop = child, 0, 1  # each point that drops a rank pushes down those it dominates there
    while first < stop:
        pusher, first = queue[first], first + 1
        for j in range(child if beaten else 0):
            exposed = better[j] and not worse[j] and rank[j] == rank[pusher]
            if exposed and compare(f.T, pool.violation, pusher, f.T, pool.violation, j) > 0:
                rank[j], queue[stop], stop = rank[j] + 1, j, stop + 1


@in_place
def reduce(pool: Pool) -> int:
    """Drop the worst front's least contributor, move the child into its slot, and return that slot."""
    f, rank, child = pool.f, pool.rank, len(pool.rank) - 1
    worst, count, dropped = 0, 0, child
    for j in range(len(rank)):
        worst = max(worst, rank[j])
    for j in range(len(rank)):
        count += rank[j] == worst
    if rank[child] < worst or count > 1:
        dropped = _least_contributor(pool, worst, count)
    if pool.front[dropped]:
        _join_or_leave(pool, dropped)
    if pool.front[child]:
        pool.front[child], pool.front[dropped] = False, True
        pool.volumes[dropped], pool.stale[dropped] = pool.volumes[child], pool.stale[child]
        for holders in (pool.probes.holder, pool.probes.runner_up):
            for d in range(len(holders)):
                holders[d] = dropped if holders[d] == child else holders[d]
    for m in range(len(f)):
        f[m, dropped] = f[m, child]
    pool.violation[dropped], rank[dropped] = pool.violation[child], rank[child]
    return dropped


@inline
def _least_contributor(pool: Pool, worst: int, count: int) -> int:
    f, rank, slots = pool.f, pool.rank, len(pool.rank)
    last = slots - 1
    while rank[last] != worst:
        last -= 1
    if count == 1 or pool.violation[last] > 0:
        return last
    outside, changes = False, 0
    for j in range(slots):
        changes += pool.front[j] != (rank[j] == worst)
    for m in range(len(f)):
        for j in range(slots):
            outside |= (f[m, j] >= pool.reference[m]) & (rank[j] == worst)
    if outside or changes > count:
        _place_reference(pool, slots)
        changes = count
    for j in range(slots - 1, -1, -1):  # mostly, the child is the only change
        if changes == 0:
            break
        if pool.front[j] != (rank[j] == worst):
            _join_or_leave(pool, j)
            changes -= 1
    if pool.directions.size:
        contributions.estimate_volumes(pool.probes, pool.volumes)
    else:
        for j in range(slots):
            if pool.front[j] & pool.stale[j]:
                pool.volumes[j] = contributions.exclusive_volume(f, pool.front, j, pool.reference, pool.corners)
                pool.stale[j] = False
    for j in range(slots):
        pool.spare[j] = abs(pool.volumes[j]) if pool.front[j] else np.inf
    return least(pool.spare, slots)


@inline
def _join_or_leave(pool: Pool, i: int) -> None:
    """Point i joins or leaves the described front, which changes its neighbours' volumes only."""
    pool.front[i] = not pool.front[i]
    if not pool.directions.size:
        pool.stale[i] = True
        for j in pool.corners.owners[: contributions.find_corners(pool.f, pool.front, i, pool.corners)]:
            pool.stale[j] = True
    elif pool.front[i]:
        contributions.probe_with(pool.probes, pool.f, i, pool.reference)
    else:
        contributions.probe_without(pool.probes, pool.f, pool.front, i, pool.reference, pool.spare)


@inline
def _place_reference(pool: Pool, count: int) -> None:
    probes = pool.probes
    for m in range(len(pool.f)):
        low, high = np.inf, -np.inf
        for j in range(count):
            if pool.violation[j] == 0:
                low, high = min(low, pool.f[m, j]), max(high, pool.f[m, j])
        extent = high - low if high > low else 1.0
        pool.reference[m] = high + pool.offset * extent
        for d in range(len(probes.holder)):
            probes.inverse[m, d] = pool.directions[m, d] / extent
    for d in range(len(probes.holder)):
        probes.longest[d], probes.second[d], probes.holder[d], probes.runner_up[d] = 0.0, 0.0, -1, -1
    for j in range(len(pool.front)):
        pool.front[j] = False
