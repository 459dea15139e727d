"""MOEA Framework's result, runtime and reference files, up to version 4.5 and from 5."""

import logging
import re
from dataclasses import dataclass, field

import numpy as np

from moebench.arrays import Bools, Floats
from moebench.errors import InputError
from moebench.formats.numbers import to_count, to_floats, to_floats_if_numeric
from moebench.formats.sets import PointSet, check_objectives, shown
from moebench.names import plural

_log = logging.getLogger(__name__)
_MARK = re.compile(r"^[ \t]*(#[ \t]*(NumberOf)?Objectives[ \t]*=|//[ \t]*NFE[ \t]*=)", re.IGNORECASE | re.MULTILINE)
_NUMBER = r"[+-]?\d{1,30}(?:\.\d{0,30})?(?:[eE][+-]?\d{1,4})?"


@dataclass
class _Entry:
    properties: dict[str, str] = field(default_factory=dict)
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def is_moea_framework(text: str) -> bool:
    """Whether the text has MOEA Framework's header or snapshots."""
    return "=" in text and bool(_MARK.search(text))


def read_moea_framework(text: str, source: str) -> list[PointSet]:
    """A set for each entry; entries whose NFE grows are snapshots of one run."""
    header, entries = _parse(text, source)
    sets: list[PointSet] = []
    infeasible = 0
    for entry in entries:
        points = _points(entry, header, source)
        infeasible += len(entry.rows) - len(points.f)
        spent = sets[-1].evaluations if sets else None
        if spent is not None and points.evaluations is not None and spent <= points.evaluations:
            earlier = sets.pop()
            points.snapshots = earlier.snapshots
            points.snapshots += [(spent, earlier.f)] if spent < points.evaluations else []
        sets.append(points)
    if infeasible:
        _log.warning(f"{source}: left out {plural(infeasible, 'infeasible row')}.")
    return sets


def _parse(text: str, source: str) -> tuple[dict[str, str], list[_Entry]]:
    header: dict[str, str] = {}
    entries, entry = [], _Entry()
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith(("#", "//")):
            key, equals, value = (part.strip() for part in line.lstrip("#/").partition("="))
            key = key.lower().removeprefix("numberof")
            if line.startswith("//"):
                if entry.rows:
                    raise InputError(f"{source}, line {number}: the entry above has no closing #. Add it.")
                entry.properties[key] = value
            elif entry.rows or entry.properties or (not key and "objectives" in header):
                entries.append(entry)
                entry = _Entry()
            if line.startswith("#") and equals and header.setdefault(key, value) != value:
                raise InputError(f"{source}, line {number}: {shown(line)} contradicts the header. Split the file.")
        elif line:
            entry.rows.append(line.split())
            entry.lines.append(number)
    if not entries:
        raise InputError(f"{source} has no complete entry. If it is whole, end it with a line that holds only #.")
    if entry.rows or entry.properties:
        _log.warning(f"{source}: the last entry has no closing #, so it is incomplete and was left out.")
    return header, entries


def _points(entry: _Entry, header: dict[str, str], source: str) -> PointSet:
    n, m, c = (to_count(header.get(key, "0")) for key in ("variables", "objectives", "constraints"))
    if n is None or c is None or not m:
        raise InputError(
            f"{source} does not say which columns are objectives. "
            "Start it with the lines `# Variables = n` and `# Objectives = m`."
        )
    check_objectives(m, source)
    width = len(entry.rows[0]) if entry.rows else m
    for row, line in zip(entry.rows, entry.lines):
        if len(row) != width or width not in (n + m + c, m + c, m):
            raise InputError(
                f"{source}, line {line} has {plural(len(row), 'value')}, which does not fit the other rows or the "
                f"header's {n} variables, {m} objectives and {c} constraints. Correct the line or the header."
            )
    first = n if width == n + m + c else 0
    values = to_floats([row[first:] for row in entry.rows], entry.lines, source).reshape(-1, width - first)
    feasible = np.ones(len(values), bool)
    for i in range(values.shape[1] - m):
        feasible &= _satisfied(values[:, m + i], header.get(f"constraint.{i + 1}.definition", "Equal(0.0)"), source)
    x = to_floats_if_numeric([row[:first] for row in entry.rows])
    senses = [header.get(f"objective.{i + 1}.definition", "").partition("(")[0].lower() for i in range(m)]
    if odd := [sense for sense in senses if sense and not sense.endswith(("minimize", "maximize"))]:
        raise InputError(f"{source}: the objective {shown(odd[0])} is neither Minimize nor Maximize. Correct it.")
    evaluations = to_count(entry.properties["nfe"]) if "nfe" in entry.properties else None
    if "nfe" in entry.properties and evaluations is None:
        raise InputError(f"{source}: NFE={shown(entry.properties['nfe'])} is not a count of evaluations. Correct it.")
    elapsed = entry.properties.get("elapsedtime", "")
    return PointSet(
        source,
        values[feasible, :m],
        None if x is None else x[feasible],
        problem=header.get("problem", ""),
        maximize=tuple(sense.endswith("maximize") for sense in senses) if any(senses) else None,
        evaluations=evaluations,
        seconds=float(elapsed) if re.fullmatch(_NUMBER, elapsed) else None,
    )


def _satisfied(values: Floats, definition: str, source: str) -> Bools:
    """A definition reads `Kind(threshold,epsilon)` or `Kind(lower,upper,epsilon)`, perhaps with a quoted name."""
    name, _, arguments = re.sub(r'"[^"]*"', "", definition).partition("(")
    kind, numbers = name.rpartition(".")[2].lower(), [float(text) for text in re.findall(_NUMBER, arguments)]
    bounds = 2 if kind in ("between", "outside") else 1
    if len(numbers) >= bounds:
        epsilon = numbers[bounds] if len(numbers) > bounds else 1e-10
        below, above = values < numbers[0] - epsilon, values > numbers[bounds - 1] + epsilon
        tests = {
            "lessthan": below,
            "greaterthan": above,
            "lessthanorequal": ~above,
            "greaterthanorequal": ~below,
            **dict.fromkeys(("equal", "between"), ~(below | above)),
            **dict.fromkeys(("notequal", "outside"), below | above),
        }
        if kind in tests:
            return tests[kind]
    raise InputError(
        f"{source}: the constraint {shown(definition)} is not known, so feasible rows cannot be told from others. "
        "Write the objectives of the feasible rows only."
    )
