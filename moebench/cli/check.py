"""`moebench check`."""

from pathlib import Path

import click

from moebench.cli import options
from moebench.errors import InputError


@click.command("check")
@options.config
@click.option(
    "--baseline", "path", required=True, type=options.PATH, metavar="FILE", help="What `moebench baseline` wrote."
)
@options.output_format("text", "markdown", "json", "junit")
@click.option("--exact", is_flag=True, help="Demand the same bits as the baseline's runs.")
@click.option(
    "--tolerance",
    multiple=True,
    metavar="METRIC=VALUE",
    help="Allowed worsening, such as hv=1% or igd=0.001. Repeat it for more metrics.  [default: the config's]",
)
@options.runs
@options.jobs
def command(
    config: str, path: Path, form: str, exact: bool, tolerance: tuple[str, ...], runs: int | None, jobs: int | None
) -> None:
    """Run an experiment afresh, and fail if quality has drifted.

    Exits with 1 if a cell regressed or is missing, with 2 if the check cannot be made, and with 3 if runs
    failed.
    """
    from moebench.analysis import drift
    from moebench.analysis.baseline import measure, outline, read_baseline
    from moebench.indicators.metrics import get_metric
    from moebench.planning.planner import plan
    from moebench.reporting.drift import format_drift

    if not all("=" in text for text in tolerance):
        raise InputError("write --tolerance as METRIC=VALUE, such as hv=1% or igd=0.001.")
    given = {get_metric(name).name: value for name, _, value in (text.partition("=") for text in tolerance)}
    planned, before = plan(config, runs), read_baseline(path)
    gated = drift.tolerances(planned.experiment.tolerance | given)
    drift.require_comparable(before, outline(planned.experiment), gated, exact=exact)
    outcome = drift.judge(before, measure(planned, jobs, before), gated, exact=exact)
    drift.require_sight(outcome)
    click.echo(format_drift(outcome, form))
    if not outcome.passed:
        raise SystemExit(
            {"failed": options.RUNS_FAILED, "outdated": options.BAD_INPUT}.get(outcome.verdict, options.REGRESSED)
        )
