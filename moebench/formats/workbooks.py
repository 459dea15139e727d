"""Excel's .xlsx workbooks: each sheet is a table."""

import re
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

from moebench.errors import InputError
from moebench.formats.grid import Grid, NoTable, Record, trimmed, with_header
from moebench.formats.numbers import to_count
from moebench.formats.sets import Hints, PointSet, Summary
from moebench.formats.tables import read_table
from moebench.formats.unpacking import Source


def read_workbook(file: Source, hints: Hints) -> list[PointSet | Summary]:
    """The sets or scores of every sheet that has rows of numbers."""
    import openpyxl

    source, grids = file.name, {}
    try:
        with file.open() as stream, warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False).worksheets:
                grid = Grid(f"{source} [{sheet.title}]", "a workbook", ",", partial(_records, sheet))
                try:
                    grids[sheet.title] = with_header(grid, hints.header)
                except NoTable:
                    continue
            tables = {title: read_table(grid, hints) for title, grid in grids.items() if grid.sample}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl and zipfile raise a dozen kinds on damaged bytes
        raise InputError(f"{source} is damaged ({type(error).__name__}). Save it again, as .xlsx or CSV.") from None
    if not tables:
        raise InputError(
            f"{source} has no sheet with rows of numbers. If its cells are formulas, save it in Excel first."
        )
    for title, table in tables.items() if len(tables) > 1 else ():
        _label(table, title)
    return [item for table in tables.values() for item in ([table] if isinstance(table, Summary) else table)]


def _records(sheet: Any) -> Iterator[Record]:
    sheet.reset_dimensions()  # some programs declare a wrong size
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = trimmed(map(_text, row))
        yield number, cells, cells[0] if cells and re.match(r"[#%](\s|$)", cells[0]) else ""


def _text(value: Any) -> str:
    if isinstance(value, float):  # a last 0, so that 1.234 cannot pass for thousands
        return str(int(value)) if value.is_integer() else re.sub(r"(?<=\.\d{3})$", "0", repr(value))
    return "" if value is None else str(value)


def _label(table: list[PointSet] | Summary, title: str) -> None:
    """One of several sheets is named for what its columns do not say: the run, the algorithm or the problem."""
    if isinstance(table, Summary):
        table.values = {
            place._replace(
                algorithm=place.algorithm or title, problem=place.problem or (place.algorithm and title)
            ): scores
            for place, scores in table.values.items()
        }
        return
    run = to_count(re.sub(r"(?i)^(run|seed|sheet)[ _-]?", "", title))
    for points in table:
        if run is not None and points.run is None and len(table) == 1:
            points.run = run
        elif points.algorithm:
            points.problem = points.problem or title
        else:
            points.algorithm = title
