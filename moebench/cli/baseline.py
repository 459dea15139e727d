"""`moebench baseline`."""

from pathlib import Path

import click

from moebench.cli import options
from moebench.errors import InputError


@click.command("baseline")
@options.config
@click.option("--to", "path", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The file to write.")
@options.runs
@options.jobs
def command(config: str, path: Path, runs: int | None, jobs: int | None) -> None:
    """Run an experiment afresh, and write a baseline to commit.

    `moebench check` compares later runs with it.
    """
    from moebench.analysis import drift
    from moebench.analysis.baseline import measure, write_baseline
    from moebench.experiment.bundled import find_config
    from moebench.experiment.planner import plan
    from moebench.names import plural

    planned = plan(config, runs)
    if path.exists() and path.samefile(find_config(config)):
        raise InputError(f"{path} is the config itself. Give --to another name, such as baseline.json.")
    baseline = measure(planned, jobs)
    if any(record.failed for record in baseline.records):
        click.echo(f"{path} was not written, because runs failed.", err=True)
        raise SystemExit(options.RUNS_FAILED)
    write_baseline(baseline, path)
    click.echo(
        f"Wrote {path}: {plural(len(baseline.records), 'cell')}, {plural(planned.experiment.planned_runs, 'run')}."
    )
    try:
        drift.require_comparable(baseline, baseline, drift.tolerances(planned.experiment.tolerance), exact=False)
    except InputError as error:
        click.echo(f"Warning: `moebench check` will refuse it: {error}", err=True)
