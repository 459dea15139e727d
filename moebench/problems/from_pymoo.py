"""pymoo's problems, as ours."""

import importlib
from types import ModuleType
from typing import Any

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.problems.problem import Problem

PREFIX = "pymoo:"
_EQUALITY_TOLERANCE = 1e-4  # pymoo's own


def import_pymoo(module: str) -> ModuleType:
    """A module of pymoo, or an error that says how to install it."""
    try:
        importlib.import_module("pymoo")
    except ImportError:
        raise InputError(
            'pymoo is not installed. Run `pip install pymoo`, or `pip install ".[pymoo]"` in moebench\'s folder.'
        ) from None
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        missing = (error.name or "").partition(".")[0]
        package = {"sklearn": "scikit-learn"}.get(missing, missing)
        raise InputError(f"{module} needs a package that is missing. Run `pip install --upgrade {package}`.") from None


def named(name: str, parameters: dict[str, Any]) -> Problem:
    """The problem that pymoo's `get_problem` knows by this name."""
    problems = import_pymoo("pymoo.problems")
    renamed = {{"variables": "n_var", "objectives": "n_obj"}.get(k, k): v for k, v in parameters.items()}
    try:
        theirs = problems.get_problem(name, **renamed)
    except Exception as error:  # pymoo raises a bare Exception
        raise InputError(f"pymoo cannot make the problem '{name}' with {parameters}: {error}") from None
    for key, value in renamed.items():
        if key in theirs.data or (key in ("n_var", "n_obj") and getattr(theirs, key) != value):
            raise InputError(f"pymoo's problem '{name}' ignores the parameter '{key}'. Remove it.")
    return adapted(theirs)


def is_pymoo_problem(candidate: object) -> bool:
    """Whether this is an instance of pymoo's Problem, found without importing pymoo."""
    return any(base.__module__ == "pymoo.core.problem" for base in type(candidate).__mro__)


def adapted(theirs: Any) -> Problem:
    """Wrap a pymoo problem. Its front is not used, since pymoo downloads many of them."""
    latest: dict[str, Floats] = {}

    def computed(x: Floats) -> dict[str, Floats]:
        """pymoo gives objectives and constraints together; one call serves both."""
        if "X" not in latest or not np.array_equal(latest["X"], x):
            latest.update(theirs.evaluate(x.copy(), return_values_of=["F", "G", "H"], return_as_dictionary=True), X=x)
        return latest

    def evaluate(x: Floats) -> Floats:
        latest.clear()
        return computed(x)["F"]

    def constraints(x: Floats) -> Floats:
        return np.hstack([computed(x)["G"], np.abs(computed(x)["H"]) - _EQUALITY_TOLERANCE])

    constrained = theirs.n_ieq_constr + theirs.n_eq_constr > 0
    return Problem(evaluate, theirs.xl, theirs.xu, theirs.n_obj, constraints=constraints if constrained else None)
