"""The reference sets that other frameworks score against."""

from collections.abc import Callable

from moebench.arrays import Floats
from moebench.problems.benchmark import FrontMaker
from moebench.problems.problem import Spacing
from moebench.suites.fronts import jmetal, platemo


def framework_front(spacing: Spacing, name: str, points: int, objectives: int) -> Callable[[], Floats] | None:
    """The maker of the set that `spacing` names for a built-in problem; None if there is none."""
    if spacing == "platemo":
        return platemo.find(name, points, objectives)
    files = {"jmetal": jmetal.OF_2009, "jmetal6": jmetal.OF_VERSION_6}
    return files.get(spacing, {}).get((name, objectives))


def theirs_or(ours: FrontMaker, name: str, objectives: int) -> FrontMaker:
    """A problem's front: a framework's set where the spacing names one that exists, or else `ours`."""

    def front(points: int, spacing: Spacing) -> Floats:
        theirs = framework_front(spacing, name, points, objectives)
        return theirs() if theirs else ours(points, spacing)

    return front
