"""A grid becomes sets of points, or scores: bare columns, data frames, and long tables of many runs."""

import logging
from array import array
from itertools import islice
from operator import itemgetter

import numpy as np

from moebench.arrays import Bools
from moebench.errors import InputError
from moebench.formats.column_names import bare_name, role_of
from moebench.formats.file import File
from moebench.formats.grid import Gap, Grid, counts_rows, text_grid
from moebench.formats.layout import Layout, lay_out, option
from moebench.formats.numbers import Numbers, Variables, decimal_mark
from moebench.formats.rows import Key, keyed_rows
from moebench.formats.sets import Decimal, Hints, PointSet, Reading, Summary, check_objectives
from moebench.formats.summaries import read_summary

_log = logging.getLogger(__name__)


def recognises(file: File) -> bool:
    """Any file that no other format takes."""
    return True


def read(file: File, hints: Hints) -> list[PointSet] | list[Summary]:
    """The sets or the scores in delimited text."""
    table = read_table(text_grid(file.text, hints.header), hints)
    return [table] if isinstance(table, Summary) else table


def read_table(grid: Grid, hints: Hints) -> list[PointSet] | Summary:
    """The grid's sets, in the order in which they first appear; or its scores."""
    if not grid.sample:
        return [PointSet(grid.source, np.empty((0, 0)), reading=Reading(grid.source, grid.form, "no rows"))]
    layout, objectives = lay_out(grid, hints)
    measured = objectives or layout.columns("score", "value")
    cells = (row[i] for _, row, _ in grid.rows() for i in measured + layout.columns("violation"))
    decimal = hints.decimal or decimal_mark(cells, grid.source, grid.separator)
    if measured and not objectives:
        return read_summary(layout, decimal)
    _check_objectives(layout, [i for i in objectives if grid.header or any(row[i] for row in grid.sample)], hints)
    return _read_points(layout, objectives, decimal, hints)


def _check_objectives(layout: Layout, objectives: list[int], hints: Hints) -> None:
    grid = layout.grid
    if len(objectives) < 2 and len(grid.header) > 1:
        advice = f"{option(grid, 'score', objectives[0])} if that is a score, or " if objectives else ""
        raise InputError(
            f"{grid.source} was read as {layout.describe(objectives, 'objective')}; but at least two are needed. "
            f"Pass {advice}--objectives with their columns."
        )
    check_objectives(len(objectives), grid.source)
    first = [row[objectives[0]].removesuffix(".0") for row in grid.sample]
    if not hints.objectives and len(objectives) > 2 and len(first) > 3 and counts_rows(first):
        _log.warning(
            f"{grid.source}: column {objectives[0] + 1} counts the rows, but was taken as an objective. "
            f"If it is an index, pass --objectives {','.join(str(i + 1) for i in objectives[1:])}."
        )


def _read_points(layout: Layout, objectives: list[int], decimal: Decimal, hints: Hints) -> list[PointSet]:
    grid, variables, cells_of = layout.grid, layout.columns("variable"), itemgetter(*objectives)
    parser, found = Numbers(grid.source, decimal), dict[tuple[int, Key], tuple["array[float]", Variables]]()
    blocks = _Blocks(grid, ends_sets=not (hints.one_set or layout.columns("run")))
    for line, cells, gap, key, counts in keyed_rows(layout, decimal):
        if gap and blocks.ends(gap, line) and gap == Gap.GENERATION:
            grid.left_out["of earlier generations"] += sum(len(f) for f, _ in found.values()) // len(objectives)
            found.clear()
        if (held := found.get((blocks.count, key))) is None:
            held = found[blocks.count, key] = array("d"), Variables(grid.source, decimal)
        if counts:
            held[0].fromlist(parser.parse(cells_of(cells), line))
            if variables:
                held[1].add([cells[i] for i in variables], line)
    blocks.warn()
    if not found:
        raise InputError(f"{grid.source} has only rows of totals. Write a point a line.")
    reading = Reading(grid.source, grid.form, "", grid.left_out.copy())
    sets = [
        PointSet(
            grid.source,
            np.frombuffer(f).reshape(-1, len(objectives)),
            x.result(),
            k.algorithm,
            k.problem,
            k.run,
            k.budget,
            reading=reading,
        )
        for (_, k), (f, x) in found.items()
    ]
    _refuse_counters(layout, sets)
    single = len(sets) > 1 and layout.columns("algorithm") and all(len(points.f) == 1 for points in sets)
    if single and not hints.objectives and role_of(grid.name(objectives[0]))[0] != "objective":
        _log.warning(
            f"Warning: each run in {grid.source} has one row, which was taken as a point. If those are scores, "
            f"import the file with {' '.join(option(grid, 'score', i) for i in objectives)}."
        )
    taken = _trim(layout, objectives, sets, decimal)
    reading.columns, reading.objectives = layout.describe(taken, "objective"), tuple(map(grid.name, taken))
    return sets


