"""Grids of points: bare columns (jMetal, moocore, numpy), pandas files, and long tables of many runs."""

import logging
import re
from itertools import pairwise

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.formats.grid import Grid, counts_rows, role_of
from moebench.formats.numbers import is_number, to_count, to_floats, to_floats_if_numeric
from moebench.formats.sets import Hints, PointSet, check_objectives, shown
from moebench.names import lookup, simplify

_log = logging.getLogger(__name__)
_INDEX = re.compile(r"|unnamed\d+|index|id")
_OBJECTIVE = re.compile(r"(f|obj|objective)\d+")
_VARIABLE = re.compile(r"(x|var|variable)\d+")
_BOOKKEEPING = ("seed", "set", "gen", "generation", "iteration", "evaluations", "evals", "nfe", "budget", "rank", "cv")


def read_table(grid: Grid, hints: Hints) -> list[PointSet]:
    """The grid's sets, in the order in which they first appear."""
    if not grid.rows:
        return [PointSet(grid.source, np.empty((0, 0)))]
    variables: list[int] = []
    if hints.columns:
        columns = chosen_columns(hints.columns, grid.header, len(grid.rows[0]), grid.source)
    else:
        columns, variables = _guessed_columns(grid)
    check_objectives(len(columns), grid.source)
    problems = labels(grid, "problem")
    widths = _pad_narrower_problems(grid, columns, problems)
    f = numeric_columns(grid, columns, hints)
    x = to_floats_if_numeric([[row[i] for i in variables] for row in grid.rows]) if variables else None
    if not hints.objectives and f.shape[1] > 2 and len(f) > 3 and f[0, 0] in (0, 1) and (np.diff(f[:, 0]) == 1).all():
        rest = ",".join(str(i + 1) for i in columns[1:])
        _log.warning(
            f"{grid.source}: column {columns[0] + 1} counts the rows, but was taken as an objective. "
            f"If it is an index, pass --objectives {rest}."
        )
    if all(grid.column(role) is None for role in ("algorithm", "problem", "run")):
        bounds = [0, *grid.breaks, len(f)]
        return [PointSet(grid.source, f[a:b], None if x is None else x[a:b]) for a, b in pairwise(bounds)]
    groups: dict[tuple[str, str, int | None, int], list[int]] = {}
    blocks = np.searchsorted(grid.breaks, np.arange(len(f)), side="right").tolist()
    for row, key in enumerate(zip(labels(grid, "algorithm"), problems, run_numbers(grid), blocks)):
        groups.setdefault(key, []).append(row)
    return [
        PointSet(grid.source, f[rows, : widths.get(key[1])], None if x is None else x[rows], *key[:3])
        for key, rows in groups.items()
    ]


def numeric_columns(grid: Grid, columns: list[int], hints: Hints, *, allow_infinite: bool = False) -> Floats:
    """Some columns as numbers."""
    rows = grid.rows if columns == list(range(len(grid.rows[0]))) else [[row[i] for i in columns] for row in grid.rows]
    semicolons = grid.separator == ";"
    return to_floats(rows, grid.lines, grid.source, hints.decimal, semicolons=semicolons, allow_infinite=allow_infinite)


def chosen_columns(wanted: tuple[str, ...], header: list[str], width: int, source: str) -> list[int]:
    """The places of the columns that --objectives gives by number, from 1, or by name."""
    columns = []
    for name in wanted:
        number = to_count(name)
        if number is None:
            name = lookup(name, header, f"column of {source}:")
            if header.count(name) > 1:
                raise InputError(f"{source} has several columns named {shown(name)}. Give --objectives their numbers.")
            number = header.index(name) + 1
        if not 1 <= number <= width:
            raise InputError(f"{source} has the columns 1 to {width}, but --objectives asks for column {number}.")
        columns.append(number - 1)
    if len(set(columns)) < len(columns):
        raise InputError("--objectives names a column twice. Name each once.")
    return columns


