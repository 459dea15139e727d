"""Other frameworks' results become an experiment. Bad input writes nothing."""

import hashlib
import logging
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from moebench import limits
from moebench.arrays import Floats
from moebench.errors import InputError, located
from moebench.exchange import outside
from moebench.exchange.labelling import numbered, relabel, without_size
from moebench.exchange.manifest import Manifest, find_manifest
from moebench.formats.folders import read_results
from moebench.formats.reading import NO_HINTS, announce
from moebench.formats.sets import Hints, PointSet, Summary
from moebench.indicators.conventions import Named, get_convention, relative_to
from moebench.indicators.metrics import DEFAULT_METRICS, NEED_TARGET
from moebench.indicators.scorer import Scorer
from moebench.kernels.dominance import non_dominated
from moebench.names import find, plural
from moebench.planning.model import UNKNOWN_BUDGET, Cell, Experiment, ProblemEntry, Run
from moebench.problems.problem import signs
from moebench.storage import store
from moebench.storage.environment import environment
from moebench.storage.results import IMPORTED_SCORING, Results
from moebench.suites import catalog

_log = logging.getLogger(__name__)
_Runs = dict[tuple[str, str, int], list[Run]]  # by algorithm, problem and budget


@dataclass(frozen=True)
class Choices:
    """What the user says about the results, beyond or in place of what the files say."""

    algorithm: str | None = None
    problem: str | None = None
    reference: Path | None = None
    maximize: Sequence[int] = ()
    convention: Named = None
    hints: Hints = NO_HINTS


def import_results(paths: Sequence[Path], out: Path, choices: Choices) -> Results:
    """Read the files or study folders, score their fronts, and store them in `out`."""
    if (out / store.FILE).exists():
        raise InputError(
            f"{out} already holds results. Import into a new folder, then join them with `moebench merge`."
        )
    if len(paths) > 1 and (exported := [path for path in paths if find_manifest(path)]):
        raise InputError(f"{exported[0]} has its own scoring settings. Import it alone, then use `moebench merge`.")
    found, name = list[PointSet | Summary](), out.resolve().name
    for path in paths:
        announce(items := list(read_results(path, choices.hints)))
        found += items
    summaries, sets = [s for s in found if isinstance(s, Summary)], [s for s in found if isinstance(s, PointSet)]
    if summaries and sets:
        raise InputError(
            f"{summaries[0].source} holds scores without fronts, which mix with no points. Import it alone."
        )
    if summaries:
        experiment, runs = _from_scores(name, summaries, choices)
    else:
        experiment, runs = _from_fronts(name, sets, find_manifest(paths[0]), choices)
    if len(runs) > limits.CELLS:
        raise InputError(f"{paths[0]} has {len(runs):,} cells, past the limit of {limits.CELLS:,}. Split it.")
    experiment = replace(experiment, cells=tuple(_cell(*place, members) for place, members in runs.items()))
    _save(experiment, runs, out)
    return Results(out, experiment)


def _from_scores(name: str, summaries: list[Summary], choices: Choices) -> tuple[Experiment, _Runs]:
    known = {metric: higher for summary in summaries for metric, higher in summary.higher_is_better.items()}
    unknown = [metric for metric, higher in known.items() if higher is None]
    if choices.reference or choices.convention or max(choices.maximize, default=0) > len(unknown):
        raise InputError(
            f"{summaries[0].source} holds finished scores, which are taken as they are. Leave out --reference and "
            "--convention; --maximize counts only the scores that moebench does not know."
        )
    directions = {
        m: unknown.index(m) + 1 in choices.maximize if higher is None else higher for m, higher in known.items()
    }
    for number, metric in enumerate(unknown, 1):
        if not directions[metric]:
            _log.warning(f"Lower {metric} is taken as better. If higher is, pass --maximize {number}.")
    scores = [(summary.source, *item) for summary in summaries for item in summary.values.items()]
    stand_ins = [
        PointSet(source, np.empty((0, 0)), None, *place[:2], place.run, place.budget) for source, place, _ in scores
    ]
    merged: dict[tuple[str, str, int], dict[int, dict[str, float]]] = {}
    relabel(stand_ins, choices.algorithm, choices.problem)
    for one, (source, place, values) in zip(stand_ins, scores):
        held = merged.setdefault(_place(one), {}).setdefault(place.run, {})
        if any(held.setdefault(metric, value) != value for metric, value in values.items()):
            raise InputError(
                f"{source} has other scores for run {place.run} of {one.algorithm} on {one.problem} than an earlier "
                "table. Remove or renumber one."
            )
    runs = {place: [Run(n, np.empty((0, 0)), scores=s) for n, s in cell.items()] for place, cell in merged.items()}
    problems = {label: ProblemEntry(label, label, ()) for _, label, _ in runs}
    return Experiment(name, get_convention("raw"), tuple(directions), problems, (), imported_scores=directions), runs


