"""A stored experiment compared on one metric, with every caveat that a reader needs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from moebench.analysis.comparison import Comparison, Statistic, Test, compare
from moebench.errors import InputError
from moebench.experiment import store
from moebench.experiment.model import UNKNOWN_BUDGET, Cell
from moebench.experiment.results import Results
from moebench.indicators.metrics import NEED_TARGET, hypervolume_is_exact
from moebench.names import lookup, plural, some

_NOTHING_FOUND = "no feasible point was found"


@dataclass(frozen=True)
class Tabulation:
    """`convention` and `size` (runs and budget) are in words; `notes` say what is missing or unusual."""

    comparison: Comparison
    cells: list[Cell]
    convention: str
    size: str
    notes: list[str]


def tabulation(
    results: Results,
    metric_name: str,
    *,
    against: str | None = None,
    test: Test | None = "ranksum",
    statistic: Statistic = "mean",
    convention: str | None = None,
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
        _require_target(results, metric.name, scoring != experiment.convention)
    against = lookup(against, experiment.algorithms, "algorithm label") if against else None
    scores = results.frame([metric], scoring, cells)
    shown = {cell.problem for cell in cells}
    problems = [label for label in experiment.problems if label in shown]
    comparison = compare(scores, metric, experiment.algorithms, problems, against, test, statistic)
    notes = [*_stored_notes(results, cells, comparison), *_value_notes(results, comparison)]
    if left_out := [label for label in experiment.problems if label not in shown]:
        notes.append(f"Not run at this budget: {some(left_out)}.")
    if experiment.imported_scores:
        named = "unknown (scores imported without their fronts, as the other framework gave them)"
    else:
        own = any(experiment.problems[label].scoring for label in problems) and scoring == experiment.convention
        named = str(scoring) + ", with each problem's own settings" * own
    size = size_in_words(cells, (len(cell.values) for cell in comparison.cells.values()))
    return Tabulation(comparison, cells, named, size, notes)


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
    return f"{runs} run{'s' * (runs != '1')}" + f" of {' or '.join(budgets)}" * bool(budgets)


def _span(numbers: Iterable[int]) -> str:
    ordered = sorted(set(numbers))
    return " to ".join(f"{number:,}" for number in dict.fromkeys(ordered[:1] + ordered[-1:]))


def _stored_notes(results: Results, cells: list[Cell], comparison: Comparison) -> Iterator[str]:
    gaps, estimated, unmeasured, warnings = [], {}, [], defaultdict[str, Counter[str]](Counter)
    missing, failed, has_fronts = 0, 0, not results.experiment.imported_scores
    spent: dict[tuple[str, int], dict[str, float]] = {}
    with store.reading(results.folder) as source:
        for cell in cells:
            rows, objectives = source.rows(cell), results.experiment.problems[cell.problem].objectives
            if len(rows) < len(cell.runs):
                gaps.append(f"{cell} ({len(rows)} of {len(cell.runs)})")
                missing, failed = missing + len(cell.runs) - len(rows), failed + len(source.failures(cell))
            if rows and (cell.problem, cell.algorithm) not in comparison.cells:
                unmeasured.append(cell)
            if not all(hypervolume_is_exact(row.points, objectives) for row in rows):
                estimated[cell.problem] = True
            if rows and "generations" in cell.settings:
                spent.setdefault((cell.problem, cell.budget), {})[cell.algorithm] = sum(
                    r.evaluations or 0 for r in rows
                ) / len(rows)
            for row in rows:
                for warning in [*row.warnings.splitlines(), *[_NOTHING_FOUND] * (not row.points and has_fronts)]:
                    warnings[warning][str(cell)] += 1
    if gaps:
        failures = f", of which {failed:,} failed" * bool(failed)
        yield f"Incomplete: {plural(missing, 'run')} missing{failures}. Runs so far: {some(gaps)}."
    if unmeasured:
        reason = (
            " It is measured during a run" + ", against a true front" * (comparison.metric.name in NEED_TARGET) + "."
        )
        yield f"No {comparison.metric.name} for {some(unmeasured)}.{reason * (comparison.metric.source == 'run')}"
    if estimated and comparison.metric.name in ("hv", "hyp_star", *NEED_TARGET):
        yield f"Hypervolume is a seeded Monte Carlo estimate on {some(estimated)}."
    ratio = max((max(row.values()) / max(min(row.values()), 1) for row in spent.values()), default=1)
    if ratio > 1.05:
        yield f"Equal generations are not equal budgets: the evaluations spent differ up to {ratio:.1f}-fold."
    if imported := dict.fromkeys(cell.algorithm for cell in cells if cell.imported):
        unknown = any(cell.budget == UNKNOWN_BUDGET for cell in cells)
        yield f"Imported: {some(imported)}{'; their budgets are not known' * unknown}."
    for warning, where in warnings.items():
        yield f"In {plural(where.total(), 'run')}, {warning}: {some(where)}."


def _value_notes(results: Results, comparison: Comparison) -> Iterator[str]:
    metric, entries = comparison.metric, [results.experiment.problems[label] for label in comparison.problems]
    if comparison.too_few_runs:
        yield "There are too few runs for any difference to reach p < 0.05."
    if results.experiment.imported_scores or metric.name == "time":
        return
    if metric.source == "front" and (pooled := [entry.label for entry in entries if entry.pooled]):
        yield f"No true front is known for {some(pooled)}: the reference is pooled from all runs."
    for caveat in dict.fromkeys(entry.caveat for entry in entries if entry.caveat):
        yield f"On {some(entry.label for entry in entries if entry.caveat == caveat)}, {caveat}."
    zeros = {place: int((cell.values == 0).sum()) for place, cell in comparison.cells.items()}
    if metric.name == "hv" and any(zeros.values()):
        where = some(f"{algorithm} on {problem} ({count})" for (problem, algorithm), count in zeros.items() if count)
        yield f"{plural(sum(zeros.values()), 'run')} had no point inside the reference box, and scored 0: {where}."
    if any(cell.finite_share < 1 for cell in comparison.cells.values()):
        what = "reached the target" if metric.name == "evals" else "found a feasible point"
        yield f"NA(x%): only x% of the runs {what}; a lower share ranks lower."
