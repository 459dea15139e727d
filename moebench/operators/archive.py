"""A bounded archive of non-dominated points that takes one point at a time."""

from typing import TypeAlias

import numpy as np

from moebench.arrays import Bits, Bools, Floats, Ints
from moebench.kernels.arithmetic import copy_row, least
from moebench.kernels.compiling import in_place, inline, kernel
from moebench.kernels.randomness import two_below
from moebench.operators.population import Population
from moebench.operators.sorting import compare_with_all

# What ranks the members: crowding distance, the volume that each alone covers, or Jiang and Cai's mix.
CROWDING, VOLUME, DISTANCE_VOLUME = range(3)
SIZE, RULE = range(2)
FITNESS, VIOLATION, DISTANCE, COVERED = range(4)
# Size and rule; variables; objectives (a row each); each objective's order; values per member; flags.
Archive: TypeAlias = tuple[Ints, Floats, Floats, Ints, Floats, Bools]


def new_archive(first: Population, capacity: int, rule: int) -> Archive:
    """An archive that has been offered every member of `first`."""
    slots, variables, objectives = capacity + 1, first.x.shape[1], first.f.shape[1]
    archive = (
        np.array([0, rule], np.int64),
        np.zeros((slots, variables)),
        np.zeros((objectives, slots)),
        np.zeros((objectives, slots), np.int64),
        np.zeros((4, slots)),
        np.zeros((2, slots), np.bool_),
    )
    offer_all(archive, first.x, first.f, first.violation)
    return archive


def members(archive: Archive) -> Population:
    """A copy of what the archive holds."""
    header, x, f, _, values, _ = archive
    size = header[SIZE]
    return Population(x[:size].copy(), f[:, :size].T.copy(), values[VIOLATION, :size].copy())


@in_place
def offer_all(archive: Archive, x: Floats, f: Floats, violation: Floats) -> None:
    """Offer each row in turn."""
    for i in range(len(x)):
        offer(archive, x[i], f[i], violation[i])


@inline
def fitter_of_two(archive: Archive, state: Bits) -> int:
    """The winner of a binary tournament on fitness."""
    a, b = two_below(state, archive[0][SIZE])
    return a if archive[4][FITNESS, a] >= archive[4][FITNESS, b] else b


@kernel
def leaders(archive: Archive, count: int, state: Bits) -> Ints:
    """The winners of `count` tournaments."""
    chosen = np.empty(count, np.int64)
    for i in range(count):
        chosen[i] = fitter_of_two(archive, state)
    return chosen


@in_place
def offer(archive: Archive, point: Floats, objectives: Floats, violation: float) -> None:
    """Admit the point unless a member dominates or equals it; past capacity, drop the least fit."""
    header, x, f, order, values, flags = archive
    size, better, worse = header[SIZE], flags[0], flags[1]
    compare_with_all(objectives, violation, f, values[VIOLATION], size, better, worse)
    admitted, beats_any = True, False
    for i in range(size):
        admitted &= better[i]
        beats_any |= not worse[i]
    if not admitted:
        return
    if beats_any:
        for i in range(size - 1, -1, -1):
            if not worse[i]:
                _remove(archive, i)

    size = header[SIZE]
    copy_row(point, x[size])
    values[VIOLATION, size] = violation
    for m in range(len(f)):
        value, place = objectives[m], 0
        for i in range(size):
            place += f[m, i] <= value
        for i in range(size - place):
            order[m, np.uint64(size - i)] = order[m, np.uint64(size - i - 1)]
        f[m, size], order[m, place] = value, size
    header[SIZE] += 1
    _assess(archive)
    if header[SIZE] == len(x):
        _remove(archive, least(values[FITNESS], len(x)))
        _assess(archive)


@inline
def _remove(archive: Archive, member: int) -> None:
    """The last member moves into the freed slot."""
    header, x, f, order, values, _ = archive
    last = header[SIZE] - 1
    copy_row(x[last], x[member])
    values[VIOLATION, member] = values[VIOLATION, last]
    for m in range(len(f)):
        f[m, member], row, place = f[m, last], order[m], 0
        for i in range(last + 1):
            place += i if row[i] == member else 0
        tail = row[place : last + 1]
        for i in range(len(tail) - 1):
            tail[i] = tail[i + 1]
        for i in range(last):
            row[i] = member if row[i] == last else row[i]
    header[SIZE] = last


@inline
def _assess(archive: Archive) -> None:
    """Equations 3 to 5 of Jiang and Cai. Boundary members are infinitely fit, and stay out of the sums."""
    header, _, f, order, values, _ = archive
    size, fitness, distance, volume = header[SIZE], values[FITNESS], values[DISTANCE], values[COVERED]
    for i in range(size):
        distance[i], volume[i] = 0.0, 1.0
    for m in range(len(f)):
        row, ranked = f[m], order[m].view(np.uint64)  # unsigned indices need no test for wrapping
        extent = row[ranked[size - 1]] - row[ranked[0]]
        if extent > 0:
            scale, below, here = 1 / extent, row[ranked[0]], row[ranked[1]]
            for place in range(1, size - 1):
                above = row[ranked[place + 1]]
                distance[ranked[place]] += (above - below) * scale
                volume[ranked[place]] *= (above - here) * scale
                below, here = here, above
            distance[ranked[0]] = distance[ranked[size - 1]] = np.inf
    distance_weight, volume_weight = (0.0, 1.0) if header[RULE] == VOLUME else (1.0, 0.0)
    if header[RULE] == DISTANCE_VOLUME:
        distances, volumes = 0.0, 0.0
        for i in range(size):
            inside = distance[i] < np.inf
            distances += distance[i] if inside else 0.0
            volumes += volume[i] if inside else 0.0
        volume_weight = distances / volumes if 0 < distances <= 1000 * volumes else 1.0
    for i in range(size):
        mixed = abs(distance_weight * distance[i] + volume_weight * volume[i])
        fitness[i] = mixed if distance[i] < np.inf else np.inf
