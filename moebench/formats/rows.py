"""What a table's rows belong to, and which of them count."""

import logging
import math
import re
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from moebench.errors import InputError
from moebench.formats.column_names import Role, bare_name
from moebench.formats.grid import EXPORT_HEADER, Gap
from moebench.formats.layout import KEYS, Layout, option
from moebench.formats.numbers import Numbers, is_number, to_budget, to_count
from moebench.formats.sets import Decimal, shown
from moebench.names import plain_label, simplify, unguarded

_log = logging.getLogger(__name__)
# The words that mark a row of totals: in a row that lacks a label, in one without a run, and in any.
_TOTALS = re.compile(r"((grand |sub)?totals?|sum|mean|average|avg|median|std(dev)?|stdev|sd|min|max):?", re.IGNORECASE)
_PLAIN_TOTALS = re.compile(r"((grand |sub)?totals?|mean|average|median):?", re.IGNORECASE)
_SUMS = re.compile(r"(grand |sub)?totals?:?", re.IGNORECASE)
_FAILED = re.compile(
    r"(\w+\.)?(fail(ed|ure)?|error|pruned|running|waiting|abandoned|cancell?ed|crashed|invalid|infeasible)",
    re.IGNORECASE,
)
_TRUTH = dict.fromkeys(("true", "t", "yes", "y", "1", "1.0", "1,0", "wahr", "vrai", "feasible"), True)
_TRUTH |= dict.fromkeys(("false", "f", "no", "n", "0", "0.0", "0,0", "falsch", "faux", "infeasible"), False)
_TOTAL_VIOLATION = re.compile(r".*(cv|viol\D*)")
_NEGATIVE_VIOLATIONS = ("constrviolation", "overallconstraintviolation")  # Deb's and jMetal's
INFEASIBLE, FAILED = "infeasible", "of trials that failed or did not finish"


class Key(NamedTuple):
    """What a row belongs to."""

    algorithm: str
    problem: str
    budget: int | None
    run: int | None
    metric: str


def keyed_rows(layout: Layout, decimal: Decimal) -> Iterator[tuple[int, list[str], Gap, Key, bool]]:
    """Each row but those of totals, with its line, the gap before it, its key, and whether it counts."""
    grid, keys, reason = layout.grid, _Keys(layout), _Filter(layout, decimal)
    columns = layout.columns(*KEYS, "setting")
    cells_of_key, known = itemgetter(*columns) if columns else None, dict[object, Key | None]()
    titled = layout.roles[0] == "ignore" and not keys.run
    for line, cells, gap in grid.rows():
        raw = cells_of_key and cells_of_key(cells)
        if raw not in known:
            known[raw] = keys.read(cells, line)
        key = None if titled and _TOTALS.fullmatch(cells[0]) else known[raw]
        if why := "of totals" if key is None else reason.columns and reason(cells, line):
            grid.left_out[why] += 1
        if key is not None:
            yield line, cells, gap, key, not why
    _refuse_spent_evaluations(layout, {key for key in known.values() if key})


def _refuse_spent_evaluations(layout: Layout, keys: set[Key]) -> None:
    """Evaluations that differ from run to run may be what each spent, or needed for a target, and no budget."""
    grid, runs = layout.grid, {key._replace(budget=None) for key in keys}
    cells, budgets = {key[:2] for key in keys}, {key[:3] for key in keys}
    for column in set(layout.columns("budget")) - layout.given:
        if len(runs) == len(keys) and len(budgets) > len(cells) and "budget" not in bare_name(grid.name(column)):
            raise InputError(
                f"{grid.source}: the runs of one algorithm differ in {grid.name(column)}. Pass "
                f"{option(grid, 'ignore', column)} to compare them all the same, {option(grid, 'budget', column)} to "
                f"keep them apart, or {option(grid, 'score', column)} if that is a score."
            )


