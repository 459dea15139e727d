"""`moebench reproduce`."""

from pathlib import Path

import click

from moebench.cli import options


@click.command("reproduce")
@click.argument("paper", type=click.Choice(["jiang", "pan", "nguyen"], case_sensitive=False))
@options.out
@options.runs
@options.jobs
@options.output_format("text", "markdown", "latex", "csv", "json")
def command(paper: str, out: Path | None, runs: int | None, jobs: int | None, form: str) -> None:
    """Run a paper's study, and judge every printed cell.

    Each of the paper's headline claims is worked out again too. Runs that are stored are not repeated.
    """
    from moebench.execution.runner import default_folder, run_plan
    from moebench.planning.bundled import bundled_configs
    from moebench.planning.planner import plan

    planned = plan(bundled_configs()[paper], runs)
    results = run_plan(planned, out or default_folder(planned.experiment), jobs)

    from moebench.papers.reproduction import reproduce
    from moebench.reporting.reproduction import format_reproduction

    click.echo(format_reproduction(reproduce(results), form))
    if results.failed:
        raise SystemExit(options.RUNS_FAILED)
