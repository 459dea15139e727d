"""`moebench report`."""

from pathlib import Path
from typing import Any

import click

from moebench.cli import options
from moebench.errors import InputError


@click.command("report")
@options.folder
@click.option("--out", type=options.PATH, required=True, metavar="FILE.html", help="The page to write.")
@click.option(
    "--against", metavar="LABEL", help="Whose wins, ties and losses to count.  [default: the first algorithm]"
)
@options.convention
@options.evaluations
def command(folder: Path | None, out: Path, **choices: Any) -> None:
    """Write one HTML page with the tables and plots.

    The page needs no other file and no network. DIR is a result folder; by default the one most recently run
    under ./results.
    """
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out {out}: the report is an HTML page. End the name in .html.")

    from moebench.reporting.page.report import report

    page = report(options.open_results(folder), **choices)
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(page, encoding="utf-8", newline="\n")
    click.echo(f"Wrote {out}.", err=True)
