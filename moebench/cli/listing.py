"""`moebench list`."""

import textwrap
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, get_args, get_origin

import click

from moebench.parameters import Parameter


def _algorithms() -> list[list[str]]:
    from moebench.algorithms.catalog import ALGORITHMS
    from moebench.harness.algorithm import get_algorithm

    found = [get_algorithm(name) for name in ALGORITHMS]
    rows = [[a.name, _summary(a.function), _defaults(a.parameters)] for a in found]
    return [
        *rows,
        ["pymoo:<class>", "One of pymoo's, such as pymoo:NSGA2."],
        ["file.py:name", "Your own; see `moebench init`."],
    ]


def _problems() -> list[list[str]]:
    from moebench.parameters import parameters_of
    from moebench.suites.catalog import PROBLEMS

    rows = []
    for name, make in PROBLEMS.items():
        problem, settable = make(), ", ".join(parameters_of(make))
        size = f"{problem.objectives} objectives, {problem.variables} variables."
        rows.append([name, f"{_summary(make)} {size}" + (f" Takes {settable}." if settable else "")])
    return [
        *rows,
        ["pymoo:<name>", "One of pymoo's, such as pymoo:mw1."],
        ["file.py:name", "Your own; see `moebench init`."],
    ]


def _metrics() -> list[list[str]]:
    from moebench.indicators.metrics import METRICS

    return [
        [m.name, f"{m.title}: {m.summary}; {'higher' if m.higher_is_better else 'lower'} is better."]
        for m in METRICS.values()
    ]


def _configs() -> list[list[str]]:
    from moebench.planning.bundled import bundled_configs

    return [[name, path.read_text("utf-8").partition("\n")[0].lstrip("# ")] for name, path in bundled_configs().items()]


def _summary(function: Callable[..., Any]) -> str:
    return (function.__doc__ or "").strip().partition("\n")[0]


def _defaults(parameters: Mapping[str, Parameter]) -> str:
    words = []
    for name, parameter in parameters.items():
        default = (
            parameter.default if parameter.default is not None else "1/variables" if name == "mutation" else "auto"
        )
        kind = get_args(parameter.kind)[0] if get_origin(parameter.kind) is Annotated else parameter.kind
        others = [str(c) for c in get_args(kind) if c != default] if get_origin(kind) is Literal else []
        word = f"{name}={str(default).lower() if kind is bool else default}"
        words.append(f"{word} (or {', '.join(others)})" if others else word)
    return ", ".join(words)


_SECTIONS = {"algorithms": _algorithms, "problems": _problems, "metrics": _metrics, "configs": _configs}


@click.command("list")
@click.argument("what", required=False, type=click.Choice(list(_SECTIONS), case_sensitive=False))
def command(what: str | None) -> None:
    """Show what exists, with parameters and defaults."""
    for section in [what] if what else _SECTIONS:
        click.echo(section.capitalize())
        rows = _SECTIONS[section]()
        width = max(len(row[0]) for row in rows) + 4
        for name, *paragraphs in rows:
            for lead, paragraph in zip((f"  {name}", ""), paragraphs):
                click.echo(
                    textwrap.fill(
                        paragraph,
                        100,
                        initial_indent=lead.ljust(width),
                        subsequent_indent=" " * width,
                        break_on_hyphens=False,
                    )
                )
        click.echo()
