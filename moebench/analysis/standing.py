"""Who is ahead on a metric, on which problems, and how surely."""

from dataclasses import dataclass, replace

from moebench.analysis.comparison import Comparison
from moebench.analysis.selection import Selection
from moebench.analysis.statistics import ALPHA
from moebench.indicators.metrics import Metric


@dataclass(frozen=True)
class Lead:
    """`leaders` share the best average rank. The lists below are filled only if there is just one.

    `beats_all` and `beaten` are the problems on which the rank-sum test sets it above every rival, or below one.
    `clear_of` are the rivals that it leads by the critical difference, if Friedman's test finds any difference.
    `certain` says that its lead over every rival is significant.
    """

    comparison: Comparison
    leaders: list[str]
    beats_all: list[str]
    beaten: list[str]
    clear_of: list[str]
    certain: bool = False


def lead(selection: Selection, metric: Metric, metrics: int = 1) -> Lead | None:
    """None if there is only one algorithm, or no problem on which all have values.

    A lead on any of several `metrics` makes a headline, so to be certain each gets its share of the level.
    """
    result = selection.ranking(metric)
    ranks = result.average_ranks
    if len(ranks) < 2:
        return None
    leaders = [algorithm for algorithm, rank in ranks.items() if rank == min(ranks.values())]
    if len(leaders) > 1:
        return Lead(result, leaders, [], [], [])
    found = _lead_in(selection.ranking(metric, leaders[0]))
    if found.certain and metrics > 1:
        return replace(found, certain=_lead_in(selection.ranking(metric, leaders[0], ALPHA / metrics)).certain)
    return found


def _lead_in(result: Comparison) -> Lead:
    ranks, problems = result.average_ranks, result.ranked_problems
    rivals = [algorithm for algorithm in ranks if algorithm != result.against]
    beats_all = [p for p in problems if all(result.cells[p, rival].outcome == "win" for rival in rivals)]
    beaten = [p for p in problems if any(result.cells[p, rival].outcome == "lose" for rival in rivals)]
    clear_of = [rival for rival in rivals if result.clear_of(ranks[result.against], ranks[rival])]

    def is_borne_out(rival: str) -> bool:
        """Ranks count the slightest difference of means, so where the runs could show a win, one must."""
        outcomes = [cell.outcome for p in problems if not (cell := result.cells[p, rival]).too_few_runs]
        return not outcomes or "win" in outcomes

    certain = beats_all == problems or (clear_of == rivals and all(map(is_borne_out, rivals)))
    return Lead(result, [result.against], beats_all, beaten, clear_of, certain)
