"""One rule for every cell, fixed before any run and never widened."""

from typing import Literal, TypeAlias

from moebench.analysis.comparison import Summary
from moebench.analysis.statistics import fisher
from moebench.indicators.metrics import METRICS
from moebench.papers.published import Printed

Verdict: TypeAlias = Literal["agrees", "better", "worse", "missing"]
RULE = (
    "A cell agrees when our mean is within one printed standard deviation; where none above 0 is printed, within "
    "20% (HYP*: within 0.01); for a success rate, when Fisher's exact test finds no difference at 0.01."
)


def verdict(printed: Printed, ours: Summary | None) -> Verdict:
    """How our runs stand against the printed cell."""
    if ours is None:
        return "missing"
    if ours.finite_share < 1:
        return "worse"
    if printed.metric == "success":
        hits = round(printed.mean * printed.runs)
        agrees = fisher(int(ours.values.sum()), len(ours.values), hits, printed.runs) >= 0.01
    else:
        allowed = printed.std or (0.01 if printed.metric == "hyp_star" else 0.2 * abs(printed.mean))
        agrees = abs(ours.centre - printed.mean) <= allowed
    if agrees:
        return "agrees"
    return "better" if (ours.centre > printed.mean) == METRICS[printed.metric].higher_is_better else "worse"
