"""Reading one file, whose format is recognised from its content."""

import logging
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from moebench.errors import InputError
from moebench.formats import moea_framework, numpy_files, platemo, tables, workbooks
from moebench.formats.file import File
from moebench.formats.sets import Hints, PointSet, Reading, Summary
from moebench.names import plural, some

_log = logging.getLogger(__name__)
NO_HINTS = Hints()
# A module for each format, with `recognises(file)` and `read(file, hints)`. The first that recognises a file reads it.
_FORMATS = (numpy_files, workbooks, platemo, moea_framework, tables)


def read_file(path: Path, hints: Hints = NO_HINTS) -> list[PointSet] | list[Summary]:
    """The file's sets, or its scores if that is all it holds. There is at least one."""
    try:
        file = File(path)
        found = next(form for form in _FORMATS if form.recognises(file)).read(file, hints)
    except MemoryError:
        raise InputError(f"there is not enough memory to read {path}. Split the file, or free some memory.") from None
    summaries = [item for item in found if isinstance(item, Summary)]
    if not (sets := [item for item in found if isinstance(item, PointSet)]):
        return summaries
    for summary in summaries:
        _log.warning(f"The fronts are scored again, so {summary.source} was left out.")
    for points in sets if isinstance(hints.objectives, int) else ():
        if points.f.shape[1] not in (0, hints.objectives):
            raise InputError(
                f"{path} has {points.f.shape[1]} columns of values, but --objectives is {hints.objectives}. "
                "Correct the number, or list the objectives' columns, as in --objectives 1,2."
            )
    return sets


def read_sets(path: Path, hints: Hints = NO_HINTS) -> list[PointSet]:
    """The sets of a file that must hold points."""
    if sets := [item for item in read_file(path, hints) if isinstance(item, PointSet)]:
        return sets
    raise InputError(
        f"{path} holds scores, not points. Use `moebench import` for it; or choose the objectives with --objectives."
    )


def read_points(path: Path, hints: Hints = NO_HINTS) -> PointSet:
    """All the points of a file, whatever sets they are in."""
    sets = read_sets(path, replace(hints, one_set=True))
    if len({(points.problem, points.f.shape[1]) for points in sets}) > 1:
        raise InputError(f"{path} holds the points of several problems. Give each its own file.")
    return PointSet(str(path), np.concatenate([points.f for points in sets]), reading=sets[0].reading)


def read_front(path: Path) -> PointSet:
    """All the points of a reference front's file."""
    front = read_points(path)
    if not len(front.f):
        raise InputError(f"{path} has no points. A reference front needs at least one.")
    if (distinct := len(np.unique(front.f, axis=0))) < len(front.f):
        _log.warning(
            f"{path} has {len(front.f):,} rows, but only {distinct:,} distinct points. "
            "The duplicates are kept, and they change IGD."
        )
    return front


def announce(found: Iterable[PointSet | Summary]) -> None:
    """Say what was read: a line for each file, or for all of a folder's files that were read alike."""
    groups: dict[tuple[str, str, str], list[PointSet | Summary]] = {}
    for item in found:
        if item.reading:
            groups.setdefault((item.reading.source, item.reading.form, item.reading.columns), []).append(item)
    for (source, form, columns), items in groups.items():
        readings: set[Reading] = {item.reading for item in items if item.reading}
        left_out = sum((reading.left_out for reading in readings), Counter[str]())
        parts = [form, columns, _amount(items)]
        parts += (
            [f"left out {some(f'''{plural(n, 'row')} {why}''' for why, n in left_out.items())}"] if left_out else []
        )
        _log.warning(f"Read {source}: {'; '.join(parts)}.")


def _amount(items: list[PointSet | Summary]) -> str:
    if isinstance(items[0], Summary):
        return plural(len(items[0].values), "run")
    sizes = [len(item.f) for item in items if isinstance(item, PointSet)]
    fewest = f"{min(sizes):,} to " if min(sizes) < max(sizes) else ""
    return f"{plural(len(sizes), 'set')} of {fewest}{plural(max(sizes), 'point')}"