class _Keys:
    """Reads a key from cells, and refuses two kinds of rows that would share one."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.grid, self.run = layout, layout.grid, layout.columns("run")
        self._spellings, self._told = dict[tuple[Role, str], str](), set[str]()
        self._settings, self._runs = dict[Key, list[str]](), dict[tuple[str, ...], int]()
        self._runs_are_named = (
            len(self.run) > 1
            or not any(
                _run_number(row[i]) is not None or re.fullmatch(r"\d+[.,]\d+", row[i])
                for i in self.run
                for row in self.grid.sample
            )
            or any(re.fullmatch(r"\d{19,}|-\d+", row[i]) for i in self.run for row in self.grid.sample)
        )

    def read(self, cells: list[str], line: int) -> Key | None:
        """None for a row of totals."""
        place, layout = f"{self.grid.source}, line {line}", self.layout
        empty = [i for i in layout.columns(*KEYS) if not cells[i] and layout.roles[i] != "budget"]
        broken = empty or any(_TOTALS.fullmatch(cells[i]) for i in self.run)
        totals = _TOTALS if broken else _SUMS if self.run else _PLAIN_TOTALS
        words = [cells[i] for i in [0, *layout.columns(*KEYS)] if layout.columns(*KEYS)]
        if self.grid.header != EXPORT_HEADER and any(map(totals.fullmatch, words)):
            return None
        if empty:
            raise InputError(
                f"{place}: the {layout.roles[empty[0]]} is missing. Fill it in; or remove the row, if it holds "
                "totals, units or a remark."
            )
        algorithm, problem, metric = (self._label(role, cells) for role in ("algorithm", "problem", "metric"))
        key = Key(algorithm, problem, self._budget(cells, place), self._run(cells, place), metric)
        first = self._settings.setdefault(key, cells)
        for i in layout.columns("setting"):
            if _folded(first[i]) != _folded(cells[i]):
                raise InputError(f"{place}: {self._remedy(i, first[i], cells[i])}")
        return key

    def _label(self, role: Role, cells: list[str]) -> str:
        """Spellings that print alike, or differ in case alone, are one label."""
        parts = [f"{self.grid.name(i)}={cells[i]}" if n else cells[i] for n, i in enumerate(self._in_order(role))]
        label = unguarded(" ".join(parts))
        first = self._spellings.setdefault((role, _folded(label)), label)
        alike = self._spellings.setdefault((role, f" {simplify(label)}"), first)
        if (label != first or label != alike) and label not in self._told:
            self._told.add(label)
            fate = f"the same {role} as {shown(first)}" if label != first else f"another {role} than {shown(alike)}"
            _log.warning(f"{self.grid.source}: {shown(label)} was taken as {fate}.")
        return first

    def _in_order(self, role: Role) -> list[int]:
        return sorted(self.layout.columns(role), key=lambda i: is_number(self.grid.sample[0][i]))

    def _budget(self, cells: list[str], place: str) -> int | None:
        cell = next((cells[i] for i in self.layout.columns("budget")), "") or "0"
        if (budget := to_budget(cell)) is None:
            ignored = option(self.grid, "ignore", self.layout.columns("budget")[0])
            raise InputError(f"{place}: the budget {shown(cell)} is not a whole number. Correct it, or pass {ignored}.")
        return budget or None

    def _run(self, cells: list[str], place: str) -> int | None:
        if not self.run:
            return None
        if self._runs_are_named:
            return self._runs.setdefault(tuple(_folded(cells[i]) for i in self.run), len(self._runs))
        if (number := _run_number(cell := cells[self.run[0]])) is None:
            raise InputError(
                f"{place}: the run {shown(cell)} is not a whole number from 0 up. Correct it; or if the column is "
                "an objective, choose the objectives with --objectives."
            )
        return number

    def _remedy(self, column: int, first: str, other: str) -> str:
        grid, columns = self.grid, self.layout.columns
        roles: list[Role] = ["algorithm", "problem", "run"]
        ways = [
            " ".join(option(grid, role, i) for i in [*columns(role), column]) + f" if it tells {role}s apart"
            for role in roles
        ]
        return (
            f"rows of one run differ in {shown(grid.name(column))}: {shown(first)} and {shown(other)}. Pass "
            f"{option(grid, 'ignore', column)} if they are one set; {option(grid, 'budget', column)} if they are "
            f"stages of the run; {'; '.join(ways)}."
        )


class _Filter:
    """Says why a row does not count."""

    def __init__(self, layout: Layout, decimal: Decimal) -> None:
        self.layout, self.grid, self._numbers = layout, layout.grid, Numbers(layout.grid.source, decimal)
        names = {i: bare_name(self.grid.name(i)) for i in layout.columns("state", "feasible", "violation")}
        totals = [i for i in layout.columns("violation") if _TOTAL_VIOLATION.fullmatch(names[i])]
        # Single constraints have either sign, by the framework; so they count only where nothing sums them up.
        single = set(layout.columns("violation")) - set(totals) - layout.given
        self.columns = [i for i in names if i not in single or not (totals or layout.columns("feasible"))]
        self.columns.sort(key=lambda i: layout.roles[i] != "state")
        self._negative = {i for i in totals if names[i] in _NEGATIVE_VIOLATIONS}
        self._unsigned = set(totals) - self._negative - layout.given
        self._inverted = {i for i, name in names.items() if re.search("in(feas|valid)", name)}

    def __call__(self, cells: list[str], line: int) -> str:
        for i in self.columns:
            cell, role = cells[i], self.layout.roles[i]
            if role == "state" and _FAILED.fullmatch(cell):
                return FAILED
            if role == "feasible":
                if (truth := _TRUTH.get(cell.lower())) is None:
                    raise InputError(
                        f"{self.grid.source}, line {line}: {shown(cell)} does not say whether the row is feasible. "
                        f"Write true or false, or pass {option(self.grid, 'ignore', i)}."
                    )
                if truth == (i in self._inverted):
                    return f"{INFEASIBLE} (by {self.grid.name(i)})"
            if role == "violation" and (side := self._violated_side(i, cell, line)):
                return f"{INFEASIBLE} ({self.grid.name(i)} {side} 0)"
        return ""

    def _violated_side(self, column: int, cell: str, line: int) -> str:
        parts = cell.strip("[]()").split(",") if cell[:1] in ("[", "(") else [cell]  # Optuna keeps a list
        values = self._numbers.parse([part.strip() for part in parts if part.strip() or not cell], line)
        place = f"{self.grid.source}, line {line}: {self.grid.name(column)}"
        if any(map(math.isnan, values)):
            raise InputError(f"{place} has no value. Write 0 if the row is feasible.")
        below = any(value < 0 for value in values)
        if below and column in self._unsigned:
            raise InputError(
                f"{place} is negative. If such rows are feasible, pass "
                f"{option(self.grid, 'violation', column)}; if not, as in Deb's program, name it constr_violation."
            )
        return "above" if any(value > 0 for value in values) else "below" if below and column in self._negative else ""


def _run_number(cell: str) -> int | None:
    return to_count(re.sub(r"(?i)^(run|seed|trial|rep)[ _-]?", "", cell))


def _folded(cell: str) -> str:
    return plain_label(cell).casefold()
