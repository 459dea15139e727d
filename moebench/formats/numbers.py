"""Cells of text become numbers, with a decimal point or a decimal comma."""

import logging
import math
import re
from collections.abc import Sequence

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.formats.sets import Decimal, shown

_log = logging.getLogger(__name__)
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[\xa0\u202f\u2009'’](?=\d{3}(?!\d))")
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity|na|n/a|null|none|#[\w/]{1,9}[!?]?|∞)", re.IGNORECASE)
_MARKS: dict[Decimal, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}  # decimal, then thousands
_GRAMMARS = {
    decimal: re.compile(rf"[+-]?((\d+|[1-9]\d{{0,2}}([{group}]\d{{3}})+)([{mark}]\d*)?|[{mark}]\d+)([eE][+-]?\d+)?")
    for decimal, (mark, group) in _MARKS.items()
}


def is_number(cell: str) -> bool:
    """Whether the cell stands for a number under either decimal mark, be it only NaN."""
    cell = _tidy(cell.replace(" ", "\xa0"))
    return cell[-1:] != "," and any(pattern.fullmatch(cell) for pattern in (*_GRAMMARS.values(), _NOT_FINITE))


def to_floats(
    rows: Sequence[Sequence[str]],
    lines: Sequence[int],
    source: str,
    decimal: Decimal | None = "point",
    *,
    semicolons: bool = False,
    allow_infinite: bool = False,
) -> Floats:
    """Rows of one width as an array. Without `decimal`, the cells must show which mark they use."""
    width = len(rows[0]) if rows else 0
    cells = [cell for row in rows for cell in row]

    def place(index: int) -> str:
        return f"{source}, line {lines[index // width]} (row {index // width + 1})"

    values = None if decimal == "comma" or (semicolons and not decimal) else _plain(cells)
    if values is None:
        tidy = [_tidy(cell.replace(" ", "\xa0") if semicolons else cell) for cell in cells]
        decimal = decimal or _decimal_mark(tidy, source, semicolons)
        mark, group = _MARKS[decimal]
        values = np.full(len(cells), np.nan)
        for index, cell in enumerate(tidy):
            if _GRAMMARS[decimal].fullmatch(cell):
                values[index] = float(cell.replace(group, "").replace(mark, "."))
            elif cell.lower().lstrip("+-") in ("inf", "infinity"):
                values[index] = float(cell) if is_number(cell) else np.nan
            elif not cell:
                raise InputError(f"{place(index)}: a value is missing. Fill it in, or remove the row.")
            elif not _NOT_FINITE.fullmatch(cell):
                raise InputError(
                    f"{place(index)}: {shown(cells[index])} is not a number with a decimal {decimal}. "
                    "Correct it, or choose other columns with --objectives."
                )
        if grouped := next((cell for cell in tidy if group in cell and mark not in cell), None):
            _log.warning(f"{source} has decimal {decimal}s, so '{group}' marks thousands in {shown(grouped)}.")
    if (bad := np.isnan(values) if allow_infinite else ~np.isfinite(values)).any():
        index = int(bad.argmax())
        raise InputError(f"{place(index)}: {shown(cells[index])} is NaN or infinite. Remove or correct the row.")
    return values.reshape(len(rows), width)


def to_floats_if_numeric(rows: Sequence[Sequence[str]]) -> Floats | None:
    """Decision variables, which are kept only if they are plain numbers in rows of one width."""
    values = _plain([cell for row in rows for cell in row]) if len(set(map(len, rows))) == 1 else None
    return None if values is None or not values.size else values.reshape(len(rows), -1)


def to_count(cell: str) -> int | None:
    """A whole number from 0 up, also as `1.0`, `1,0` or `2.5E4`; None for anything else."""
    if re.fullmatch(r"\d{1,18}", cell):
        return int(cell)
    values = _plain([cell.replace(",", ".")])
    value = math.nan if values is None else float(values[0])
    return int(value) if value.is_integer() and 0 <= value < 2**53 else None


def _plain(cells: list[str]) -> Floats | None:
    try:
        return np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        return None


def _tidy(cell: str) -> str:
    return cell if cell.isascii() and "'" not in cell else _SPACED_THOUSANDS.sub("", cell).replace("−", "-").lstrip("'")


def _decimal_mark(cells: list[str], source: str, semicolons: bool) -> Decimal:
    """The first cell that only one mark can explain decides; a cell that contradicts it is refused later."""
    doubtful = []
    for cell in cells:
        if "," in cell or "." in cell:
            fitting = [decimal for decimal, grammar in _GRAMMARS.items() if grammar.fullmatch(cell)]
            if len(fitting) == 1:
                return fitting[0]
            if fitting and (semicolons or "," in cell):
                doubtful.append(cell)
    if doubtful:
        raise InputError(
            f"{source}: the mark in {shown(doubtful[0])} may be a decimal mark or a thousands mark. "
            "Say which is the decimal mark with --decimal point or --decimal comma, or save more decimal places."
        )
    return "point"
