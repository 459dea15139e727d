"""Cells of text become numbers, with a decimal point or a decimal comma."""

import logging
import math
import re
from array import array
from collections.abc import Iterable, Sequence

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.formats.sets import Decimal, shown

_log = logging.getLogger(__name__)
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ \xa0\u202f\u2009'’](?=\d{3}(?!\d))")
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity|na|n/a|null|none|#[\w/]{1,9}[!?]?|∞)", re.IGNORECASE)
_MARKS: dict[Decimal, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}  # decimal, then thousands
_GRAMMARS = {
    decimal: re.compile(rf"[+-]?((\d+|[1-9]\d{{0,2}}([{group}]\d{{3}})+)([{mark}]\d*)?|[{mark}]\d+)([eE][+-]?\d+)?")
    for decimal, (mark, group) in _MARKS.items()
}


class Numbers:
    """Rows of cells, kept as 8 bytes a number. An empty cell is NaN."""

    def __init__(self, source: str, decimal: Decimal = "point") -> None:
        self._source, self._decimal, self._values, self._told = source, decimal, array("d"), False

    def add(self, cells: Sequence[str], line: int) -> None:
        """Append a row."""
        self._values.fromlist(self.parse(cells, line))

    def parse(self, cells: Sequence[str], line: int) -> list[float]:
        """A row's numbers, without keeping them."""
        if self._decimal == "point":
            try:
                return list(map(float, cells))
            except ValueError:
                pass
        return [self._number(cell, line) for cell in cells]

    def array(self, width: int) -> Floats:
        """All that was added."""
        return np.frombuffer(self._values).reshape(-1, width)

    def _number(self, cell: str, line: int) -> float:
        tidy, (mark, group) = _tidy(cell), _MARKS[self._decimal]
        if _GRAMMARS[self._decimal].fullmatch(tidy):
            if group in tidy and mark not in tidy and not self._told:
                self._told = True
                _log.warning(
                    f"{self._source} has decimal {self._decimal}s, so '{group}' marks thousands in {shown(cell)}."
                )
            return float(tidy.replace(group, "").replace(mark, "."))
        if not tidy or _NOT_FINITE.fullmatch(tidy):
            return float(tidy) if "inf" in tidy.lower() and "#" not in tidy else math.nan
        raise InputError(
            f"{self._source}, line {line}: {shown(cell)} is not a number with a decimal {self._decimal}. "
            "Correct it, or choose other columns with --objectives."
        )


class Variables(Numbers):
    """No score needs them, so bit strings and the like are left behind rather than refused."""

    _widths: frozenset[int] = frozenset()

    def add(self, cells: Sequence[str], line: int) -> None:
        try:
            self._widths |= {len(cells)}
            if 0 not in self._widths:
                super().add(cells, line)
        except InputError:
            self._widths |= {0}

    def result(self) -> Floats | None:
        """None unless they are all numbers, in rows of one width."""
        return self.array(max(self._widths)) if len(self._widths) == 1 and 0 not in self._widths else None


def is_number(cell: str) -> bool:
    """Whether the cell stands for a number under either decimal mark, be it only NaN."""
    cell = _tidy(cell)
    return cell[-1:] != "," and any(pattern.fullmatch(cell) for pattern in (*_GRAMMARS.values(), _NOT_FINITE))


def to_count(cell: str) -> int | None:
    """A whole number from 0 up, also as `1.0`, `1,0` or `2.5E4`; None for anything else."""
    if re.fullmatch(r"\d{1,18}", cell):
        return int(cell)
    try:
        value = float(_tidy(cell).replace(",", "."))
    except ValueError:
        return None
    return int(value) if value.is_integer() and 0 <= value < 2**53 else None


def to_budget(cell: str) -> int | None:
    """Like `to_count`, but `25,000` and `25.000` are thousands: no budget has decimals."""
    return to_count(re.sub("[.,]", "", cell) if re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", cell) else cell)


def decimal_mark(cells: Iterable[str], source: str, separator: str) -> Decimal:
    """The first cell that only one mark can explain decides; a cell that contradicts it is refused later."""
    doubtful = ""
    for cell in (_tidy(cell) for cell in cells if "," in cell or "." in cell):
        fitting = [decimal for decimal, grammar in _GRAMMARS.items() if grammar.fullmatch(cell)]
        if len(fitting) == 1:
            return fitting[0]
        if fitting and (separator == ";" or "," in cell):
            doubtful = doubtful or cell
    if doubtful:
        raise InputError(
            f"{source}: the mark in {shown(doubtful)} may be a decimal mark or a thousands mark. "
            "Say which is the decimal mark with --decimal point or --decimal comma, or save more decimal places."
        )
    return "point"


def _tidy(cell: str) -> str:
    return _SPACED_THOUSANDS.sub("", cell).replace("−", "-").lstrip("'")
