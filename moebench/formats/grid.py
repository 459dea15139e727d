"""Text becomes a grid of cells: its separator, title, header and breaks are found here."""

import csv
import logging
import re
from collections import Counter
from dataclasses import dataclass

from moebench.errors import InputError
from moebench.formats.numbers import is_number
from moebench.formats.sets import shown
from moebench.names import simplify

_log = logging.getLogger(__name__)
_SEPARATORS = (";", "\t", ",", " ")
_SAMPLE = 20
_ROLES = {
    "algorithm": ("algorithm", "algorithmname", "algo", "alg", "method"),
    "problem": ("problem", "problemname", "instance"),
    "run": ("run", "runid", "executionid"),
    "metric": ("metric", "indicator", "indicatorname"),
}


@dataclass
class Grid:
    """Rows of one width, each with its line number. `breaks` are the rows that start a new set."""

    source: str
    separator: str
    header: list[str]
    rows: list[list[str]]
    lines: list[int]
    breaks: list[int]

    def column(self, role: str) -> int | None:
        """Where the algorithm, problem, run or metric column is."""
        found = [i for i, name in enumerate(self.header) if role_of(name) == role]
        if len(found) > 1:
            raise InputError(f"{self.source} has {len(found)} {role} columns. Keep one.")
        return found[0] if found else None


def role_of(name: str) -> str | None:
    """What a column of this name says about its rows, if it is no value."""
    simple = simplify(name)
    return next((role for role, names in _ROLES.items() if simple in names), None)


