"""Each paper's headline claims about its own algorithm, worked out again from our runs."""

from dataclasses import dataclass

from moebench.analysis.comparison import Comparison
from moebench.indicators.metrics import METRICS

PROPOSED = {"jiang": "DEMO-UD-DV", "pan": "DMNSGA-II", "nguyen": "IDMEA"}


@dataclass(frozen=True)
class Finding:
    """What our means say of a claim, and what a significance test says."""

    claim: str
    ours: str
    holds: bool
    tested: str
    survives: bool


@dataclass(frozen=True)
class Tally:
    """Wins, ties and losses against one rival. It holds with no fewer wins and no more losses."""

    metric: str
    rival: str
    counts: tuple[int, int, int]

    def judge(self, by_mean: Comparison, by_test: Comparison) -> Finding:
        ours, tested = by_mean.tally(self.rival), by_test.tally(self.rival)
        holds, survives = (t[0] >= self.counts[0] and t[2] <= self.counts[2] for t in (ours, tested))
        claim = f"{_title(self.metric)}: {_slashed(self.counts)} against {self.rival}"
        return Finding(claim, _slashed(ours), holds, _slashed(tested), holds and survives)


@dataclass(frozen=True)
class Beats:
    """A better mean on each of some problems than one rival, or than all."""

    metric: str
    problems: tuple[str, ...]
    rival: str | None = None

    def judge(self, by_mean: Comparison, by_test: Comparison) -> Finding:
        rivals = [self.rival] if self.rival else [a for a in by_mean.algorithms if a != by_mean.against]
        ours, tested = (
            sum(all((p, r) in c.cells and c.cells[p, r].outcome == "win" for r in rivals) for p in self.problems)
            for c in (by_mean, by_test)
        )
        count, whom = len(self.problems), f"beats {self.rival}" if self.rival else "best"
        claim = f"{_title(self.metric)}: {whom} on {', '.join(self.problems)}"
        return Finding(claim, f"{ours} of {count}", ours == count, f"{tested} of {count}", ours == tested == count)


@dataclass(frozen=True)
class RanksAbove:
    """A better average rank than some rivals, or than all. The test is Friedman's, then Nemenyi's."""

    metric: str
    rivals: tuple[str, ...] = ()

    def judge(self, by_mean: Comparison, by_test: Comparison) -> Finding:
        claim = f"{_title(self.metric)}: ranks {'above ' + ', '.join(self.rivals) if self.rivals else 'best'}"
        ranks, needed = by_test.average_ranks, by_test.critical_difference
        if needed is None:
            return Finding(claim, "too few results", False, "", False)
        nearest = min(self.rivals or [a for a in ranks if a != by_test.against], key=ranks.__getitem__)
        lead = ranks[nearest] - ranks[by_test.against]
        ours = f"{ranks[by_test.against]:.2f}; {nearest} {ranks[nearest]:.2f}"
        survives = by_test.clear_of(ranks[by_test.against], ranks[nearest])
        return Finding(claim, ours, lead > 1e-9, f"lead {lead:.2f} of {needed:.2f}", survives)


def _title(metric: str) -> str:
    return {"evals": "Evaluations"}.get(metric, METRICS[metric].title)


def _slashed(counts: tuple[int, int, int]) -> str:
    return "/".join(map(str, counts))


# As the text states them; against SPEA2 on GD, its own Table 3 gives 10/0/1.
_JIANG = {
    "hv": {"GDE3": (10, 0, 1), "NSGA-II": (11, 0, 0), "SPEA2": (10, 0, 1)},
    "gd": {"GDE3": (9, 0, 2), "NSGA-II": (11, 0, 0), "SPEA2": (11, 0, 0)},
    "igd": {"GDE3": (8, 0, 3), "NSGA-II": (10, 0, 1), "SPEA2": (10, 0, 1)},
    "spread": {"GDE3": (9, 0, 2), "NSGA-II": (11, 0, 0), "SPEA2": (8, 0, 3)},
    "evals": {"GDE3": (7, 4, 0), "NSGA-II": (7, 4, 0), "SPEA2": (7, 4, 0)},
}
_PAN_PROBLEMS = ("ZDT1", "ZDT3", "ZDT4", "ZDT6")

CLAIMS: dict[str, list[Tally | Beats | RanksAbove]] = {
    "jiang": [
        *(Tally(metric, rival, counts) for metric, rivals in _JIANG.items() for rival, counts in rivals.items()),
        *(RanksAbove(metric) for metric in _JIANG),
    ],
    "pan": [
        Beats("gamma", _PAN_PROBLEMS, "NSGA-II"),
        Beats("gamma", _PAN_PROBLEMS, "MODE"),
        Beats("gamma", ("ZDT1", "ZDT3"), "NSDE"),
        Beats("delta", ("ZDT3", "ZDT4", "ZDT6"), "NSGA-II"),
        Beats("delta", ("ZDT4", "ZDT6"), "NSDE"),
    ],
    "nguyen": [
        RanksAbove("igd"),
        RanksAbove("hyp_star"),
        RanksAbove("gd", ("DMEA", "MOEA/D-DE", "NSGA-II", "SPEA2")),
        *(RanksAbove(metric, ("DMEA",)) for metric in ("gd", "igd", "hyp_star")),
        Beats("gd", ("ZDT3", "DTLZ7", "UF7")),
        Beats("igd", ("ZDT1", "DTLZ7", "UF1", "UF2", "UF7")),
        Beats("hyp_star", ("ZDT1", "ZDT2", "UF2", "UF4", "UF6", "UF7")),
    ],
}
