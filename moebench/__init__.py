"""Run, score and compare multi-objective evolutionary algorithms.

The names in `__all__`, and those of `moebench.operators`, are public and stay compatible.
"""

import importlib
from typing import TYPE_CHECKING, Any

from moebench import first_release
from moebench.errors import InputError
from moebench.version import __version__

if TYPE_CHECKING:
    from moebench.api import optimize, run, score
    from moebench.problems.problem import Problem
    from moebench.storage.results import load
    from moebench.suites.catalog import get_problem

__all__ = ["InputError", "Problem", "__version__", "get_problem", "load", "optimize", "run", "score"]

first_release.install()

# Imported on first use, so that the command line starts at once.
_HOMES = {
    "Problem": "problems.problem",
    "get_problem": "suites.catalog",
    "load": "storage.results",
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
