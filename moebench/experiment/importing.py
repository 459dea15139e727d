"""Other frameworks' results become an experiment. Bad input writes nothing."""

import hashlib
import logging
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from moebench import limits
from moebench.arrays import Floats
from moebench.errors import InputError, located
from moebench.experiment import outside, store
from moebench.experiment.entries import as_label
from moebench.experiment.environment import environment
from moebench.experiment.manifest import Manifest, find_manifest
from moebench.experiment.model import UNKNOWN_BUDGET, Cell, Experiment, ProblemEntry, Run
from moebench.experiment.results import IMPORTED_SCORING, Results
from moebench.formats.folders import read_results, without_size
from moebench.formats.reading import NO_HINTS
from moebench.formats.sets import Hints, PointSet, Summary
from moebench.indicators.conventions import Convention, Named, get_convention
from moebench.indicators.metrics import DEFAULT_METRICS, NEED_TARGET
from moebench.indicators.scorer import Scorer
from moebench.names import find, plural
from moebench.problems import catalog
from moebench.problems.fronts import non_dominated
from moebench.problems.problem import signs

_log = logging.getLogger(__name__)
_Runs = dict[tuple[str, str], list[Run]]  # by algorithm and problem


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
    found = [item for path in paths for item in read_results(path, choices.hints)]
    summary, name = next((item for item in found if isinstance(item, Summary)), None), out.resolve().name
    if summary and len(found) > 1:
        raise InputError(f"{summary.source} holds scores without fronts, which mix with nothing else. Import it alone.")
    if summary:
        experiment, runs = _from_scores(name, summary, choices)
    else:
        sets = [item for item in found if isinstance(item, PointSet)]
        experiment, runs = _from_fronts(name, sets, find_manifest(paths[0]), choices)
    if len(runs) > limits.CELLS:
        raise InputError(f"{paths[0]} has {len(runs):,} cells, past the limit of {limits.CELLS:,}. Split it.")
    experiment = replace(experiment, cells=tuple(_cell(*place, members) for place, members in runs.items()))
    _save(experiment, runs, out)
    return Results(out, experiment)


def _from_scores(name: str, summary: Summary, choices: Choices) -> tuple[Experiment, _Runs]:
    if choices.algorithm or choices.problem or choices.reference or choices.maximize or choices.convention:
        raise InputError(f"{summary.source} holds finished scores, which are taken as they are. Give only --out.")
    runs: _Runs = {}
    with located(summary.source):
        for (algorithm, problem, number), scores in summary.values.items():
            place = as_label(algorithm, "an algorithm's name"), as_label(problem, "a problem's name")
            runs.setdefault(place, []).append(Run(number, np.empty((0, 0)), scores=scores))
    problems = {label: ProblemEntry(label, label, ()) for _, label in runs}
    directions = summary.higher_is_better
    return Experiment(name, get_convention("raw"), tuple(directions), problems, (), imported_scores=directions), runs


def _from_fronts(
    name: str, sets: list[PointSet], manifest: Manifest | None, choices: Choices
) -> tuple[Experiment, _Runs]:
    manifest = manifest or Manifest(get_convention("standard"), (*DEFAULT_METRICS, "time"), [], {})
    convention, known = manifest.convention, manifest.problems
    chosen = get_convention(choices.convention or convention)
    if chosen.base != convention.base or isinstance(choices.convention, Mapping):
        convention, known = chosen, {label: replace(entry, scoring={}) for label, entry in known.items()}
    problem_order, algorithm_order = ({k: i for i, k in enumerate(keys)} for keys in (known, manifest.algorithms))
    sets.sort(key=lambda s: (problem_order.get(s.problem, len(known)), algorithm_order.get(s.algorithm, limits.CELLS)))
    if choices.problem and sets[0].problem in known:  # a new label keeps the exported description
        known = {choices.problem: replace(known[sets[0].problem], label=choices.problem)}
    by_problem = _labelled(sets, choices)
    if choices.reference and len(by_problem) > 1:
        raise InputError(
            f"--reference is one problem's front, but there are {len(by_problem):,} problems. "
            "Import each with its own front, then use `moebench merge`."
        )
    problems, runs = {}, _Runs()
    for label, members in by_problem.items():
        entry = problems[label] = _entry(label, members, known.get(label), convention, choices)
        with located(label):
            Scorer(None, entry.under(convention), entry.maximize)  # refuses a reference point of the wrong size
        for points in _numbered(members):
            runs.setdefault((points.algorithm, label), []).append(_run(points, entry))
    if dominated := sum(len(run.f) - len(non_dominated(run.f)) for members in runs.values() for run in members):
        fate = "Kept" if convention.formulas == "jmetal" else "Left out"
        _log.warning(f"{fate} {plural(dominated, 'dominated point')}: they count under jmetal and jmetal6 alone.")
    timed = any(points.seconds is not None for points in sets)
    metrics = [name for name in manifest.metrics if name not in NEED_TARGET and (timed or name != "time")]
    if absent := [name for name in manifest.metrics if name in NEED_TARGET]:
        _log.warning(f"Left out {' and '.join(absent)}, which can only be measured during a run.")
    return Experiment(name, convention, tuple(metrics or ["hv"]), problems, ()), runs


