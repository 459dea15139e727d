"""pymoo's multi-objective algorithms, run under our budget."""

import ast
import copy
import inspect
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from moebench.names import lookup
from moebench.operators import Evaluator, Population, Random
from moebench.operators.evaluator import expected_generations, has_constraints
from moebench.operators.population import WORST
from moebench.parameters import REQUIRED, Parameter, Size, parameters_of
from moebench.problems.from_pymoo import import_pymoo
from moebench.problems.simplex import directions

_SET_BY_US = {"self", "pop_size", "ref_dirs", "seed", "termination", "output", "verbose"}
_PLAIN = (bool, int, float, str, type(None))


@cache
def _modules() -> dict[str, str]:
    """Each class's module, read from the sources because importing all of them takes seconds."""
    folder = Path(import_pymoo("pymoo.algorithms.moo").__path__[0])
    return {
        node.name: f"pymoo.algorithms.moo.{path.stem}"
        for path in sorted(folder.glob("*.py"))
        for node in ast.parse(path.read_bytes()).body
        if isinstance(node, ast.ClassDef) and node.name[:3].isupper() and "Survival" not in node.name
    }


def pymoo_algorithm(typed: str) -> tuple[str, Callable[..., Iterator[Population]], dict[str, Parameter]]:
    """The class's proper name, a generator that runs it, and those of its parameters that YAML can give."""
    name = lookup(typed, _modules(), "pymoo algorithm")
    theirs = getattr(import_pymoo(_modules()[name]), name)
    accepted: dict[str, Parameter] = {}
    for base in reversed(theirs.__mro__):
        if "__init__" in vars(base) and base.__module__.startswith("pymoo.algorithms"):
            accepted |= parameters_of(base.__init__)
    declared = {"population": Parameter(Size, 100)} | {
        key: Parameter(Any, REQUIRED if parameter.default is REQUIRED else None)
        for key, parameter in accepted.items()
        if key not in _SET_BY_US and (isinstance(parameter.default, _PLAIN) or key in ("ref_points",))
    }

    def search(problem: Evaluator, rng: Random, *, population: int, **given: Any) -> Iterator[Population]:
        arguments = {k: np.array(v) if isinstance(v, list) else v for k, v in given.items() if v is not None}
        if "ref_dirs" in inspect.signature(theirs.__init__).parameters:
            arguments["ref_dirs"] = directions(population, problem.objectives)
        elif "pop_size" in accepted:
            arguments["pop_size"] = population
        # Its default operators are shared between instances, and some keep state.
        return _drive(copy.deepcopy(theirs(**arguments)), problem, population, int(rng.integers(2**32)))

    return name, search, declared


def _drive(algorithm: Any, problem: Evaluator, population: int, seed: int) -> Iterator[Population]:
    constrained = has_constraints(problem)

    class Ours(import_pymoo("pymoo.core.problem").Problem):  # type: ignore[misc]
        def _evaluate(self, x: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
            # Some of pymoo's operators overstep a bound by a rounding error.
            evaluated = problem.evaluate(np.clip(x, problem.lower, problem.upper))
            out["F"] = evaluated.f
            if constrained:
                out["G"] = np.minimum(evaluated.violation, WORST)[:, None]

    theirs = Ours(
        n_var=problem.variables,
        n_obj=problem.objectives,
        n_ieq_constr=int(constrained),
        xl=problem.lower,
        xu=problem.upper,
    )
    # RVEA and the swarms schedule themselves by the number of generations.
    algorithm.setup(theirs, seed=seed, termination=("n_gen", expected_generations(problem, population)), verbose=False)
    while True:
        generation = algorithm.n_iter
        while algorithm.n_iter == generation and not (generation and problem.progress >= 1):
            algorithm.next()  # MOEA/D takes one step a child
        members = algorithm.opt  # what pymoo itself returns as the result
        x, f, violation = (np.array(values, dtype=np.float64) for values in members.get("X", "F", "CV"))
        yield Population(x, f, np.where(f[:, 0] >= WORST, np.inf, violation.ravel()))
