"""The one place that decides what each column of a table is. Names that allow two readings are refused."""

import re
import shlex
from dataclasses import dataclass
from typing import cast

from moebench.errors import InputError
from moebench.formats.column_names import Role, bare_name, metric_of, role_of
from moebench.formats.grid import Grid, counts_rows
from moebench.formats.numbers import is_number, to_count
from moebench.formats.sets import Hints, shown
from moebench.names import lookup, plural, some

KEYS: tuple[Role, ...] = ("algorithm", "problem", "budget", "run", "metric")
_NO_MEASUREMENT = re.compile(r"\D*|[^\W\d][\w-]*|\d{4}-\d\d-\d\d.*|.*\d:\d\d.*")  # words, names, dates and times


@dataclass(frozen=True)
class Layout:
    """Each column's role. Only a table of scores has the roles `score`, `metric` and `value`."""

    grid: Grid
    roles: list[Role]
    given: frozenset[int]

    def columns(self, *roles: Role) -> list[int]:
        """The columns with any of these roles."""
        return [i for i, role in enumerate(self.roles) if role in roles]

    def describe(self, taken: list[int], noun: str) -> str:
        """What the columns were taken for: `taken` as objectives or scores."""
        grid = self.grid
        rest = [i for i in self.columns("ignore", "setting") if any(row[i] for row in grid.sample)]
        names = some(map(grid.name, taken), 12)
        parts = [f"{plural(len(taken), noun)} ({names if grid.header else f'no header: columns {names}'})"]
        parts += [f"{role} from {some(map(grid.name, found))}" for role in KEYS if (found := self.columns(role))]
        if found := self.columns("variable"):
            parts.append(f"{plural(len(found), 'variable')} ({some(map(grid.name, found), 3)})")
        if found := self.columns("state", "feasible", "violation"):
            parts.append(f"rows judged by {some(map(grid.name, found), 3)}")
        return "; ".join([*parts, f"not used: {some(map(grid.name, rest))}"] if rest else parts)


def lay_out(grid: Grid, hints: Hints) -> tuple[Layout, list[int]]:
    """The columns' roles, and the objectives in order; there are none in a table of scores."""
    chosen = chosen_columns(hints.columns, grid.header, grid.width, grid.source)
    given: dict[int, Role] = dict.fromkeys(chosen, "objective")
    for typed, name in hints.roles:
        (column,) = chosen_columns((name,), grid.header, grid.width, grid.source)
        role = cast(Role, typed)
        if given.setdefault(column, role) != role:
            raise InputError(f"{grid.source}: the column {shown(name)} is given two roles. Keep one.")
    roles = [given.get(i) or _named_role(grid, i) for i in range(grid.width)]
    layout = Layout(grid, roles, frozenset(given))
    for role in ("objective", *KEYS):  # the user's choice stands in place of the names; else the surest name does
        found = sorted((i for i in layout.columns(role) if i not in given), key=lambda i: role_of(grid.header[i]))
        if role in given.values():
            _assign(layout, found, "ignore")
        elif role != "objective":
            _assign(layout, found[1:], "setting")
    objectives = chosen or ([] if _take_scores(layout) else _objectives(layout, hints))
    if objectives:
        _assign(layout, layout.columns("score", "metric", "value"), "ignore")
    # Where no column names the runs of scores, or the algorithm of runs, an unknown one may tell things apart.
    if not layout.columns("algorithm") if layout.columns("run") else not objectives:
        _assign(layout, layout.columns("words") + ([] if objectives else layout.columns("free")), "setting")
    _assign(layout, layout.columns("free", "maybe", "rival", "words"), "ignore")
    _assign(layout, layout.columns("size"), "setting")
    _assign(layout, objectives, "objective")
    return layout, objectives


def chosen_columns(wanted: tuple[str, ...], header: list[str], width: int, source: str) -> list[int]:
    """The places of the columns that an option gives by number, from 1, or by name."""
    columns = []
    for name in wanted:
        number = to_count(name)
        if number is None:
            name = lookup(name, header, f"column of {source}:")
            if header.count(name) > 1:
                raise InputError(f"{source} has several columns named {shown(name)}. Give their numbers instead.")
            number = header.index(name) + 1
        if not 1 <= number <= width:
            raise InputError(f"{source} has the columns 1 to {width}, but column {number} is asked for.")
        columns.append(number - 1)
    if len(set(columns)) < len(columns):
        raise InputError("--objectives names a column twice. Name each once.")
    return columns


def option(grid: Grid, role: Role, column: int) -> str:
    """The option that gives a column a role, as it must be typed."""
    name = grid.name(column)
    plain = re.fullmatch(r"[^\W\d][\w.+-]*", name) and grid.header.count(name) == 1 and to_count(name) is None
    return f"--column {role}={shlex.quote(name) if plain else column + 1}"


def _assign(layout: Layout, columns: list[int], role: Role) -> None:
    for column in columns:
        layout.roles[column] = role


def _named_role(grid: Grid, column: int) -> Role:
    """By its name, unless its cells contradict that."""
    if not grid.header:
        return "free"
    name, cells = grid.header[column], [row[column] for row in grid.sample if row[column]]
    role, numbers = role_of(name)[0], [cell for cell in cells if is_number(cell)]
    whole = all(to_count(number) is not None for number in numbers)
    if not name and column and numbers and not counts_rows(cells):
        return "maybe"
    if role == "counter":
        return "ignore" if counts_rows(cells) or not numbers else "maybe"
    if role == "size":
        return "maybe" if not whole else role if numbers else "setting"
    if role in ("setting", "problem", "state", "metric") and not whole and len(numbers) == len(cells):
        return "free"
    if role in ("free", "maybe", "rival", "value") and cells and not numbers:
        return "words" if all(map(_NO_MEASUREMENT.fullmatch, cells)) else role
    return role