def _labelled(sets: list[PointSet], choices: Choices) -> dict[str, list[PointSet]]:
    """The sets by problem, with the user's labels in place. One label never hides several of the files' own."""
    problems = list(dict.fromkeys(points.problem for points in sets if points.problem))
    algorithms = list(dict.fromkeys(points.algorithm for points in sets if points.run is not None))
    for option, given, own in (("problem", choices.problem, problems), ("algorithm", choices.algorithm, algorithms)):
        if given and len(own) > 1:
            raise InputError(f"the files name several {option}s, such as {own[0]!r} and {own[1]!r}. Omit --{option}.")
    by_problem: dict[str, list[PointSet]] = {}
    for points in sets:
        with located(points.source):
            points.algorithm = as_label(choices.algorithm or points.algorithm, "the algorithm's name")
            points.problem = as_label(choices.problem or points.problem or "problem", "the problem's name")
        by_problem.setdefault(points.problem, []).append(points)
    return by_problem


def _entry(
    label: str, sets: list[PointSet], known: ProblemEntry | None, convention: Convention, choices: Choices
) -> ProblemEntry:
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
            return replace(outside.built_in(name, objectives, convention, sets[0].source), label=label)
        except InputError as error:
            if choices.problem:
                raise
            _log.warning(f"{label} is not taken for the built-in problem. {error}")
    return ProblemEntry(label, label, maximize)


def _numbered(sets: list[PointSet]) -> list[PointSet]:
    """Sets without a run number get the next ones, in order. Two sets cannot be the same run."""
    taken: dict[tuple[str, int], str] = {}
    following: dict[str, int] = {}
    for points in sorted(sets, key=lambda points: points.run is None):
        if points.run is None:
            points.run = following.get(points.algorithm, 0)
        if (points.algorithm, points.run) in taken:
            raise InputError(
                f"{taken[points.algorithm, points.run]} and {points.source} are both run {points.run} of "
                f"{points.algorithm} on {points.problem}. Remove or renumber one."
            )
        taken[points.algorithm, points.run] = points.source
        following[points.algorithm] = max(following.get(points.algorithm, 0), points.run + 1)
    return sets


def _run(points: PointSet, entry: ProblemEntry) -> Run:
    def minimised(f: Floats) -> Floats:
        return np.asarray(f.reshape(-1, entry.objectives) * signs(entry.maximize))

    snapshots = [(spent, non_dominated(minimised(earlier))) for spent, earlier in points.snapshots]
    return Run(points.run or 0, minimised(points.f), points.x, points.evaluations, None, points.seconds, snapshots)


def _cell(algorithm: str, problem: str, runs: list[Run]) -> Cell:
    """The data's hash is among the settings, so that `merge` never takes other data for the same runs."""
    data, runs = hashlib.sha256(), sorted(runs, key=lambda run: run.number)
    for run in runs:
        data.update(repr((run.number, run.f.shape, sorted(run.scores.items()))).encode())
        data.update(run.f.astype("<f8").tobytes())
    settings = {"imported": True, "algorithm": algorithm, "problem": problem, "data": data.hexdigest()[:32]}
    return Cell(algorithm, problem, UNKNOWN_BUDGET, [run.number for run in runs], settings)


def _save(experiment: Experiment, runs: _Runs, out: Path) -> None:
    """The store is finished elsewhere first, so that a failure or an interrupt leaves no half experiment."""
    with tempfile.TemporaryDirectory() as name:
        draft = Path(name)
        with store.writing(draft) as target:
            plan = target.add_plan(experiment, environment())
            for cell in experiment.cells:
                target.add_runs(plan, cell, runs[cell.algorithm, cell.problem], IMPORTED_SCORING)
            if not experiment.imported_scores:
                Results(draft, experiment).store_missing_scores(target)
        out.mkdir(parents=True, exist_ok=True)
        (out / store.FILE).touch(exist_ok=False)
        try:
            shutil.copyfile(draft / store.FILE, out / store.FILE)
        except BaseException:
            (out / store.FILE).unlink()  # the copy has closed it, as Windows demands
            raise
