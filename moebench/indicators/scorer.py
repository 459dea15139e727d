"""Scoring sets of points against one reference front, under one convention."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import moocore
import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.indicators import formulas
from moebench.indicators.conventions import Convention
from moebench.indicators.hypervolume import Volume, hypervolume, reaches
from moebench.indicators.metrics import METRICS, error_of
from moebench.indicators.subsets import thinned
from moebench.kernels.distances import nearest_both_ways
from moebench.kernels.dominance import non_dominated
from moebench.problems.problem import signs


class Scorer:
    """`front` and the sets to score are minimised; `maximize` only says how to read a given `ref_point`.

    Without a front, only the `raw` hypervolume at a given point can be had.
    """

    def __init__(self, front: Floats | None, convention: Convention, maximize: Sequence[bool]) -> None:
        self.front, self.convention, self._maximize = front, convention, maximize
        self._objectives = len(maximize)
        if convention.ref_point and len(convention.ref_point) not in (1, self._objectives):
            raise InputError(f"the reference point needs {self._objectives} values, not {len(convention.ref_point)}.")

    def scores(self, f: Floats, metrics: Iterable[str]) -> dict[str, float]:
        """Each metric's value, and an estimate's error. An empty set gets the worst: hypervolume 0, else infinity."""
        if not len(f):
            return {name: 0.0 if METRICS[name].higher_is_better else np.inf for name in metrics}
        f = thinned(non_dominated(f) if self.convention.base == "platemo" else f, self.convention.max_points)
        values, squares = {}, None
        for name in metrics:
            if name in ("gd", "igd"):
                squares = squares or nearest_both_ways(self._scale(f), self._scaled_front)
                values[name] = self._distance(name, *squares)
            elif name == "hv":
                values[name], error = self._volume(f)
                values |= {error_of(name): error} if error else {}
            else:
                values[name] = self._score(f, name)
        return values

    @cached_property
    def best_hypervolume(self) -> float:
        """The reference front's own hypervolume."""
        return self._volume(self._distinct[0]).value

    def target(self) -> Callable[[Floats], bool]:
        """The test of whether a set has reached the convention's share of the front's hypervolume."""
        goal = self.convention.target * self.best_hypervolume
        return lambda f: len(f) > 0 and reaches(self._for_hypervolume(f), self._ref_point, goal)

    def _volume(self, f: Floats) -> Volume:
        return hypervolume(self._for_hypervolume(f), self._ref_point)

    def _score(self, f: Floats, name: str) -> float:
        if name == "spread":
            return self._spread(self._scale(f))
        if name == "igd+":
            return float(moocore.igd_plus(self._scale(f), ref=self._scale(self._reference)))
        if name == "epsilon":
            return float(moocore.epsilon_additive(self._scale(f), ref=self._scaled_front))
        if name == "gamma":
            return formulas.average_distance(nearest_both_ways(f, self._distinct[0])[0], root_sum=False)
        if name == "delta":
            return formulas.deb_spread(f, self._ends)
        raise InputError(f"{name} cannot be had from one set of points; it needs an experiment's runs.")

    def _distance(self, name: str, to_front: Floats, from_front: Floats) -> float:
        base = self.convention.formulas
        if name == "gd":
            return formulas.average_distance(to_front, root_sum=base in ("jmetal", "platemo"))
        return formulas.average_distance(from_front, root_sum=base == "jmetal", weights=self._distinct[1])

    def _spread(self, scaled: Floats) -> float:
        base = self.convention.formulas
        if base == "jmetal" or (self._objectives == 2 and base != "platemo"):
            return formulas.deb_spread(scaled, self._scale(self._ends))
        extremes = self._scaled_front[self._scaled_front.argmax(axis=0)]
        return formulas.generalised_spread(scaled, extremes, len(scaled) - self._objectives * (base == "platemo"))

    def _scale(self, f: Floats) -> Floats:
        return (f - self._range[0]) / self._range[2] if self.convention.scaled else f

    def _for_hypervolume(self, f: Floats) -> Floats:
        if self.convention.base == "platemo":
            low = np.minimum(f.min(axis=0), 0)
            extent = self._range[1] - low
            return np.asarray((f - low) / (1.1 * np.where(extent > 0, extent, 1)))
        return np.maximum(self._scale(f), 0) if self.convention.formulas == "jmetal" else self._scale(f)

    @cached_property
    def _ref_point(self) -> Floats:
        base, given = self.convention.base, self.convention.ref_point
        if base == "raw":
            return signs(self._maximize) * given if given else self._range[1] + 0.1 * self._range[2]
        return np.ones(self._objectives) * (given or (1.1 if base == "standard" else 1.0))

    @property
    def _reference(self) -> Floats:
        if self.front is None:
            raise InputError(
                "this needs a reference front. Name a problem or give a front; "
                "or, for hypervolume alone, use the raw convention with a reference point."
            )
        return self.front

    @cached_property
    def _range(self) -> tuple[Floats, Floats, Floats]:
        """The front's least and greatest values, and the extent to scale by: 1 where it is zero."""
        low, high = self._distinct[0].min(axis=0), self._distinct[0].max(axis=0)
        return low, high, np.where(high > low, high - low, 1.0)

    @cached_property
    def _distinct(self) -> tuple[Floats, Floats]:
        """The front without repeats of the row before, and how often each row stood there."""
        front = self._reference
        starts = np.flatnonzero(np.append(True, (front[1:] != front[:-1]).any(axis=1)))
        return front[starts], np.diff(starts, append=len(front)).astype(np.float64)

    @cached_property
    def _scaled_front(self) -> Floats:
        return self._scale(self._distinct[0])

    @cached_property
    def _ends(self) -> Floats:
        return formulas.lexicographic_ends(self._distinct[0])