class _Blocks:
    """A comment ends a set. So does a blank line between bare columns; in a spreadsheet's file it is an empty row."""

    def __init__(self, grid: Grid, *, ends_sets: bool) -> None:
        self.count, self._source, self._ends_sets, self._first = 0, grid.source, ends_sets, dict[Gap, int]()
        gaps = [gap for *_, gap in islice(grid.rows(), 1, len(grid.sample))]
        # Python's csv module leaves a blank line after every row on Windows.
        self._least = Gap.COMMENT if len(gaps) > 1 and all(gaps) else Gap.BLANK_LINE

    def ends(self, gap: Gap, line: int) -> bool:
        """Whether a new set starts at `line`."""
        ends = self._ends_sets and gap >= self._least
        self.count += ends
        if self._ends_sets:
            self._first.setdefault(gap if ends else Gap.EMPTY_ROW, line)
        return ends

    def warn(self) -> None:
        """Say how the gaps that may mean either were taken."""
        if line := self._first.get(Gap.EMPTY_ROW):
            _log.warning(
                f"{self._source}: lines without values were skipped (the first is above line {line}). "
                "To end a set there, write # on the line, or add a `run` column."
            )
        if line := self._first.get(Gap.BLANK_LINE):
            _log.warning(
                f"{self._source} has {self.count + 1:,} sets, since blank lines end a set (the first is above line "
                f"{line}). If it is one set, remove them."
            )


def _refuse_counters(layout: Layout, sets: list[PointSet]) -> None:
    """A column of trials or evaluations that differs in every row may just count the points of one set."""
    grid = layout.grid
    if max(len(points.f) for points in sets) > 1 or len(sets) == 1:
        return
    runs = {(points.algorithm, points.problem, points.run) for points in sets}
    counters = layout.columns("budget") if len(runs) < len(sets) else []
    if not layout.columns("algorithm"):
        counters += [i for i in layout.columns("run") if bare_name(grid.name(i)).startswith("trial")]
    for column in (i for i in counters if i not in layout.given):
        raise InputError(
            f"{grid.source}: each row has its own {grid.name(column)}. If the rows form sets without that column, pass "
            f"{option(grid, 'ignore', column)}; if each is a set of one point, "
            f"{option(grid, layout.roles[column], column)}."
        )


def _trim(layout: Layout, objectives: list[int], sets: list[PointSet], decimal: Decimal) -> list[int]:
    """Drop the columns that all of a problem's rows leave empty, and return those that some problem uses."""
    filled = {points.problem: np.zeros(len(objectives), bool) for points in sets}
    for points in sets:
        filled[points.problem] |= ~np.isnan(points.f).all(axis=0)
    anywhere = np.any(list(filled.values()), axis=0) | (not any(len(points.f) for points in sets))
    for problem, kept in filled.items():
        # Only the last objectives may be absent, and only where problems differ.
        used = np.flatnonzero(kept if kept.any() else anywhere)
        filled[problem] = anywhere & (np.arange(len(kept)) <= max(used, default=0))
        if filled[problem].sum() < 2:
            filled[problem] = anywhere if anywhere.sum() > 1 else np.ones(len(kept), bool)
    whole = all(kept.all() for kept in filled.values())
    if not whole or not all(np.isfinite(points.f).all() for points in sets):
        _refuse_gaps(layout, objectives, filled, decimal)
    for points in [] if whole else sets:
        points.f = points.f[:, filled[points.problem]]
    return [column for column, used in zip(objectives, anywhere) if used]


def _refuse_gaps(layout: Layout, objectives: list[int], filled: dict[str, Bools], decimal: Decimal) -> None:
    grid, numbers = layout.grid, Numbers(layout.grid.source, decimal)
    for row, (line, cells, _, key, counts) in enumerate(keyed_rows(layout, decimal), 1):
        for column, needed in zip(objectives, filled.get(key.problem, ())) if counts else ():
            cell = cells[column]
            if needed and not cell:
                raise InputError(
                    f"{grid.source}, line {line} (row {row}): a value is missing. Fill it in, or remove the row."
                )
            if cell and (needed or not key.problem) and not np.isfinite(numbers.parse([cell], line)[0]):
                raise InputError(
                    f"{grid.source}, line {line} (row {row}): {cell!r} is NaN or infinite. Remove or correct the row."
                )
