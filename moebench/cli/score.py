"""`moebench score`."""

from pathlib import Path
from typing import Any

import click

from moebench.cli import file_options, options


@click.command("score")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.PATH)
@click.option(
    "--metric",
    "metrics",
    metavar="NAME",
    multiple=True,
    required=True,
    help="One metric, or several such as hv,igd. See `moebench list metrics`.",
)
@click.option("--problem", metavar="NAME", help="The built-in problem whose true front is the reference.")
@file_options.reference
@options.convention_option("raw with --ref-point, else standard")
@click.option("--ref-point", metavar="10,10", help="The hypervolume's reference point.")
@options.output_format("text", "markdown", "latex", "csv", "json")
@file_options.objectives
@file_options.column
@file_options.maximize
@file_options.header
@file_options.decimal
def command(
    files: tuple[Path, ...],
    metrics: tuple[str, ...],
    convention: Any,
    ref_point: str | None,
    form: str,
    **choices: Any,
) -> None:
    """Score files of points.

    Each set of each FILE is scored as it is, against one reference. The format is recognised from the content.
    """
    from moebench.exchange.file_scores import score_files
    from moebench.indicators.conventions import get_convention, relative_to
    from moebench.reporting.file_scores import format_scores, score_notes

    scoring = relative_to(get_convention("standard" if ref_point is None else "raw"), convention)
    if ref_point is not None:
        scoring = scoring.with_option("ref_point", ref_point)
    hints = file_options.take_hints(choices)
    scored, problem = score_files(files, ",".join(metrics).split(","), scoring, hints, **choices)
    notes = score_notes(scored, problem, scoring)
    click.echo(format_scores(scored, scoring, notes, form))
    for note in notes if form == "csv" else ():
        click.echo(note, err=True)
