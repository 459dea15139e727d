"""Reading one file, whose format is recognised from its content."""

import logging
from dataclasses import replace
from pathlib import Path

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.formats import numpy_files, platemo
from moebench.formats.grid import read_grid
from moebench.formats.moea_framework import is_moea_framework, read_moea_framework
from moebench.formats.sets import Hints, PointSet, Summary
from moebench.formats.summaries import read_summary
from moebench.formats.tables import read_table
from moebench.formats.text import decode
from moebench.formats.unpacking import read_unpacked

_log = logging.getLogger(__name__)
NO_HINTS = Hints()


def read_file(path: Path, hints: Hints = NO_HINTS) -> list[PointSet] | Summary:
    """The file's sets, of which there is at least one; or its scores, if that is all it holds."""
    content, source = read_unpacked(path), str(path)
    if content.startswith(numpy_files.MARKS):
        sets = numpy_files.read_numpy(content, source, hints)
    elif content.startswith(platemo.MARKS):
        _refuse_columns(hints, source)
        sets = [platemo.read_platemo(content, path)]
    elif is_moea_framework(text := decode(content, source)):
        _refuse_columns(hints, source)
        sets = read_moea_framework(text, source)
    elif (grid := read_grid(text, source, hints.header, one_set=hints.one_set)).column("metric") is not None:
        return read_summary(grid, hints)
    else:
        sets = read_table(grid, hints)
    for points in sets if isinstance(hints.objectives, int) else ():
        if points.f.shape[1] not in (0, hints.objectives):
            raise InputError(
                f"{source} has {points.f.shape[1]} columns of values, but --objectives is {hints.objectives}. "
                "Correct the number, or list the objectives' columns, as in --objectives 1,2."
            )
    return sets


def read_sets(path: Path, hints: Hints = NO_HINTS) -> list[PointSet]:
    """The sets of a file that must hold points."""
    found = read_file(path, hints)
    if isinstance(found, Summary):
        raise InputError(f"{path} holds scores, not points. Use `moebench import` for it.")
    return found


def read_points(path: Path, hints: Hints = NO_HINTS) -> Floats:
    """All the points of a file, whatever sets they are in."""
    sets = read_sets(path, replace(hints, one_set=True))
    if len({(points.problem, points.f.shape[1]) for points in sets}) > 1:
        raise InputError(f"{path} holds the points of several problems. Give each its own file.")
    return np.concatenate([points.f for points in sets])


def read_front(path: Path) -> Floats:
    """All the points of a reference front's file."""
    front = read_points(path)
    if not len(front):
        raise InputError(f"{path} has no points. A reference front needs at least one.")
    if (distinct := len(np.unique(front, axis=0))) < len(front):
        _log.warning(
            f"{path} has {len(front):,} rows, but only {distinct:,} distinct points. "
            "The duplicates are kept, and they change IGD."
        )
    return front


def _refuse_columns(hints: Hints, source: str) -> None:
    if hints.columns:
        raise InputError(f"{source} says itself which values are objectives. Leave out --objectives.")
