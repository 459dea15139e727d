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
    from moebench.analysis.baseline import measure, require_replaceable, write_baseline
    from moebench.names import plural
    from moebench.planning.planner import plan
    from moebench.reporting.drift import blind_notes

    planned = plan(config, runs)
    require_replaceable(path)
    baseline = measure(planned, jobs)
    if any(record.failed for record in baseline.records):
        click.echo(f"{path} was not written, because runs failed.", err=True)
        raise SystemExit(options.RUNS_FAILED)
    write_baseline(baseline, path)
    click.echo(
        f"Wrote {path}: {plural(len(baseline.records), 'cell')}, {plural(planned.experiment.planned_runs, 'run')}."
    )
    gated = drift.tolerances(planned.experiment.tolerance)
    try:
        drift.require_comparable(baseline, baseline, gated, exact=False)
        warnings = blind_notes(drift.judge(baseline, baseline, gated))
    except InputError as error:
        warnings = [f"`moebench check` will refuse it: {error}"]
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
