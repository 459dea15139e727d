"""`moebench import`."""

from pathlib import Path
from typing import Any

import click

from moebench.cli import file_options, options


@click.command("import")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=options.PATH)
@click.option("--out", required=True, type=options.PATH, metavar="DIR", help="A new result folder.")
@click.option("--algorithm", metavar="LABEL", help="The algorithm's label.  [default: from the file or its name]")
@click.option("--problem", metavar="NAME", help="A built-in problem's name, or any label.  [default: from the file]")
@file_options.reference
@options.convention_option("as exported, else standard")
@file_options.objectives
@file_options.column
@file_options.maximize
@file_options.header
@file_options.decimal
def command(paths: tuple[Path, ...], out: Path, **choices: Any) -> None:
    """Turn another framework's results into an experiment.

    PATH is a jMetal, jMetalPy or PlatEMO folder, or any file that `score` reads, or a table of scores.
    """
    from moebench.exchange.importing import Choices, import_results
    from moebench.names import plural, some

    hints = file_options.take_hints(choices)
    experiment = import_results(paths, out, Choices(hints=hints, **choices)).experiment
    entries = experiment.problems.values()
    problems = some(
        entry.label + (f" ({entry.objectives} objectives)" if entry.objectives else "") for entry in entries
    )
    click.echo(f"Imported {plural(experiment.planned_runs, 'run')} of {some(experiment.algorithms)} on {problems}.")
    if experiment.imported_scores:
        click.echo("These are scores without fronts: their convention is unknown, and they merge with nothing else.")
    else:
        click.echo(f"Convention: {experiment.convention}.")
        if pooled := [entry.label for entry in entries if entry.pooled]:
            note = f"No true front is known for {some(pooled)}: the reference is pooled from all runs."
            click.echo(f"{note} --problem or --reference gives one.", err=True)
    click.echo(f"Metrics: {', '.join(experiment.metrics)}. See them with `moebench table {out}`.")
