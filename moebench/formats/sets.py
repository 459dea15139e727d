"""What the readers are told, and what they give back."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from moebench import limits
from moebench.arrays import Floats
from moebench.errors import InputError

Decimal: TypeAlias = Literal["point", "comma"]


@dataclass(frozen=True)
class Hints:
    """The user's word on what a file leaves open. `objectives` is their number, or their columns."""

    objectives: int | tuple[str, ...] | None = None
    header: bool | None = None
    decimal: Decimal | None = None
    one_set: bool = False  # blank lines mean nothing

    @property
    def columns(self) -> tuple[str, ...]:
        """The chosen columns, by name or by number from 1; empty if none were chosen."""
        return self.objectives if isinstance(self.objectives, tuple) else ()


@dataclass
class PointSet:
    """One run's points, with the file's own signs, and what the file says about them.

    `f` has no columns if the set is empty and nothing tells their number.
    """

    source: str
    f: Floats
    x: Floats | None = None
    algorithm: str = ""
    problem: str = ""
    run: int | None = None
    maximize: tuple[bool, ...] | None = None
    evaluations: int | None = None
    seconds: float | None = None
    snapshots: list[tuple[int, Floats]] = field(default_factory=list)


@dataclass
class Summary:
    """Scores without fronts: values by (algorithm, problem, run) and metric, and whether higher is better."""

    source: str
    values: dict[tuple[str, str, int], dict[str, float]]
    higher_is_better: dict[str, bool]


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