def labels(grid: Grid, role: str) -> list[str]:
    """Each row's algorithm or problem; empty if there is no such column. Letter case does not count."""
    if (column := grid.column(role)) is None:
        return [""] * len(grid.rows)
    cells = [row[column] for row in grid.rows]
    if "" in cells:
        raise InputError(f"{grid.source}, line {grid.lines[cells.index('')]}: the {role} is missing. Fill it in.")
    spellings: dict[str, str] = {}
    for cell in dict.fromkeys(cells):
        if (first := spellings.setdefault(cell.casefold(), cell)) != cell:
            _log.warning(f"{grid.source}: {shown(cell)} was taken as the same {role} as {shown(first)}.")
    return [spellings[cell.casefold()] for cell in cells]


def run_numbers(grid: Grid) -> list[int | None]:
    """Each row's run; None if there is no such column."""
    if (column := grid.column("run")) is None:
        return [None] * len(grid.rows)
    cells = [row[column] for row in grid.rows]
    numbers = {cell: to_count(re.sub(r"(?i)^run[ _-]?", "", cell)) for cell in dict.fromkeys(cells)}
    for cell, number in numbers.items():
        if number is None:
            raise InputError(
                f"{grid.source}, line {grid.lines[cells.index(cell)]}: the run {shown(cell)} is not a whole number "
                "from 0 up. Correct it."
            )
    return [numbers[cell] for cell in cells]


def _pad_narrower_problems(grid: Grid, columns: list[int], problems: list[str]) -> dict[str, int]:
    """Each problem's number of objectives. The last columns, if all its rows leave them empty, get a filler."""
    if grid.column("problem") is None:
        return {}
    widths = dict.fromkeys(problems, 2)
    for row, problem in zip(grid.rows, problems):
        widths[problem] = max([widths[problem], *(n for n, i in enumerate(columns, 1) if row[i])])
    for row, problem in zip(grid.rows, problems):
        for i in columns[widths[problem] :]:
            row[i] = "0"
    return widths


def _guessed_columns(grid: Grid) -> tuple[list[int], list[int]]:
    """The columns of the objectives and of the variables."""
    filled = [i for i in range(len(grid.rows[0])) if any(row[i] for row in grid.rows)]
    if not grid.header:
        return filled, []
    names = {i: simplify(grid.header[i]) for i in range(len(grid.header)) if not role_of(grid.header[i])}
    unnamed = [i for i in filled[1:] if names.get(i) == "" and not counts_rows(grid, i)]
    names = {i: name for i, name in names.items() if i in unnamed or not _INDEX.fullmatch(name)}
    for i in [i for i in names if not _OBJECTIVE.fullmatch(names[i])]:
        if not any(re.search(r"\d", row[i]) or is_number(row[i]) for row in grid.rows):
            _log.warning(f"{grid.source}: the column {shown(grid.header[i])} holds no numbers, and was left out.")
            del names[i]
    objectives = [i for i, name in names.items() if _OBJECTIVE.fullmatch(name)]
    variables = [i for i, name in names.items() if _VARIABLE.fullmatch(name)] if objectives else []
    others = [i for i in names if i not in objectives and i not in variables]
    doubtful = others if len(objectives) > 1 else [i for i in others if names[i] in _BOOKKEEPING or not names[i]]
    if doubtful:
        likely = ",".join(str(i + 1) for i in names if i not in doubtful and i not in variables)
        raise InputError(
            f"{grid.source}: column {doubtful[0] + 1}, {shown(grid.header[doubtful[0]])}, may or may not be an "
            f"objective. Choose the objectives' columns, as in --objectives {likely or '1,2'}. "
            "If it tells runs apart, name it `run`."
        )
    if len(objectives) > 1:  # f2, f1 are put in order
        return sorted(objectives, key=lambda i: re.sub(r"\D", "", names[i]).zfill(9)), variables
    return sorted(objectives + others), variables
