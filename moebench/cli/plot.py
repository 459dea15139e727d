"""`moebench plot`."""

from pathlib import Path
from typing import Any

import click

from moebench.cli import options


@click.command("plot")
@options.folder
@click.option(
    "--kind",
    type=click.Choice(["front", "convergence", "box", "cd", "eaf", "ecdf"], case_sensitive=False),
    required=True,
    help="What to draw.",
)
@click.option("--out", type=options.PATH, required=True, metavar="FILE", help="A .png, .svg or .pdf file.")
@click.option("--problem", "problems", metavar="LABEL", multiple=True, help="May be repeated.  [default: all]")
@click.option("--algorithm", "algorithms", metavar="LABEL", multiple=True, help="May be repeated.  [default: all]")
@click.option(
    "--metric", "metrics", metavar="NAME", multiple=True, help="May be repeated.  [default: the config's first]"
)
@options.convention
@options.evaluations
def command(folder: Path | None, kind: str, out: Path, metrics: tuple[str, ...], **choices: Any) -> None:
    """Draw the results.

    DIR is a result folder; by default the one most recently run under ./results.

    \b
    front        each algorithm's median run over the true front
    convergence  a metric against evaluations: median and quartiles
    box          each run's value, by algorithm
    cd           average ranks and their critical difference
    eaf          attainment surfaces, for two objectives
    ecdf         the share of hypervolume targets reached, against evaluations
    """
    from moebench.analysis.selection import select
    from moebench.reporting.plots import save

    save(select(options.open_results(folder), **choices), kind, out, metrics)
    click.echo(f"Wrote {out}.", err=True)
