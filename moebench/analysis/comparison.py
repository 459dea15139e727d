"""Algorithms compared on one metric: summaries, win/tie/lose and ranks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from moebench.analysis import statistics
from moebench.arrays import Floats
from moebench.indicators.metrics import Metric

Test: TypeAlias = Literal["ranksum", "mean"]
Statistic: TypeAlias = Literal["mean", "median"]
OUTCOMES = ("win", "tie", "lose")


@dataclass
class Summary:
    """One algorithm on one problem. `centre` and `deviation` describe the finite values, NaN if there are none.

    `outcome`, `p` and `a12` read from the side of the algorithm that all are compared against: `a12` is
    the chance that a run of it is the better one.
    """

    values: Floats
    centre: float
    deviation: float
    finite_share: float
    rank: float = 1.0
    best: bool = False
    outcome: str | None = None
    p: float | None = None
    a12: float | None = None

    def standing(self, metric: Metric) -> tuple[float, float]:
        """Lower is better. Missing a target, or having no point, is worse than any value."""
        centre = 0.0 if self.finite_share == 0 else float(f"{self.centre:.14g}")  # sums differ in their last bits
        return -self.finite_share, -centre if metric.higher_is_better else centre


@dataclass
class Comparison:
    """A table's content. Ranks are averaged over `ranked_problems`: those on which every algorithm has runs."""

    metric: Metric
    algorithms: list[str]
    problems: list[str]
    against: str
    test: Test | None
    statistic: Statistic
    cells: dict[tuple[str, str], Summary] = field(default_factory=dict)  # by (problem, algorithm)
    ranked_problems: list[str] = field(default_factory=list)
    average_ranks: dict[str, float] = field(default_factory=dict)
    friedman_p: float | None = None
    critical_difference: float | None = None

    def tally(self, algorithm: str) -> tuple[int, int, int]:
        """On how many problems `against` wins, ties and loses against `algorithm`."""
        outcomes = [cell.outcome for (_, label), cell in self.cells.items() if label == algorithm]
        return outcomes.count("win"), outcomes.count("tie"), outcomes.count("lose")

    @property
    def too_few_runs(self) -> bool:
        """Whether on some problem even samples that do not overlap would not differ significantly."""
        for problem in self.problems if self.test == "ranksum" else ():
            sizes = {a: len(self.cells[problem, a].values) for a in self.algorithms if (problem, a) in self.cells}
            own = sizes.pop(self.against, 0)
            if own and sizes and 2 * statistics.least_p(own, max(sizes.values())) * len(sizes) >= statistics.ALPHA:
                return True
        return False


def summarise(values: Floats, statistic: Statistic = "mean") -> Summary:
    """Mean and standard deviation, or median and interquartile range."""
    finite = np.sort(values[np.isfinite(values)])
    centre = deviation = np.nan
    if len(finite) and statistic == "median":
        low, centre, high = np.percentile(finite, [25, 50, 75])
        deviation = high - low
    elif len(finite):
        constant = finite[0] == finite[-1]
        centre = finite[0] if constant else finite.mean()
        deviation = np.nan if len(finite) == 1 else 0.0 if constant else finite.std(ddof=1)
    return Summary(values, float(centre), float(deviation), len(finite) / len(values))


def compare(
    scores: pd.DataFrame,
    metric: Metric,
    algorithms: Sequence[str],
    problems: Sequence[str],
    against: str | None = None,
    test: Test | None = "ranksum",
    statistic: Statistic = "mean",
) -> Comparison:
    """Compare `scores` (problem, algorithm and value, for one metric and budget). Without `test`, only rank."""
    result = Comparison(metric, list(algorithms), list(problems), against or algorithms[0], test, statistic)
    for (problem, algorithm), values in scores.groupby(["problem", "algorithm"], sort=False)["value"]:
        result.cells[str(problem), str(algorithm)] = summarise(values.to_numpy(dtype=np.float64), statistic)
    for problem in problems:
        row = {a: result.cells[problem, a] for a in algorithms if (problem, a) in result.cells}
        standings = [cell.standing(metric) for cell in row.values()]
        for cell, standing, rank in zip(row.values(), standings, statistics.shared_ranks(standings)):
            cell.rank, cell.best = rank, standing == min(standings) != max(standings)
        if len(row) == len(algorithms):
            result.ranked_problems.append(problem)
        if test and result.against in row:
            _judge(row.pop(result.against), list(row.values()), metric, test)
    if result.ranked_problems:
        ranks = np.array([[result.cells[p, a].rank for a in algorithms] for p in result.ranked_problems])
        result.average_ranks = dict(zip(algorithms, ranks.mean(axis=0).tolist()))
        if test and min(ranks.shape) > 1:
            result.friedman_p = statistics.friedman(ranks)
            result.critical_difference = statistics.critical_difference(*ranks.shape)
    return result


def _judge(own: Summary, others: list[Summary], metric: Metric, test: Test) -> None:
    for other in others:
        higher = statistics.a12(own.values, other.values)
        other.a12 = higher if metric.higher_is_better else 1 - higher
        mine, theirs = own.standing(metric), other.standing(metric)
        other.outcome = "win" if mine < theirs else "lose" if mine > theirs else "tie"
    if test == "ranksum":
        for other, p in zip(others, statistics.holm([_p_value(own.values, o.values, metric) for o in others])):
            other.p = p
            other.outcome = "tie" if p >= statistics.ALPHA else "win" if (other.a12 or 0) > 0.5 else "lose"


def _p_value(own: Floats, other: Floats, metric: Metric) -> float:
    """With heavy ties the normal approximation is too bold. On success rates, the exact rank test is Fisher's."""
    if metric.name == "success":
        return statistics.fisher(int(own.sum()), len(own), int(other.sum()), len(other))
    return min(max(statistics.rank_sum(own, other), 2 * statistics.least_p(len(own), len(other))), 1.0)
