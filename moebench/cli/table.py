"""`moebench table`."""

from pathlib import Path
from typing import Any

import click

from moebench.cli import options


@click.command("table")
@options.folder
@click.option("--metric", metavar="NAME", help="See `moebench list metrics`.  [default: the config's first]")
@options.output_format("text", "markdown", "latex", "csv", "json")
@click.option(
    "--against", metavar="LABEL", help="Whose wins, ties and losses to count.  [default: the first algorithm]"
)
@click.option(
    "--test",
    type=click.Choice(["ranksum", "mean"], case_sensitive=False),
    default="ranksum",
    show_default=True,
    help="What decides a win: a significance test, or just the better mean.",
)
@click.option(
    "--statistic",
    type=click.Choice(["mean", "median"], case_sensitive=False),
    default="mean",
    show_default=True,
    help="Mean and standard deviation, or median and interquartile range.",
)
@options.convention
@options.evaluations
def command(folder: Path | None, metric: str | None, form: str, **choices: Any) -> None:
    """Compare the algorithms on one metric.

    DIR is a result folder; by default the one most recently run under ./results.
    """
    from moebench.analysis.tabulation import tabulation
    from moebench.reporting.tables.comparison import format_table

    results = options.open_results(folder)
    table = tabulation(results, metric or results.experiment.metrics[0], **choices)
    click.echo(format_table(table, form))
    for note in table.notes if form == "csv" else ():
        click.echo(note, err=True)
