"""Statistical tests that never give NaN. scipy.stats takes a second to import, so that happens on use."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from math import comb, sqrt
from typing import Literal

import numpy as np

from moebench.arrays import Floats

ALPHA = 0.05


def rank_sum(
    a: Floats,
    b: Floats,
    alternative: Literal["two-sided", "greater", "less"] = "two-sided",
    *,
    exact: bool = False,
) -> float:
    """The p-value of the Mann-Whitney U test. Infinite values rank last, and equal samples give 1.

    With `exact`, samples of up to 50 also get the exact distribution. It reaches far smaller p-values than
    the normal approximation does, and errs on the safe side where there are ties.
    """
    from scipy.stats import mannwhitneyu

    levels, ranked = np.unique(np.concatenate([a, b]), return_inverse=True)
    if len(levels) == 1:
        return 1.0
    methods = ["auto"]
    if exact and max(len(a), len(b)) <= 50:
        methods = ["exact"] if len(levels) == len(ranked) else ["exact", "asymptotic"]
    samples = ranked[: len(a)], ranked[len(a) :]
    return min(float(mannwhitneyu(*samples, alternative=alternative, method=method).pvalue) for method in methods)


def fisher(
    hits: int,
    runs: int,
    other_hits: int,
    other_runs: int,
    alternative: Literal["two-sided", "greater", "less"] = "two-sided",
) -> float:
    """The p-value of Fisher's exact test on two success rates."""
    from scipy.stats import fisher_exact

    table = [[hits, runs - hits], [other_hits, other_runs - other_hits]]
    return float(fisher_exact(table, alternative=alternative).pvalue)


def least_p(runs: int, other_runs: int) -> float:
    """The one-sided p-value of two samples that do not overlap: the least that a rank test can give."""
    return 1 / comb(min(runs, 200) + min(other_runs, 200), min(runs, 200))


def a12(a: Floats, b: Floats) -> float:
    """Vargha and Delaney's effect size: the chance that a value of `a` exceeds one of `b`, ties counting half."""
    ordered = np.sort(b)
    return float((np.searchsorted(ordered, a, "left") + np.searchsorted(ordered, a, "right")).mean() / (2 * len(b)))


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values after Holm's step-down correction."""
    order, adjusted = np.argsort(p_values, kind="stable"), np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(np.asarray(p_values)[order] * np.arange(len(p_values), 0, -1))
    return [float(min(p, 1.0)) for p in adjusted]


def shared_ranks(keys: Sequence[tuple[float, ...]]) -> list[float]:
    """Rank 1 for the least key; equal keys share the mean of their ranks."""
    ordered = sorted(keys)
    return [(bisect_left(ordered, key) + bisect_right(ordered, key) + 1) / 2 for key in keys]


def friedman(ranks: Floats) -> float:
    """The p-value of Friedman's test, corrected for ties, from ranks (problems, algorithms)."""
    from scipy.stats import chi2

    centred = ranks - (ranks.shape[1] + 1) / 2
    if not centred.any():
        return 1.0
    statistic = (ranks.shape[1] - 1) * (centred.sum(axis=0) ** 2).sum() / (centred**2).sum()
    return float(chi2.sf(statistic, ranks.shape[1] - 1))


def critical_difference(problems: int, algorithms: int) -> float:
    """Nemenyi's least difference of average ranks that is significant (Demšar, 2006)."""
    from scipy.stats import studentized_range

    q = studentized_range.ppf(1 - ALPHA, algorithms, np.inf) / sqrt(2)
    return float(q * sqrt(algorithms * (algorithms + 1) / (6 * problems)))
