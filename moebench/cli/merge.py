"""`moebench merge`."""

from pathlib import Path

import click

from moebench.cli import options


@click.command("merge")
@click.argument("folders", metavar="DIR...", nargs=-1, required=True, type=options.PATH)
@click.option("--out", required=True, type=options.PATH, metavar="DIR", help="The folder for the joined results.")
def command(folders: tuple[Path, ...], out: Path) -> None:
    """Join shards, or your runs and imported ones.

    Reports runs that are still missing, and refuses folders that contradict each other.
    """
    from moebench.exchange.merging import gaps, merge
    from moebench.names import plural, some

    results = merge(folders, out)
    absent = gaps(results)
    missing, planned = sum(len(runs) for _, runs in absent), results.experiment.planned_runs
    click.echo(f"{out} holds {planned - missing:,} of {plural(planned, 'run')}.")
    if absent:
        where = some(f"{cell} (runs {some(runs, 4)})" for cell, runs in absent)
        click.echo(f"Warning: {plural(missing, 'run')} missing: {where}.", err=True)
        click.echo(f"Merge the other parts too, or finish with `moebench run CONFIG --out {out}`.", err=True)
