"""What Algorithm 1 leaves open, with the default reading first. docs/algorithms.md explains each.

Acceptance is not open: its other values are there for comparison.
"""

from enum import IntEnum
from typing import NamedTuple

from moebench.arrays import Bits, Bools
from moebench.kernels.compiling import inline
from moebench.kernels.randomness import below

Acceptance = IntEnum("Acceptance", "DISTANCE_VOLUME CROWDING VOLUME")
Replace = IntEnum("Replace", "OWN DRAWN FIRST RANDOM")
Differences = IntEnum("Differences", "POPULATION ARCHIVE")
Target = IntEnum("Target", "MEMBER BEST")


class Reading(NamedTuple):
    """The values of the members chosen above: the members themselves are slow to pass to a kernel."""

    acceptance: int
    replace: int
    differences: int
    target: int


def reading_of(*names: str) -> Reading:
    """The reading that these parameter values name, in the order of its fields."""
    choices = zip((Acceptance, Replace, Differences, Target), names)
    return Reading(*(choice[name.upper().replace("-", "_")].value for choice, name in choices))


@inline
def other_rival(better: Bools, worse: Bools, replace: int, state: Bits) -> int:
    """Line 10's parent, if not the child's own: one drawn blindly, or the first or any of those it dominates."""
    if replace == Replace.DRAWN:
        return below(state, len(better))
    beaten = 0
    for j in range(len(better)):
        beaten += better[j] & (not worse[j])
    to_pass = below(state, beaten) if beaten and replace == Replace.RANDOM else 0
    for j in range(len(better)):
        to_pass -= better[j] & (not worse[j])
        if to_pass < 0:
            return j
    return 0  # the child dominates none, so any will fail line 10's test
