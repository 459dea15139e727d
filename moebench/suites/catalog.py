"""Problems by name."""

from collections.abc import Callable
from importlib import import_module
from math import inf
from pkgutil import iter_modules
from typing import Any

from moebench import suites
from moebench.errors import InputError
from moebench.names import lookup
from moebench.parameters import Objectives, Parameter, Variables, bind, parameters_of
from moebench.problems import from_pymoo
from moebench.problems.problem import Problem

# Every other file of this folder is a suite. Those that state no PLACE in the listing come last, by name.
_FILES = [file.name for file in iter_modules(suites.__path__) if not file.ispkg and file.name != "catalog"]
SUITES = sorted((import_module(f"moebench.suites.{name}") for name in _FILES), key=lambda s: getattr(s, "PLACE", inf))
PROBLEMS: dict[str, Callable[..., Problem]] = {name: make for suite in SUITES for name, make in suite.PROBLEMS.items()}
# A problem of fixed size accepts these too, if they state its size.
_SIZES = {"objectives": Parameter(Objectives | None, None), "variables": Parameter(Variables | None, None)}


def problem_parameters(name: str) -> dict[str, Parameter]:
    """What the built-in problem `name` accepts."""
    return _SIZES | parameters_of(PROBLEMS[name])


def get_problem(name: str, **parameters: Any) -> Problem:
    """A built-in problem, or `pymoo:<name>`.

    `objectives`, `variables`, `k` (WFG) and `shift` (ZDT, DTLZ) set its size and variant.
    """
    if name.lower().startswith(from_pymoo.PREFIX):
        return from_pymoo.named(name[len(from_pymoo.PREFIX) :].strip(), parameters)
    name = lookup(name, PROBLEMS, "problem")
    values = bind(problem_parameters(name), parameters, name)
    problem = PROBLEMS[name](**{key: values[key] for key in parameters_of(PROBLEMS[name])})
    for size in _SIZES:
        if values[size] not in (None, getattr(problem, size)):
            raise InputError(f"{name} always has {getattr(problem, size)} {size}, not {values[size]}.")
    return problem


def as_problem(candidate: object) -> Problem:
    """A problem from its name, from a pymoo problem, or as it is."""
    if isinstance(candidate, Problem):
        return candidate
    if isinstance(candidate, str):
        return get_problem(candidate)
    if from_pymoo.is_pymoo_problem(candidate):
        return from_pymoo.adapted(candidate)
    raise InputError(f"expected a moebench.Problem or a problem's name, not a {type(candidate).__name__}.")
