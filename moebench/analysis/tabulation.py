"""A stored experiment compared on one metric, with every caveat that a reader needs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from moebench.analysis.comparison import Comparison, Statistic, Test, compare
from moebench.analysis.table_notes import table_notes, unmatched_rows
from moebench.errors import InputError
from moebench.indicators.conventions import Named
from moebench.indicators.metrics import NEED_TARGET
from moebench.names import lookup, some
from moebench.planning.model import Cell
from moebench.storage.results import Results


@dataclass(frozen=True)
class Tabulation:
    """`convention` and `size` (runs and budget) are in words; `notes` say what is missing or unusual.

    `unmatched` are the rows on which a convention does not give its framework's numbers.
    """

    comparison: Comparison
    cells: list[Cell]
    convention: str
    size: str
    notes: list[str]
    unmatched: list[str]


def tabulation(
    results: Results,
    metric_name: str,
    *,
    against: str | None = None,
    test: Test | None = "ranksum",
    statistic: Statistic = "mean",
    convention: Named = None,
    evaluations: int | None = None,
) -> Tabulation:
    """Compare all algorithms on all problems at one budget."""
    experiment, metric, scoring = (
        results.experiment,
        results.metric(metric_name),
        results.convention(convention),
    )
    cells = results.cells(evaluations)
    if metric.name in NEED_TARGET and not experiment.imported_scores:
        _require_target(results, metric.name, not results.is_own(scoring))
    against = lookup(against, experiment.algorithms, "algorithm label") if against else None
    scores = results.frame([metric], scoring, cells)
    shown = {cell.problem for cell in cells}
    problems = [label for label in experiment.problems if label in shown]
    comparison = compare(scores, metric, experiment.algorithms, problems, against, test, statistic)
    notes = table_notes(results, cells, comparison, scoring)
    here = {(cell.problem, cell.algorithm) for cell in cells}
    elsewhere = (
        cell for cell in experiment.cells if cell.problem in shown and (cell.problem, cell.algorithm) not in here
    )
    left_out = [label for label in experiment.problems if label not in shown]
    if left_out := left_out + [f"{cell} ({cell.budget:,})" for cell in elsewhere]:
        notes.append(f"Not run at this budget: {some(left_out)}. --evaluations shows another.")
    if experiment.imported_scores:
        named = "unknown (scores imported without their fronts, as the other framework gave them)"
    else:
        own = any(experiment.problems[label].scoring for label in problems) and results.is_own(scoring)
        named = str(scoring) + (", with each problem's own settings" if own else "")
    size = size_in_words(cells, (len(cell.values) for cell in comparison.cells.values()))
    return Tabulation(comparison, cells, named, size, notes, list(unmatched_rows(results, comparison, scoring)))


def _require_target(results: Results, name: str, other_convention: bool) -> None:
    experiment = results.experiment
    if other_convention:
        raise InputError(
            f"{name} is measured during a run, under the config's convention ({experiment.convention}). "
            "Change the config and run again to have it under another."
        )
    if any(cell.target for cell in experiment.cells):
        return
    if all(cell.imported for cell in experiment.cells):
        raise InputError(f"{name} is measured during a run, so imported fronts do not have it. Choose another metric.")
    if all(problem.pooled for problem in experiment.problems.values()):
        raise InputError(f"{name} needs a true front to aim at. Give the problems a `front`, and run again.")
    raise InputError(f"{name} is measured during a run. Add it to the config's metrics, and run again.")


def size_in_words(cells: Sequence[Cell], stored: Iterable[int]) -> str:
    """Such as "30 runs of 25,000 evaluations", from the cells and their numbers of stored runs."""
    runs = _span(stored) or "0"
    budgets = [
        f"{span} {unit}"
        for unit in ("evaluations", "generations")
        if (span := _span(cell.settings[unit] for cell in cells if cell.settings.get(unit)))
    ]
    return ("1 run" if runs == "1" else f"{runs} runs") + (f" of {' or '.join(budgets)}" if budgets else "")


def _span(numbers: Iterable[int]) -> str:
    ordered = sorted(set(numbers))
    return " to ".join(f"{number:,}" for number in dict.fromkeys(ordered[:1] + ordered[-1:]))
