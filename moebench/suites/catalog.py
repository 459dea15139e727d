"""Problems by name."""

from collections.abc import Callable
from typing import Any

from moebench.errors import InputError
from moebench.names import lookup
from moebench.parameters import Objectives, Parameter, Variables, bind, parameters_of
from moebench.problems import from_pymoo
from moebench.problems.benchmark import Benchmark
from moebench.problems.problem import Problem
from moebench.suites import classics, dtlz, uf, wfg, zdt
from moebench.suites.fronts.frameworks import framework_front

PROBLEMS: dict[str, Callable[..., Problem]] = {
    **zdt.PROBLEMS,
    **dtlz.PROBLEMS,
    **uf.PROBLEMS,
    **wfg.PROBLEMS,
    **classics.PROBLEMS,
}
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
    if isinstance(problem, Benchmark):
        problem.framework_front = lambda points, spacing: framework_front(spacing, name, points, problem.objectives)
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
