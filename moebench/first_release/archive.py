"""`moebench.operators.archive`: the shared archive, ranked by whichever of DEMO-UD-DV's rules it was given."""

from typing import NamedTuple

import numpy as np

from moebench.algorithms.demo_ud_dv import add_to_archive
from moebench.algorithms.demo_ud_dv.readings import Acceptance
from moebench.arrays import Bits, Floats, Ints
from moebench.kernels.compiling import in_place, inline
from moebench.operators import Population, bounded_archive

CROWDING, VOLUME, DISTANCE_VOLUME = range(3)
_ACCEPTANCES = (Acceptance.CROWDING, Acceptance.VOLUME, Acceptance.DISTANCE_VOLUME)
SIZE = 0


class Archive(NamedTuple):
    """The copies read the first two fields by number."""

    size: Ints
    x: Floats
    shared: bounded_archive.Archive
    hv: Floats
    acceptance: int


def new_archive(first: Population, capacity: int, rule: int) -> Archive:
    """An archive that has been offered every member of `first`."""
    shared = bounded_archive.empty_archive(first.x.shape[1], first.f.shape[1], capacity)
    archive = Archive(shared.size, shared.x, shared, np.empty(capacity + 1), _ACCEPTANCES[rule].value)
    offer_all(archive, first.x, first.f, first.violation)
    return archive


def members(archive: Archive) -> Population:
    """A copy of what the archive holds."""
    return bounded_archive.members(archive.shared)


@in_place
def offer(archive: Archive, point: Floats, objectives: Floats, violation: float) -> None:
    """Admit the point unless a member dominates or equals it; past capacity, drop the least fit."""
    add_to_archive(archive.shared, archive.hv, archive.acceptance, point, objectives, violation)


@in_place
def offer_all(archive: Archive, x: Floats, f: Floats, violation: Floats) -> None:
    """Offer each row in turn."""
    for i in range(len(x)):
        offer(archive, x[i], f[i], violation[i])


@inline
def fitter_of_two(archive: Archive, state: Bits) -> int:
    """The winner of a binary tournament on fitness."""
    return bounded_archive.fitter_of_two(archive.shared, state)


def leaders(archive: Archive, count: int, state: Bits) -> Ints:
    """The winners of `count` tournaments."""
    return bounded_archive.leaders(archive.shared, count, state)
