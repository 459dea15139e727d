"""Evaluated points."""

from typing import Any

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError

# The objective value of a point that gave NaN or fell beyond the budget. Finite, so that sums stay numbers.
WORST = 1e30


class Population:
    """Points `x` (n, variables), their minimised objectives `f` (n, objectives) and their `violation` (n).

    Violation is 0 for a feasible point. `a + b` joins two populations; `a[indices]` and `a[mask]` copy
    some members.
    """

    __slots__ = ("_crowding", "f", "violation", "x")

    def __init__(self, x: Floats, f: Floats, violation: Floats) -> None:
        if not len(x) == len(f) == len(violation):  # kernels check no bounds
            raise InputError("a Population needs one row of x, one row of f and one violation for each member.")
        self.x, self.f, self.violation = x, f, violation
        self._crowding: Floats | None = None  # set by crowded_survival, read by tournament

    def __len__(self) -> int:
        return len(self.f)

    def __add__(self, other: "Population") -> "Population":
        join = np.concatenate
        return Population(join((self.x, other.x)), join((self.f, other.f)), join((self.violation, other.violation)))

    def __getitem__(self, members: Any) -> "Population":
        if type(members) is not np.ndarray or members.dtype.kind != "i" or members.ndim != 1:
            members = np.atleast_1d(np.arange(len(self))[members])
        return Population(self.x.take(members, 0), self.f.take(members, 0), self.violation.take(members))
