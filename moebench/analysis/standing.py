"""Who is ahead on a metric, on which problems, and how surely."""

from dataclasses import dataclass

from moebench.analysis.comparison import Comparison
from moebench.analysis.selection import Selection
from moebench.analysis.statistics import ALPHA
from moebench.indicators.metrics import Metric


@dataclass(frozen=True)
class Lead:
    """`leaders` share the best average rank. The lists below are filled only if there is just one.

    `beats_all` and `beaten` are the problems on which the rank-sum test sets it above every rival, or below one.
    `clear_of` are the rivals that it leads by the critical difference, if Friedman's test finds any difference.
    """

    comparison: Comparison
    leaders: list[str]
    beats_all: list[str]
    beaten: list[str]
    clear_of: list[str]

    @property
    def certain(self) -> bool:
        """Whether the lead over every rival is significant: across the problems, or else on each of them."""
        result = self.comparison
        return len(self.leaders) == 1 and (
            len(self.clear_of) == len(result.algorithms) - 1 or self.beats_all == result.ranked_problems
        )


def lead(selection: Selection, metric: Metric) -> Lead | None:
    """None if there is only one algorithm, or no problem on which all have values."""
    result = selection.ranking(metric)
    ranks = result.average_ranks
    if len(ranks) < 2:
        return None
    best = min(ranks.values())
    leaders = [algorithm for algorithm, rank in ranks.items() if rank == best]
    if len(leaders) > 1:
        return Lead(result, leaders, [], [], [])
    result = selection.ranking(metric, against=leaders[0])
    rivals = [algorithm for algorithm in ranks if algorithm != leaders[0]]
    outcomes = {p: {result.cells[p, rival].outcome for rival in rivals} for p in result.ranked_problems}
    differ = result.friedman_p is not None and result.friedman_p < ALPHA
    return Lead(
        result,
        leaders,
        [problem for problem, found in outcomes.items() if found == {"win"}],
        [problem for problem, found in outcomes.items() if "lose" in found],
        [rival for rival in rivals if differ and ranks[rival] - best >= (result.critical_difference or 0)],
    )
