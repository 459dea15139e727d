"""What several commands share: exit codes, arguments and options."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from moebench.names import find
from moebench.parameters import Budget, convert

if TYPE_CHECKING:
    from moebench.storage.results import Results

REGRESSED, BAD_INPUT, RUNS_FAILED, INTERRUPTED, PIPE_CLOSED = 1, 2, 3, 130, 141


def convention_option(default: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """The `--convention` option: a name, or a mapping as in a config."""

    def read(_context: click.Context, _option: click.Parameter, text: str | None) -> Any:
        if text is None or not text.lstrip().startswith("{"):
            return text
        from moebench.planning.located_yaml import parse

        given = parse(text, "--convention").plain()
        return given if find("base", given) else {"base": None, **given}

    return click.option(
        "--convention",
        metavar="NAME",
        callback=read,
        help="standard, raw, jmetal, jmetal6 or platemo; or changes to the default, such as "
        f'"{{max_points: 100}}".  [default: {default}]',
    )


PATH = click.Path(path_type=Path)
config = click.argument("config")
folder = click.argument("folder", metavar="[DIR]", required=False, type=PATH)
out = click.option("--out", type=PATH, metavar="DIR", help="The result folder.  [default: results/<name>]")
runs = click.option("--runs", type=click.IntRange(1), metavar="N", help="Runs for each cell, in place of the config's.")
jobs = click.option("--jobs", type=click.IntRange(1), metavar="N", help="Worker processes.  [default: all cores]")
convention = convention_option("the config's")
evaluations = click.option(
    "--evaluations",
    metavar="N",
    callback=lambda _context, _option, value: convert(value, Budget | None, "--evaluations"),
    help="Which budget to show.  [default: each problem's largest]",
)


def output_format(*choices: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """The `--format` option, passed as `form`; the first choice is the default."""
    return click.option(
        "--format",
        "form",
        type=click.Choice(choices, case_sensitive=False),
        default=choices[0],
        show_default=True,
        help="The output's format.",
    )


def open_results(given: Path | None) -> "Results":
    """The results in the folder given, or else the ones most recently run."""
    from moebench.storage.results import load, most_recent

    if given is None:
        given = most_recent()
        click.echo(f"Using {given}, the most recent results.", err=True)
    return load(given)
