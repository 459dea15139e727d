"""Run, score and compare multi-objective evolutionary algorithms.

The names in `__all__`, and those of `moebench.operators`, are public and stay compatible.
"""

import importlib
from typing import TYPE_CHECKING, Any

from moebench.errors import InputError
from moebench.version import __version__

if TYPE_CHECKING:
    from moebench.api import optimize, run, score
    from moebench.experiment.results import load
    from moebench.problems.catalog import get_problem
    from moebench.problems.problem import Problem

__all__ = ["InputError", "Problem", "__version__", "get_problem", "load", "optimize", "run", "score"]

# Imported on first use, so that the command line starts at once.
_HOMES = {
    "Problem": "problems.problem",
    "get_problem": "problems.catalog",
    "load": "experiment.results",
    "optimize": "api",
    "run": "api",
    "score": "api",
}


def __getattr__(name: str) -> Any:
    if name == "operators":
        return importlib.import_module("moebench.operators")
    if name not in _HOMES:
        raise AttributeError(f"module 'moebench' has no attribute '{name}'")
    return getattr(importlib.import_module(f"moebench.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "operators"]
