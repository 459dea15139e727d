"""What the readers are told, and what they give back."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from moebench import limits
from moebench.arrays import Floats
from moebench.errors import InputError

Decimal: TypeAlias = Literal["point", "comma"]


class Place(NamedTuple):
    """Which run of a study something belongs to."""

    algorithm: str
    problem: str
    budget: int | None
    run: int


@dataclass(frozen=True)
class Hints:
    """The user's word on what a file leaves open. Columns are given by name, or by number from 1."""

    objectives: int | tuple[str, ...] | None = None  # their number, or their columns
    header: bool | None = None
    decimal: Decimal | None = None
    roles: tuple[tuple[str, str], ...] = ()  # each a role and a column
    one_set: bool = False  # blank lines mean nothing

    @property
    def columns(self) -> tuple[str, ...]:
        """The objectives' columns; empty if none were chosen."""
        return self.objectives if isinstance(self.objectives, tuple) else ()


@dataclass(eq=False)
class Reading:
    """How a file was read, in words: its format, what its columns were taken for, and why rows were left out."""

    source: str
    form: str
    columns: str
    left_out: Counter[str] = field(default_factory=Counter)
    objectives: tuple[str, ...] = ()  # their names, if the file has any


@dataclass
class PointSet:
    """One run's points, with the file's own signs, and what the file says about them.

    `f` has no columns if the set is empty and nothing tells their number. `unsplit` is a name that holds both
    the algorithm and the problem, if it is not clear where one ends.
    """

    source: str
    f: Floats
    x: Floats | None = None
    algorithm: str = ""
    problem: str = ""
    run: int | None = None
    budget: int | None = None
    maximize: tuple[bool, ...] | None = None
    evaluations: int | None = None
    seconds: float | None = None
    snapshots: list[tuple[int, Floats]] = field(default_factory=list)
    unsplit: str = ""
    reading: Reading | None = None


@dataclass
class Summary:
    """Scores without fronts, by place and metric. `higher_is_better` is None for a metric that we do not know."""

    source: str
    values: dict[Place, dict[str, float]]
    higher_is_better: dict[str, bool | None]
    reading: Reading


def nominal_budget(spent: int, points: int) -> int:
    """The budget behind a count of evaluations: other frameworks overshoot it by up to a generation."""
    slack = min(max(2 * points, spent / 100), spent / 20)
    return spent - max(over for power in range(19) if (over := spent % int(10**power)) < max(slack, 1))


def check_objectives(count: int, source: str) -> None:
    """Refuse a width that no multi-objective result has."""
    if count < 2:
        raise InputError(
            f"{source} has {'one objective' if count else 'no objectives'}, and at least two are needed. "
            "Write a point a line, with commas, semicolons, tabs or spaces between its values."
        )
    if count > limits.OBJECTIVES:
        raise InputError(
            f"{source} has {count:,} columns, past the limit of {limits.OBJECTIVES} objectives. "
            "Write a point a line, or choose the columns, as in --objectives 1,2."
        )


def shown(text: str) -> str:
    """A file's text, made short and harmless for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