def read_grid(text: str, source: str, header: bool | None = None, *, one_set: bool = False) -> Grid:
    """The table in `text`. `header` says whether a first row of numbers names the columns."""
    lines = text.split("\n")
    numbers = [n for n, line in enumerate(lines, 1) if line.strip(' \t,;"\xa0') and not _is_comment(line)]
    if not numbers:
        return Grid(source, " ", [], [], [], [])
    sample = [lines[n - 1][:10_000] for n in numbers[:: -max(len(numbers) // _SAMPLE, 1)]]
    separator = max(_SEPARATORS, key=lambda candidate: _fit(sample, candidate))
    rows = [split(lines[n - 1], separator) for n in numbers]
    start, names = _top(rows, numbers, source, separator, header)
    if not names and numbers[start] > 1:
        names = _commented_header(lines[numbers[start] - 2], separator, len(rows[start]))
    body = [i for i in range(start, len(rows)) if rows[i] != names] if rows.count(names) > 1 and not header else None
    rows, numbers = ([rows[i] for i in body], [numbers[i] for i in body]) if body else (rows[start:], numbers[start:])
    grid = Grid(source, separator, names, rows, numbers, [])
    _square(grid)
    if grid.header and role_of(grid.header[0]) in ("algorithm", "problem"):
        _refuse_hidden_rows(grid, lines)
    if grid.column("run") is None and not one_set:
        grid.breaks = _breaks(grid, lines)
    return grid


def split(line: str, separator: str) -> list[str]:
    """A line's trimmed cells, without the empty ones at its end."""
    if '"' in line:
        try:
            cells = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:  # a cell past the module's size limit, which is no number anyway
            cells = [line]
    elif separator == " ":
        return line.split()
    else:
        cells = line.split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def counts_rows(grid: Grid, column: int) -> bool:
    """Whether the column numbers the rows, from 0 or from 1."""
    return any(all(row[column] == str(i) for i, row in enumerate(grid.rows, start)) for start in (0, 1))


def _is_comment(line: str) -> bool:
    """Spreadsheets write failed cells as #N/A or #DIV/0!, and those rows must not vanish."""
    return "#" in line and bool(re.match(r'\s*"?#(?!N/A|NV\b|[A-Z/0]+[!?])', line))


def _fit(sample: list[str], separator: str) -> tuple[int, int]:
    """How many lines the separator cuts into two or more numbers, and how few other cells it leaves."""
    rows = [split(line.lstrip(separator), separator) for line in sample]
    flags = [[is_number(cell) and (separator == ";" or " " not in cell) for cell in row] for row in rows]
    fitting = [row for row in flags if sum(row) > 1]
    if not fitting:
        return 0, sum(separator in line.strip() for line in sample)
    return len(fitting), -sum(row.count(False) for row in fitting)


def _top(
    rows: list[list[str]], lines: list[int], source: str, separator: str, header: bool | None
) -> tuple[int, list[str]]:
    """The first row of data, and the header above it. Whatever comes before them is a title."""
    width = Counter(map(len, rows[: -_SAMPLE - 1 : -1])).most_common(1)[0][0]

    def below_titles(count: int) -> int:
        for title, line in zip(rows[:count], lines):
            _check_title(title, f"{source}, line {line}", separator, width)
        return count

    for start, row in enumerate(rows[:1000]):
        numeric = [cell for cell in row if is_number(cell)]
        counting = len(numeric) > 1 and numeric == [str(i) for i in range(len(numeric))]  # as pandas names columns
        follows = start + 1 < len(rows)
        names_keys = len(row) >= max(width, 3) and any(map(role_of, row)) and (counting or not numeric)
        if follows and (names_keys or (counting and row[0] in ("", "Unnamed: 0") and rows[start + 1][0])):
            return below_titles(start) + 1, row
        if numeric and (len(numeric) == len(row) or (len(numeric) > 1 and len(row) == width)):
            above = rows[start - 1] if start else []
            fits = separator != " " or len(row) - 1 <= len(above) <= width  # spaces also cut up a title
            if len(above) > 1 and fits and (header or not any(map(is_number, above))):
                return below_titles(start - 1) + 1, above
            below_titles(start)
            if header and follows:
                return start + 1, row
            if counting and len(numeric) == len(row) and follows and header is None:
                _log.warning(
                    f"{source}, line {lines[start]}: {', '.join(row)} was taken as a point. If it is the header "
                    "that pandas writes, delete the line, or pass --header (not for a reference front). "
                    "If it is a point, write 0.0 for 0, or pass --no-header."
                )
            return start, []
    raise InputError(
        f"{source} holds no rows of numbers; line {lines[-1]} reads {shown(' '.join(rows[-1]))}. "
        "Write a point a line, with commas, semicolons, tabs or spaces between its values."
    )


def _check_title(row: list[str], place: str, separator: str, width: int) -> None:
    """A damaged first point must not pass for a title. Only spaces cut a title such as `Run 3` into cells."""
    text, numbers = shown(separator.join(row)), [cell for cell in row if is_number(cell)]
    all_start_as_numbers = all(re.fullmatch(r"([+-]?[.,]?\d\S*)?", cell) for cell in row)
    if all_start_as_numbers or (len(row) == width and any(separator != " " or not n.isdigit() for n in numbers)):
        raise InputError(
            f"{place}: {text} is not a point. Correct it; or start it with # if it is a title, "
            "or pass --header if it names the columns."
        )
    if numbers:
        _log.warning(f"{place}: {text} was taken as a title.")


def _commented_header(line: str, separator: str, width: int) -> list[str]:
    """numpy's savetxt writes its header after a #. Prose such as `# my first run` names no run column."""
    names = split(line.lstrip("# "), separator) if _is_comment(line) else []
    prose = any(map(role_of, names)) and not role_of(names[0])
    return names if len(names) == width and not prose and not any(map(is_number, names)) else []


def _square(grid: Grid) -> None:
    """Give every row one width, or name the line that differs."""
    widths = Counter(map(len, grid.rows))
    width = widths.most_common(1)[0][0]
    if 0 < len(grid.header) < width:
        if len(grid.header) == width - 1 and counts_rows(grid, 0):  # R gives its row names no heading
            grid.header = ["", *grid.header]
        else:
            grid.header = [] if grid.separator == " " else grid.header + [""] * (width - len(grid.header))
    width = len(grid.header) or width
    for row, line in zip(grid.rows, grid.lines) if set(widths) != {width} else ():
        if len(row) > width or (len(row) < width and (grid.separator == " " or not grid.header)):
            raise InputError(
                f"{grid.source}, line {line} has {len(row)} value{'s' * (len(row) != 1)}, where {width} are expected: "
                f"{shown(grid.separator.join(row))}. Correct or remove the line."
            )
        row += [""] * (width - len(row))


def _refuse_hidden_rows(grid: Grid, lines: list[str]) -> None:
    """A label that starts with # makes its row look like a comment."""
    for number, line in enumerate(lines, 1):
        if _is_comment(line) and len(row := split(line, grid.separator)) == len(grid.header) and is_number(row[-1]):
            raise InputError(
                f"{grid.source}, line {number} may be a comment or a row of {shown(row[0])}. Remove the line, or its #."
            )


def _breaks(grid: Grid, lines: list[str]) -> list[int]:
    """A # line ends a set. So does a blank one between bare columns; in a spreadsheet's file it is an empty row."""
    breaks, ignored = [], []
    gaps = {i: lines[a : b - 1] for i, (a, b) in enumerate(zip(grid.lines, grid.lines[1:]), 1) if b > a + 1}
    double_spaced = len(gaps) == len(grid.rows) - 1 > 1  # Python's csv module does this on Windows
    for row, between in gaps.items():
        blank = grid.separator in " \t" and not any(grid.separator == "\t" and "\t" in line for line in between)
        if any(map(_is_comment, between)) or (blank and not double_spaced):
            breaks.append(row)
        else:
            ignored.append(grid.lines[row - 1] + 1)
    if ignored:
        _log.warning(
            f"{grid.source}: lines without values were skipped (the first is line {ignored[0]}). "
            "To end a set there, write # on the line, or add a `run` column."
        )
    if unmarked := [row for row in breaks if not any(map(_is_comment, gaps[row]))]:
        _log.warning(
            f"{grid.source} has {len(breaks) + 1:,} sets, since blank lines end a set (the first is line "
            f"{grid.lines[unmarked[0] - 1] + 1}). If it is one set, remove them."
        )
    return breaks
