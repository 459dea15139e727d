"""How runs got on: a metric against evaluations, and the share of hypervolume targets reached."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from moebench.arrays import Floats
from moebench.planning.model import Run

if TYPE_CHECKING:
    from moebench.indicators.scorer import Scorer

# Shares of the reference front's hypervolume, 10% to 99.9%. The shortfall shrinks by a constant factor.
TARGETS = 1 - np.geomspace(0.9, 0.001, 25)
_MOST_STEPS = 100


class Curve(NamedTuple):
    """Values at rising evaluation counts. Each holds until the next."""

    evaluations: Floats
    values: Floats


def traces(runs: Iterable[Run], scorer: "Scorer", metric: str) -> list[Curve]:
    """Each run's score at its snapshots and at its end. Imported runs have no history, and are left out."""
    curves = []
    for run in runs:
        if run.evaluations is not None:
            spent, fronts = zip(*run.snapshots, (run.evaluations, run.f))
            values = [scorer.scores(f, [metric])[metric] for f in fronts]
            curves.append(Curve(np.array(spent, np.float64), np.array(values)))
    return curves


def quartiles(values: Floats) -> Floats:
    """The three quartiles along the first axis. Infinite values count, where numpy would make NaN of them."""
    ordered, found = np.sort(values, axis=0), []
    for share in (0.25, 0.5, 0.75):
        below, part = divmod(share * (len(ordered) - 1), 1)
        low = ordered[int(below)]
        found.append((1 - part) * low + part * ordered[int(below) + 1] if part else low)
    return np.array(found)


def quartile_band(runs: Sequence[Curve]) -> Curve:
    """The runs' quartiles (3, steps), from the first count at which every run has a value."""
    steps = np.unique(np.concatenate([run.evaluations for run in runs]))
    steps = steps[steps >= max(run.evaluations[0] for run in runs)]
    if len(steps) > _MOST_STEPS:  # runs whose generations differ in cost share no counts
        steps = steps[np.linspace(0, len(steps) - 1, _MOST_STEPS).round().astype(int)]
    held = [run.values[np.searchsorted(run.evaluations, steps, "right") - 1] for run in runs]
    return Curve(steps, quartiles(np.array(held)))


def targets_reached(problems: Sequence[tuple[Sequence[Curve], float]]) -> Curve:
    """The share of (run, problem, target) triples reached, from each problem's traces and best hypervolume.

    A target stays reached if the hypervolume falls again. Problems weigh the same, whatever their number of runs.
    """
    steps = np.unique(np.concatenate([run.evaluations for runs, _ in problems for run in runs]))
    shares = np.zeros(len(steps))
    for runs, best in problems:
        for run in runs:
            reached = np.searchsorted(TARGETS * best, np.maximum.accumulate(run.values), "right")
            held = np.append(0, reached)[np.searchsorted(run.evaluations, steps, "right")]
            shares += held / (len(TARGETS) * len(runs) * len(problems))
    return Curve(steps, shares)