def _from_fronts(
    name: str, sets: list[PointSet], manifest: Manifest | None, choices: Choices
) -> tuple[Experiment, _Runs]:
    manifest = manifest or Manifest(get_convention("standard"), (*DEFAULT_METRICS, "time"), [], {})
    convention, known = manifest.convention, manifest.problems
    convention = relative_to(convention, choices.convention)
    if convention.for_target != manifest.convention.for_target:
        known = {label: replace(entry, scoring={}) for label, entry in known.items()}
    problem_order, algorithm_order = ({k: i for i, k in enumerate(keys)} for keys in (known, manifest.algorithms))
    sets.sort(key=lambda s: (problem_order.get(s.problem, len(known)), algorithm_order.get(s.algorithm, limits.CELLS)))
    if choices.problem and sets[0].problem in known:  # a new label keeps the exported description
        known = {choices.problem: replace(known[sets[0].problem], label=choices.problem)}
    by_problem: dict[str, list[PointSet]] = {}
    relabel(sets, choices.algorithm, choices.problem)
    for points in sets:
        by_problem.setdefault(points.problem, []).append(points)
    if choices.reference and len(by_problem) > 1:
        raise InputError(
            f"--reference is one problem's front, but there are {len(by_problem):,} problems. "
            "Import each with its own front, then use `moebench merge`."
        )
    problems, runs = {}, _Runs()
    for label, members in by_problem.items():
        entry = problems[label] = _entry(label, members, known.get(label), choices)
        with located(label):
            Scorer(None, entry.under(convention), entry.maximize)  # refuses a reference point of the wrong size
        for points in numbered(members):
            runs.setdefault(_place(points), []).append(_run(points, entry))
    if dominated := sum(len(run.f) - len(non_dominated(run.f)) for members in runs.values() for run in members):
        fate = "Kept" if convention.formulas == "jmetal" else "Left out"
        _log.warning(f"{fate} {plural(dominated, 'dominated point')}: they count under jmetal and jmetal6 alone.")
    timed = any(points.seconds is not None for points in sets)
    metrics = [name for name in manifest.metrics if name not in NEED_TARGET and (timed or name != "time")]
    if absent := [name for name in manifest.metrics if name in NEED_TARGET]:
        _log.warning(f"Left out {' and '.join(absent)}, which can only be measured during a run.")
    return Experiment(name, convention, tuple(metrics or ["hv"]), problems, ()), runs


def _entry(label: str, sets: list[PointSet], known: ProblemEntry | None, choices: Choices) -> ProblemEntry:
    """The front is the one given; or the exported one; or a built-in problem's; or else pooled."""
    objectives = outside.objectives_of(sets)
    if known:
        if objectives not in (None, known.objectives):
            raise InputError(f"{sets[0].source} has {objectives} objectives, but {label} has {known.objectives}.")
        sets = [replace(sets[0], source="the study's moebench.json", maximize=known.maximize), *sets]
    if choices.reference:
        entry = outside.with_front(label, choices.reference, sets, choices.maximize)
        return replace(entry, scoring=known.scoring) if known else entry
    maximize = outside.directions(sets, known.objectives if known else objectives or 2, choices.maximize)
    if known and not (known.pooled and choices.problem):
        return known
    if (name := find(without_size(label), catalog.PROBLEMS)) and not any(maximize):
        try:
            return replace(outside.built_in(name, objectives, sets[0].source), label=label)
        except InputError as error:
            if choices.problem:
                raise
            _log.warning(f"{label} is not taken for the built-in problem. {error}")
    return ProblemEntry(label, label, maximize)


def _place(points: PointSet) -> tuple[str, str, int]:
    return points.algorithm, points.problem, points.budget or UNKNOWN_BUDGET


def _run(points: PointSet, entry: ProblemEntry) -> Run:
    def minimised(f: Floats) -> Floats:
        return np.asarray(f.reshape(-1, entry.objectives) * signs(entry.maximize))

    snapshots = [(spent, non_dominated(minimised(earlier))) for spent, earlier in points.snapshots]
    return Run(points.run or 0, minimised(points.f), points.x, points.evaluations, None, points.seconds, snapshots)


def _cell(algorithm: str, problem: str, budget: int, runs: list[Run]) -> Cell:
    """The data's hash is among the settings, so that `merge` never takes other data for the same runs."""
    data, runs = hashlib.sha256(), sorted(runs, key=lambda run: run.number)
    for run in runs:
        data.update(repr((run.number, run.f.shape, sorted(run.scores.items()))).encode())
        data.update(run.f.astype("<f8").tobytes())
    settings = {"imported": True, "algorithm": algorithm, "problem": problem, "data": data.hexdigest()[:32]}
    known = {"evaluations": budget} if budget != UNKNOWN_BUDGET else {}
    return Cell(algorithm, problem, budget, [run.number for run in runs], settings | known)


def _save(experiment: Experiment, runs: _Runs, out: Path) -> None:
    """The store is finished elsewhere first, so that a failure or an interrupt leaves no half experiment."""
    with tempfile.TemporaryDirectory() as name:
        draft = Path(name)
        with store.writing(draft) as target:
            plan = target.add_plan(experiment, environment())
            for cell in experiment.cells:
                target.add_runs(plan, cell, runs[cell.algorithm, cell.problem, cell.budget], IMPORTED_SCORING)
            if not experiment.imported_scores:
                Results(draft, experiment).store_missing_scores(target)
        out.mkdir(parents=True, exist_ok=True)
        (out / store.FILE).touch(exist_ok=False)
        try:
            shutil.copyfile(draft / store.FILE, out / store.FILE)
        except BaseException:
            (out / store.FILE).unlink()  # the copy has closed it, as Windows demands
            raise
