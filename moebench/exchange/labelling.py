"""Which algorithm, problem and run each imported set is."""

import logging
import re

from moebench.errors import InputError, located
from moebench.formats import platemo
from moebench.formats.sets import PointSet, shown
from moebench.names import plain_label
from moebench.planning.entries import as_label

_log = logging.getLogger(__name__)


def relabel(sets: list[PointSet], algorithm: str | None, problem: str | None) -> None:
    """Put the user's labels in place, and join those that print alike. One label never hides several of the files'."""
    for points in sets:
        if points.unsplit:
            points.algorithm, points.problem = _split(points, algorithm, problem)
    for role, given in (("problem", problem), ("algorithm", algorithm)):
        written = dict.fromkeys(getattr(s, role) for s in sets)
        spellings: dict[str, str] = {}
        for label in sorted(written, key=lambda label: label != plain_label(label)):
            if (first := spellings.setdefault(plain_label(label), label)) != label:
                _log.warning(f"{shown(label)} was taken as the same {role} as {shown(first)}.")
        named = (getattr(s, role) for s in sets if role == "problem" or s.run is not None)
        if given and len(own := [spellings[key] for key in dict.fromkeys(map(plain_label, set(named))) if key]) > 1:
            one, other, *_ = sorted(own)
            raise InputError(f"the files name several {role}s, such as {one!r} and {other!r}. Omit --{role}.")
        labels = {label: given or spellings[plain_label(label)] or role for label in written}
        for points in sets:
            with located(points.source):
                setattr(points, role, as_label(labels[getattr(points, role)], f"the {role}'s name"))
    _tell_sizes_apart([points for points in sets if platemo.NAME.search(points.source)])


def without_size(label: str) -> str:
    """The problem's name in a label such as `DTLZ2 M5 D14`."""
    return re.sub(r" M\d+ D\d+$", "", label)


def numbered(sets: list[PointSet]) -> list[PointSet]:
    """One problem's sets. Those without a run number get the next ones, in order. Two cannot be the same run."""
    taken: dict[tuple[str, int | None, int], str] = {}
    following: dict[tuple[str, int | None], int] = {}
    for points in sorted(sets, key=lambda points: points.run is None):
        cell = points.algorithm, points.budget
        if points.run is None:
            points.run = following.get(cell, 0)
        if (*cell, points.run) in taken:
            raise InputError(
                f"{taken[(*cell, points.run)]} and {points.source} are both run {points.run} of "
                f"{points.algorithm} on {points.problem}. Remove or renumber one."
            )
        taken[(*cell, points.run)] = points.source
        following[cell] = max(following.get(cell, 0), points.run + 1)
    return sets


def _split(points: PointSet, algorithm: str | None, problem: str | None) -> tuple[str, str]:
    both = points.unsplit
    if algorithm and both.casefold().startswith(algorithm.casefold() + "_"):
        return algorithm, both[len(algorithm) + 1 :]
    if problem and both.casefold().endswith("_" + problem.casefold()):
        return both[: -len(problem) - 1], problem
    if algorithm and problem:
        return both, both
    raise InputError(
        f"{points.source}: it is not clear where in {both!r} the algorithm's name ends. Pass it, as in --algorithm "
        f"{both.partition('_')[0]} or --algorithm {both.rpartition('_')[0]}; or keep the file in a folder of that name."
    )


def _tell_sizes_apart(sets: list[PointSet]) -> None:
    """In PlatEMO, one problem at several sizes is several problems, so their labels get the size."""
    sizes = [f"M{points.f.shape[1]} D{0 if points.x is None else points.x.shape[1]}" for points in sets]
    seen: dict[str, set[str]] = {}
    for points, size in zip(sets, sizes):
        seen.setdefault(points.problem, set()).add(size)
    for points, size in zip(sets, sizes):
        if len(seen[points.problem]) > 1:
            points.problem += f" {size}"
