"""Spreading runs over cores or a cluster with joblib, in batches that last a fraction of a second."""

import logging
import sys
import uuid
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import replace

from joblib import Parallel, cpu_count, delayed

from moebench.compiling import cache_folder
from moebench.experiment import cluster, supervisor
from moebench.experiment.batch import Batch
from moebench.experiment.environment import release
from moebench.experiment.model import Cell, Failure, Run, digest
from moebench.experiment.planner import Plan
from moebench.indicators.metrics import METRICS

_BATCH_SECONDS = 0.3
_LARGEST_BATCH = 500


def execute_all(
    plan: Plan,
    todo: Sequence[tuple[Cell, Sequence[int]]],
    on_results: Callable[[Batch, list[Run | Failure]], None],
    jobs: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Try each run of `todo` once, passing results on as they finish."""
    study, templates = uuid.uuid4().hex, [_template(plan, cell) for cell, _ in todo]
    waiting = [deque(runs) for _, runs in todo]
    sizes = [1] * len(todo)  # until a cell's first runs have been timed

    def batches() -> Iterator[tuple[int, Batch]]:
        for place, runs in enumerate(waiting):
            while runs:
                taken = tuple(runs.popleft() for _ in range(min(sizes[place], len(runs))))
                yield place, replace(templates[place], runs=taken)

    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", module="joblib")  # it warns of unused results when interrupted
        if scheduler:
            stack.enter_context(cluster.connected(scheduler, study))
        else:
            _compile_once(templates)
        stack.callback(supervisor.stop_workers, study)
        workers = -1 if scheduler else min(jobs or cpu_count(), sum(map(len, waiting)))
        parallel = Parallel(
            workers,
            backend="dask" if scheduler else "threading",
            return_as="generator_unordered",
            batch_size=1,
        )
        while any(waiting):
            tasks = (delayed(supervisor.perform)(study, release(), place, batch) for place, batch in batches())
            untried = []
            with closing(parallel(tasks)) as finished:
                for place, asked, results in finished:
                    on_results(templates[place], results)
                    if len(results) < len(asked):
                        untried.append((place, asked[len(results) :]))
                    if seconds := [result.seconds or 0 for result in results if isinstance(result, Run)]:
                        sizes[place] = int(min(max(_BATCH_SECONDS / (max(seconds) + 1e-3), 1), _LARGEST_BATCH))
            for place, runs in untried:
                waiting[place].extend(runs)


def _template(plan: Plan, cell: Cell) -> Batch:
    experiment = plan.experiment
    problem = experiment.problems[cell.problem]
    metrics = tuple(name for name in experiment.metrics if METRICS[name].source == "front" and not problem.pooled)
    plugins = {name: plan.plugins[name] for name in (cell.settings["algorithm"], problem.name) if name in plan.plugins}
    return Batch(cell, (), problem, problem.under(experiment.convention), metrics, plugins, experiment.timeout)


def _compile_once(templates: list[Batch]) -> None:
    """Have one process compile what is not cached yet, rather than every worker at once."""
    folder = cache_folder()
    if folder is None:
        logging.getLogger(__name__).warning("Compiling in every worker: set MOEBENCH_CACHE to a writable folder.")
        return
    first_uses: dict[str, Batch] = {}
    for batch in templates:
        names = (batch.cell.settings["algorithm"], batch.problem.name)
        for need in (*("outside code" if ":" in name else name for name in names), *batch.metrics):
            first_uses.setdefault(need, batch)
    marks = {folder / f"{digest(need, sys.version)}.compiled": batch for need, batch in first_uses.items()}
    missing = {mark: batch for mark, batch in marks.items() if not mark.exists()}
    if not missing:
        return
    logging.getLogger(__name__).warning("Compiling what this experiment needs. It is cached for later runs.")
    study = uuid.uuid4().hex
    try:
        for mark, batch in missing.items():
            supervisor.perform(study, release(), 0, batch)
            with suppress(OSError):
                mark.touch()
    finally:
        supervisor.stop_workers(study)
