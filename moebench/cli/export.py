"""`moebench export`."""

import sys
from pathlib import Path

import click

from moebench.cli import options
from moebench.errors import InputError
from moebench.parameters import Budget, convert


@click.command("export")
@options.folder
@options.output_format("csv", "jmetal")
@click.option("--out", type=options.PATH, metavar="FOLDER", help="A new folder for the jMetal study.")
@click.option(
    "--evaluations", metavar="N", help="Only this budget.  [default: all for csv; each problem's largest for jmetal]"
)
def command(folder: Path | None, form: str, out: Path | None, evaluations: str | None) -> None:
    """Write all scores as CSV, or all fronts as a jMetal study.

    DIR is a result folder; by default the one most recently run under ./results. CSV goes to standard output.
    """
    from moebench.names import plural
    from moebench.reporting.tables.records import write_csv
    from moebench.storage.results import COLUMNS

    budget = convert(evaluations, Budget | None, "--evaluations")
    if form == "jmetal" and out is None:
        raise InputError("--format jmetal writes a folder. Name it with --out.")
    if form == "csv" and out is not None:
        raise InputError("CSV goes to standard output: use `> FILE` in place of --out, or add --format jmetal.")
    results = options.open_results(folder)
    experiment = results.experiment
    cells = experiment.cells if budget is None and out is None else results.cells(budget)
    metrics = [results.metric(name) for name in experiment.metrics]
    for note in results.outdated(cells, [] if out else metrics, experiment.convention):
        click.echo(note, err=True)
    if out is not None:
        from moebench.exchange.exporting import export_study

        click.echo(f"Wrote {plural(export_study(results, out, budget), 'run')} to {out}.")
        return
    scores = results.frame(metrics, experiment.convention, cells)
    write_csv(sys.stdout, COLUMNS, scores[COLUMNS].itertuples(index=False, name=None))
    sys.stdout.flush()  # a closed pipe must show now, while it can still be handled
    named = "unknown (scores imported without their fronts)" if experiment.imported_scores else experiment.convention
    click.echo(f"Convention: {named}.", err=True)
