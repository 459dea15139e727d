"""Which stored runs and scores a correction has overtaken, and why."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from moebench import corrections
from moebench.corrections import Running
from moebench.experiment.model import Cell, Experiment
from moebench.experiment.store import Store
from moebench.indicators.metrics import NEED_TARGET
from moebench.names import some


def redone(experiment: Experiment, source: Store, cell: Cell, missing: Sequence[int]) -> Counter[str]:
    """By fault, how many of a cell's `missing` runs are stored as they were before its correction."""
    entry = experiment.problems[cell.problem]
    convention, faults = entry.under(experiment.convention), dict[str, set[int]]()
    of_runs = corrections.between(cell.settings["algorithm"], cell.settings["problem"], 0, cell.revision)
    of_target = corrections.of_scores(entry.subject(convention), metric="evals") if cell.target else []
    for run_revision in [0, *(c.revision for c in of_runs)]:
        for target_revision in [0, *(c.revision for c in of_target)]:
            later = [c.fault for c in of_runs if c.revision > run_revision]
            later += [c.fault for c in of_target if c.revision > target_revision]
            if later:
                target = cell.target and entry.key_at(convention.for_target, target_revision)
                rows = source.rows(replace(cell.at_revision(run_revision), target=target))
                for fault in later:
                    faults.setdefault(fault, set()).update(row.number for row in rows)
    return +Counter({fault: len(numbers.intersection(missing)) for fault, numbers in faults.items()})


def to_redo(experiment: Experiment, planned_at: int, cells: Sequence[Cell], metric: str) -> Iterator[str]:
    """Notes on the cells whose values only new runs can correct. The plan was made at the revision `planned_at`."""
    by_fault: dict[str, list[Cell]] = {}
    for cell in (cell for cell in cells if not cell.imported):
        entry, faults = experiment.problems[cell.problem], _faults_in_runs(experiment, cell, planned_at)
        own = entry.under(experiment.convention)
        if metric in NEED_TARGET and cell.target not in ("", entry.target_key(own)):
            faults += [correction.fault for correction in corrections.of_scores(entry.subject(own), metric=metric)]
        for fault in faults:
            by_fault.setdefault(fault, []).append(cell)
    for fault, stale in by_fault.items():
        yield f"Outdated: {some(stale)}. These ran before a correction: {fault}. `moebench run` redoes what it touches."


def scored_again(experiment: Experiment, planned_at: int) -> list[str]:
    """Notes on the problems whose scores have changed since the revision `planned_at`."""
    metrics = [name for name in experiment.metrics if name not in NEED_TARGET]
    by_fault: dict[str, list[str]] = {}
    for label, entry in experiment.problems.items():
        for correction in corrections.of_scores(entry.subject(experiment.convention), planned_at):
            if any(map(correction.moves, metrics)):
                by_fault.setdefault(correction.fault, []).append(label)
    return [f"Scored again on {some(labels)}, after a correction: {fault}." for fault, labels in by_fault.items()]


def _faults_in_runs(experiment: Experiment, cell: Cell, planned_at: int) -> list[str]:
    found = corrections.of_runs(_running(cell, constrained=True), cell.revision)
    if found == (always := corrections.of_runs(_running(cell, constrained=False), cell.revision)):
        return [correction.fault for correction in found]
    from moebench.problems import catalog
    from moebench.problems.problem import is_constrained

    entry = experiment.problems[cell.problem]
    if entry.name not in catalog.PROBLEMS:  # a table runs no user's code, but a later plan has seen the problem
        return [c.fault for c in found if c in always or c.revision > planned_at]
    constrained = is_constrained(catalog.get_problem(entry.name, **entry.parameters))
    return [correction.fault for correction in (found if constrained else always)]


def _running(cell: Cell, *, constrained: bool) -> Running:
    return Running(cell.settings["algorithm"], cell.settings["problem"], constrained)
