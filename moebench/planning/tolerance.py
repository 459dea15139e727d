"""How much worse a metric may get before `check` calls it a regression."""

from dataclasses import dataclass
from typing import Any

from moebench.parameters import NonNegative, convert


@dataclass(frozen=True)
class Tolerance:
    """An amount in the metric's units, or in percent of the baseline's value."""

    amount: float
    relative: bool

    def around(self, baseline: float) -> float:
        """The allowed change, in the metric's units."""
        return self.amount / 100 * abs(baseline) if self.relative else self.amount

    def __str__(self) -> str:
        return f"{self.amount:.12g}{'%' if self.relative else ''}"


def parse_tolerance(value: Any) -> Tolerance:
    """`2%` is relative; `0.02` is absolute."""
    relative = isinstance(value, str) and value.strip().endswith("%")
    amount = value.strip()[:-1] if relative else value
    return Tolerance(convert(amount, NonNegative, "a tolerance (such as 2% or 0.001)"), relative)
