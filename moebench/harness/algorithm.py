"""An algorithm and its parameters: a built-in one, pymoo's, or a user's function in either form."""

import importlib
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from moebench.algorithms.catalog import ALGORITHMS
from moebench.errors import InputError
from moebench.names import lookup
from moebench.parameters import Parameter, Size, bind, parameters_of
from moebench.problems.from_pymoo import PREFIX


@dataclass(frozen=True)
class Algorithm:
    """A generator `function(problem, rng, ...)`, or a plain `function(problem, seed, ...)` that returns points."""

    name: str
    function: Callable[..., Any]
    declared: dict[str, Parameter]
    is_generator: bool = True
    # Why it cannot run with these parameters, that many objectives, and constraints or none; None if it can.
    obstacle: Callable[[Mapping[str, Any], int, bool], str | None] = lambda *_: None

    @property
    def parameters(self) -> dict[str, Parameter]:
        """What a config may set. Every algorithm has a population, even if its function takes none."""
        return {"population": Parameter(Size, 100)} | self.declared

    def bind(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every parameter's value."""
        return bind(self.parameters, given, self.name)


def get_algorithm(name: str) -> Algorithm:
    """A built-in algorithm, or `pymoo:<class name>`."""
    if name.lower().startswith(PREFIX):
        from moebench.harness.from_pymoo import obstacle, pymoo_algorithm

        proper, search, declared = pymoo_algorithm(name[len(PREFIX) :])
        return Algorithm(PREFIX + proper, search, declared, obstacle=partial(obstacle, proper))
    name = lookup(name, ALGORITHMS, "algorithm")
    module, function = ALGORITHMS[name].split(":")
    return from_function(getattr(importlib.import_module(f"moebench.algorithms.{module}"), function), name)


def from_function(function: Any, name: str) -> Algorithm:
    """The algorithm that a function defines. Its arguments after the first two are its parameters."""
    try:
        inspect.signature(function).bind_partial("problem", "rng")
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must be a generator that takes (problem, rng), or a function that takes (problem, seed)."
        ) from None
    declared = dict(parameters_of(function, 2))
    if "population" in declared:
        declared["population"] = Parameter(
            Size if declared["population"].kind in (Any, int) else declared["population"].kind,
            declared["population"].default if isinstance(declared["population"].default, int) else 100,
        )
    return Algorithm(name, function, declared, inspect.isgeneratorfunction(inspect.unwrap(function)))