def _take_scores(layout: Layout) -> bool:
    """Whether the table holds scores. If so, the columns of all the metrics that it names get that role."""
    grid, free = layout.grid, layout.columns("free", "value")
    if len(layout.columns("objective")) > 1 and not layout.given.intersection(layout.columns("score")):
        return False
    if layout.columns("metric"):
        values = [i for i in layout.columns("score") if i in layout.given] or layout.columns("value")
        if len(values) != 1:
            raise InputError(
                f"{grid.source} names a metric in each row, but not one column of values. Name it, as in "
                "--column score=COLUMN; or if the rows are points, choose their columns with --objectives."
            )
        _assign(layout, layout.columns("score", "value"), "ignore")
        _assign(layout, values, "value")
        return True
    others = layout.columns("free", "maybe", "rival", "value")
    metrics = [i for i in others if grid.header and i not in layout.given and metric_of(grid.header[i])]
    free = [i for i in free if i not in metrics and any(row[i] for row in grid.sample)]
    if scores := layout.columns("score"):
        if len(free) > 1 and not layout.given.intersection(scores):
            raise InputError(
                f"{grid.source} may hold scores, as in {grid.name(scores[0])}, or points, as in {grid.name(free[0])}."
                f" For scores, pass {option(grid, 'score', scores[0])}; for points, {_objectives_option(free)}."
            )
    elif free or not (layout.columns("algorithm") and metrics):
        return False
    elif len(metrics) > 1:
        if len({tuple(row[i] for i in layout.columns(*KEYS)) for row in grid.sample}) < len(grid.sample):
            return False
        raise InputError(
            f"{grid.source} may hold scores, or a point for each run. For scores, pass "
            f"{option(grid, 'score', metrics[0])}; for points, {_objectives_option(metrics)}."
        )
    _assign(layout, metrics, "score")
    return True


def _objectives(layout: Layout, hints: Hints) -> list[int]:
    grid = layout.grid
    if not grid.header:
        return layout.columns("free")
    named, free = layout.columns("objective"), layout.columns("free", "value", "rival")
    maybe = [i for i in layout.columns("maybe", "size") if any(row[i] for row in grid.sample)]
    if len(named) > 1:
        stems = [re.sub(r"\d+$", "", bare_name(grid.header[i])) for i in named]
        numbered = [i for i, stem in zip(named, stems) if stem != bare_name(grid.header[i])]
        sure = [i for i, stem in zip(named, stems) if i not in numbered or stem == stems[named.index(numbered[0])]]
        if sure == numbered:  # f2, f1 are put in order
            sure.sort(key=lambda i: bare_name(grid.header[i]).zfill(99))
        unclear = [i for i in maybe if re.fullmatch(r"([ch]\d+|g)?", bare_name(grid.header[i]))]
        doubtful = [i for i in named if i not in sure] + [i for i in free if any(is_number(r[i]) for r in grid.sample)]
        doubtful += unclear
    else:
        variables = [i for i in layout.columns("variable") if i not in layout.given]
        if len(variables) == 1 and not re.search(r"\D[01]$", bare_name(grid.header[variables[0]])):
            maybe = sorted(maybe + variables)  # VaR95 or x_max, with no other variable beside it
        sure, doubtful = sorted(named + free), maybe
        filled = [i for i in sure if any(row[i] for row in grid.sample)]
        axes = " ".join(sorted(bare_name(grid.header[i]) for i in filled + maybe)) in "x y z; a b c d e f g h i j"
        if (len(filled + maybe) == 2 or axes) and all(grid.header[i] for i in maybe):
            sure, doubtful = sorted(sure + maybe), []
        if not sure + doubtful:  # R heads unnamed columns X1, X2
            unnamed = [i for i in layout.columns("variable") or layout.columns("violation") if i not in layout.given]
            sure = [i for i in unnamed if re.fullmatch(r"[xg]\d+", bare_name(grid.header[i]))]
    if rivals := [i for i in sure if layout.roles[i] == "rival"][1:]:
        raise InputError(
            f"{grid.source} seems to have a column for each algorithm, such as {shown(grid.name(rivals[0]))}. "
            "Write a row for each run, under the columns algorithm, problem, run and the metric's name. "
            f"If these are objectives, pass {_objectives_option(sure)}."
        )
    if repeated := [i for place, i in enumerate(sure) if grid.header[i] in (grid.header[j] for j in sure[:place])]:
        sure, doubtful = [i for i in sure if i not in repeated], doubtful + repeated
    if hints.objectives == len(sure + doubtful):
        return sorted(sure + doubtful)
    if doubtful and hints.objectives != len(sure):
        first = min(doubtful)
        raise InputError(
            f"{grid.source}: column {first + 1}, {shown(grid.header[first])}, may or may not be an objective. "
            f"If it is not, pass {option(grid, 'ignore', first)}, or {option(grid, 'run', first)} if it tells runs "
            f"apart, or {option(grid, 'violation', first)} if it is above 0 for infeasible rows. Or choose the "
            f"objectives: {' or '.join(_objectives_option(c) for c in (sure, sorted(sure + doubtful)) if len(c) > 1)}."
        )
    return sure


def _objectives_option(columns: list[int]) -> str:
    return "--objectives " + ",".join(str(column + 1) for column in columns)
