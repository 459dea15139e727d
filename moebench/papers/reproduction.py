"""A paper's study set beside what the paper prints."""

from dataclasses import dataclass

from moebench.analysis.comparison import Comparison, Summary, compare
from moebench.indicators.metrics import METRICS
from moebench.papers.claims import CLAIMS, PROPOSED, Finding
from moebench.papers.published import Printed, printed_cells
from moebench.papers.verdicts import Verdict, verdict
from moebench.storage.results import Results


@dataclass(frozen=True)
class Judged:
    """A printed cell, ours, and the verdict."""

    printed: Printed
    ours: Summary | None
    verdict: Verdict


@dataclass(frozen=True)
class Reproduction:
    """Every cell and claim of one paper. `comparisons` has our runs by metric, against the paper's algorithm."""

    paper: str
    convention: str
    cells: list[Judged]
    findings: list[Finding]
    comparisons: dict[str, Comparison]


def reproduce(results: Results) -> Reproduction:
    """Judge the stored study of `results.experiment.paper`. Cells are matched by their labels."""
    paper, convention = results.experiment.paper, results.experiment.convention
    printed = printed_cells(paper)
    metrics = [METRICS[name] for name in dict.fromkeys(cell.metric for cell in printed)]
    algorithms = list(dict.fromkeys(cell.algorithm for cell in printed))
    problems = list(dict.fromkeys(cell.problem for cell in printed))
    cells = [cell for cell in results.cells() if cell.algorithm in algorithms and cell.problem in problems]
    scores = results.frame(metrics, convention, cells)
    by_mean, by_test = {}, {}
    for metric in metrics:
        values = scores[scores["metric"] == metric.name]
        by_mean[metric.name] = compare(values, metric, algorithms, problems, PROPOSED[paper], "mean")
        by_test[metric.name] = compare(values, metric, algorithms, problems, PROPOSED[paper], "ranksum")
    ours = [by_mean[cell.metric].cells.get((cell.problem, cell.algorithm)) for cell in printed]
    judged = [Judged(cell, summary, verdict(cell, summary)) for cell, summary in zip(printed, ours)]
    findings = [claim.judge(by_mean[claim.metric], by_test[claim.metric]) for claim in CLAIMS[paper]]
    return Reproduction(paper, str(convention), judged, findings, by_mean)
