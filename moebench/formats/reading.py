"""Reading one file, whose format is recognised from its content."""

import logging
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from moebench.errors import InputError
from moebench.formats import numpy_files, platemo
from moebench.formats.grid import text_grid
from moebench.formats.moea_framework import is_moea_framework, read_moea_framework
from moebench.formats.sets import Hints, PointSet, Reading, Summary
from moebench.formats.tables import read_table
from moebench.formats.text import Text
from moebench.formats.unpacking import ZIP, unpacked, zip_members
from moebench.formats.workbooks import read_workbook
from moebench.names import plural, some

_log = logging.getLogger(__name__)
NO_HINTS = Hints()
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_file(path: Path, hints: Hints = NO_HINTS) -> list[PointSet] | list[Summary]:
    """The file's sets, or its scores if that is all it holds. There is at least one."""
    try:
        found = _read(path, hints)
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


def _read(path: Path, hints: Hints) -> Iterable[PointSet | Summary]:
    source = unpacked(path)
    start = source.read(32)
    members = zip_members(source) if start.startswith(ZIP) else []
    if any(name.startswith("xl/") for name in members):
        return read_workbook(source, hints)
    if start.startswith(_OLD_EXCEL) or not all(name.endswith(".npy") for name in members):
        raise InputError(
            f"{path} is a zip archive, or a workbook of another kind than .xlsx. Unpack it, or save it as .xlsx."
        )
    binary = members or start.startswith((numpy_files.MARK, *platemo.MARKS))
    if not binary and not is_moea_framework(text := Text(source)):
        table = read_table(text_grid(text, hints.header), hints)
        return [table] if isinstance(table, Summary) else table
    if hints.roles:
        raise InputError(f"{path} is no table, so --column does not apply to it. Leave that out, or save it as CSV.")
    if not binary:
        return read_moea_framework(text, hints)
    if not start.startswith(platemo.MARKS):
        return numpy_files.read_numpy(source, members, hints)
    if hints.columns:
        raise InputError(f"{path} says itself which values are objectives. Leave out --objectives.")
    return [platemo.read_platemo(source, path)]
