"""The names that people and tools give their columns."""

import re
from functools import lru_cache
from typing import Literal, TypeAlias

from moebench.indicators.metrics import METRICS
from moebench.names import find, simplify

Role: TypeAlias = Literal[
    "objective", "variable", "violation", "feasible", "algorithm", "problem", "run", "budget", "score", "ignore",
    "metric",  # names the score in the column "value"
    "value",
    "state",  # of a trial, which may have failed
    "setting",  # of no use, but rows that differ in it are no set
    "maybe",  # an objective in some files, and something else in others
    "size",  # likewise, but a setting if it is no objective
    "counter",  # likewise, but of no use if it counts the rows
    "rival",  # an algorithm's name, which heads a column of its scores
    "words",  # of an unknown name
    "free",  # none of these
]  # fmt: skip

# Names as `simplify` gives them. Of several columns with one role, the earlier pattern's is taken.
_NAMES: list[tuple[Role, str]] = [
    ("objective", r"(f|o|y|objs?|objectives?|popobj|fit|fitness|fun|values?)\d+"),
    ("variable", r"(x|d?var|dv|variables?|decs?|popdec|decision(var|variable)?|params?|parameter|gene|input)\d+"),
    ("algorithm", r"(algorithms?|algo?|algorithme|algorithmus|algoritmo)(name|id|label)?"),
    ("algorithm", r"(method|optimizer|solver|moea|approach|metaheuristic)(name)?"),
    ("problem", r"(test)?(problems?|probleme?|problema|prob)(name|id|label)?"),
    ("problem", r"(test|problem)?(instance|benchmark|function|dataset)(name|id)?"),
    ("run", r"(runs?|execution|exec|rep|repeat|repetition|replicate|replication)(id|no|nr|num|number|index|idx)?"),
    ("run", r"trial(id|no|num|number)?|(random|rng|run)?seeds?|randomstate|set|setid|fold"),
    ("budget", r"(evaluation)?budget|max(fes?|nfe|evals?|evaluations)"),
    ("budget", r"(n|num|total)?(f|func|function)?(evals?|evaluations)|n?fes?|nfev"),
    ("metric", r"(metric|indicator|qualityindicator|measure)(name)?"),
    ("value", r"(metric|indicator)?value|score|result"),
    ("violation", r"(overall|total|sum|max)?(cv|(cons?|constr|constraints?)?viol(ations?)?)"),
    ("violation", r"(g|cv|ieq)\d+|(cons?|constr|constraints?)\d*"),
    ("feasible", r"(is)?(in)?(feas|feasible|feasibility|valid)"),
    ("state", r"(trial|run)?(state|status)"),
    (
        "setting",
        r"variant|version|model|scenario|sampler|pop(ulation)?size|(n|num|numberof)(obj|objs|objectives|var|vars|variables)|dim",
    ),
    ("setting", r"n?(gen|generations?|iter|iterations?)"),
    ("ignore", r"|unnamed\d+|(trial|row|point|solution)?(index|idx)|(point|solution|individual|job)?id"),
    ("ignore", r"crowding(distance)?|timestamp|date(time)?(start|complete)?|notes?|comments?"),
    ("maybe", r"(run|wall|cpu|elapsed|exec|execution|computing|total)?(time|clock)(s|ms|sec|secs|seconds)?"),
    ("maybe", r"elapsed|duration|secs?|seconds|[xyz]|g|[ch]\d+|(pareto|nd)?(rank|front)|(non)?dominated"),
    ("counter", r"no|nr|number|row|point|solution|individual|evaluation"),
    ("size", r"[mnd]|population|objectives|variables|dimensions?|step|epoch|experiment|exp|case|config"),
    ("maybe", r"eps|epsilon|spread|spacing|gamma|delta|success"),
    ("rival", r".*(nsga|moead|spea2|gde3|smpso|mopso|ibea|rvea|smsemoa).*"),
]
_PREFIXES: list[tuple[Role, str]] = [  # as Optuna's, before a name of the user's
    ("violation", r"(user|system)_attrs_constraints?$"),
    ("ignore", r"(user|system)_attrs_"),
    ("objective", r"(values|obj|objective|f\d+)[_:.]"),
    ("variable", r"(params?|var|x\d*)[_:.]"),
]
_METRIC_NAMES = {"ep": "epsilon", "eps": "epsilon", "sp": "spread", "igdp": "igd+", "additiveepsilon": "epsilon"}
_METRIC_NAMES |= {"generationaldistance": "gd", "invertedgenerationaldistance": "igd", "evaluations": "evals"}
_OTHER_LOWER_IS_BETTER = ("nhv", "gspread", "er", "gd+", "spacing", "deltap")
_FILLERS = r"mean|avg|average|median|final|value|score|indicator|metric"
_DECORATIONS = rf"({_FILLERS}|std|sd|var|best|worst|min|max|rel|norm|normalized|log|ratio|diff)*"
_SCORE = rf"{_DECORATIONS}(n?hvr?|i?gd(p|plus|x)?|(inverted)?generationaldistance|gspread|deltap|hypstar){_DECORATIONS}"


@lru_cache(maxsize=4096)
def role_of(name: str) -> tuple[Role, int]:
    """What a column's name says that it is, and how surely: lower is surer."""
    for role, start in _PREFIXES:
        if re.match(start, name.lower()):
            return role, 0
    if any(re.fullmatch(_SCORE, simplify(part)) for part in [bare_name(name), *re.split(r"[\s_-]", name)]):
        return "score", 0
    found = ((role, rank) for rank, (role, pattern) in enumerate(_NAMES) if re.fullmatch(pattern, bare_name(name)))
    return next(found, ("free", 0))


@lru_cache(maxsize=4096)
def bare_name(name: str) -> str:
    """Without case, punctuation, or a unit in brackets."""
    return simplify(re.sub(r"(?<=\w)\s*[(\[](?!\d+[)\]])[^)\]]{0,40}[)\]]", "", name))


@lru_cache(maxsize=4096)
def metric_of(name: str) -> str | None:
    """The metric that a name such as `IGD+` or `mean_hv` stands for, if we know which way it is better."""
    core = re.sub(r"^(run)?time(s|sec|seconds)?$", "time", re.sub(_FILLERS, "", simplify(name)))
    return find(_METRIC_NAMES.get(core, core), [*METRICS, *_OTHER_LOWER_IS_BETTER])
