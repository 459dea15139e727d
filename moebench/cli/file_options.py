"""The options with which `score` and `import` are told what a file leaves open."""

from typing import TYPE_CHECKING, Annotated, Any

import click

from moebench import limits
from moebench.cli.options import PATH
from moebench.errors import InputError
from moebench.names import lookup
from moebench.parameters import Objectives, Range, convert

if TYPE_CHECKING:
    from moebench.formats.sets import Hints

_ROLES = ("algorithm", "problem", "run", "budget", "variable", "score", "violation", "feasible", "ignore")
_Position = Annotated[int, Range(1, limits.OBJECTIVES)]


def _objectives(_context: click.Context, _option: click.Parameter, text: str | None) -> int | tuple[str, ...] | None:
    """There are at least two objectives, so one value is their number and several are their columns."""
    if text is not None and "," in text:
        return tuple(part.strip() for part in text.split(","))
    count: int | None = convert(text, Objectives | None, "--objectives")
    return count


def _maximize(_context: click.Context, _option: click.Parameter, text: str | None) -> tuple[int, ...]:
    return tuple(convert(part, _Position, "each part of --maximize") for part in text.split(",")) if text else ()


def _roles(_context: click.Context, _option: click.Parameter, texts: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    pairs = [text.partition("=") for text in texts]
    if not all(name.strip() for _, _, name in pairs):
        raise InputError("write --column as ROLE=NAME, such as run=trial or ignore=5.")
    if any(role.lower().startswith("objective") for role, _, _ in pairs):
        raise InputError("the objectives' columns are chosen with --objectives, as in --objectives cost,mass.")
    return tuple((lookup(role, _ROLES, "role for --column:"), name.strip()) for role, _, name in pairs)


def take_hints(choices: dict[str, Any]) -> "Hints":
    """Take the options that are for the readers out of a command's."""
    from moebench.formats.sets import Hints

    return Hints(*map(choices.pop, ("objectives", "header", "decimal", "roles")))


column = click.option(
    "--column",
    "roles",
    metavar="ROLE=NAME",
    multiple=True,
    callback=_roles,
    help=f"What a column is, by its name or number: {', '.join(_ROLES)}. Repeat it for more columns.",
)
reference = click.option("--reference", type=PATH, metavar="FILE", help="A file with the reference front.")
objectives = click.option(
    "--objectives",
    metavar="N|COLUMNS",
    callback=_objectives,
    help="How many objectives there are; or their columns, such as 3,4 or cost,mass.  [default: from the file]",
)
maximize = click.option(
    "--maximize", metavar="NUMBERS", callback=_maximize, help="The maximised objectives, counted from 1, such as 1,3."
)
header = click.option(
    "--header/--no-header", default=None, help="Whether a first row of numbers, such as 0,1, names the columns."
)
decimal = click.option(
    "--decimal",
    type=click.Choice(["point", "comma"], case_sensitive=False),
    help="The decimal mark, where numbers such as 1,234 leave it open.",
)
