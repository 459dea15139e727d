"""The building blocks of algorithms. The names listed here are public; docs/extending.md describes them."""

from moebench.kernels.randomness import Random
from moebench.operators.crowding import crowded_survival
from moebench.operators.differential import binomial, distinct_others
from moebench.operators.evaluator import Evaluator
from moebench.operators.population import Population
from moebench.operators.selection import tournament
from moebench.operators.sorting import ranks
from moebench.operators.variation import mutate, sbx, uniform

__all__ = [
    "Evaluator",
    "Population",
    "Random",
    "binomial",
    "crowded_survival",
    "distinct_others",
    "mutate",
    "ranks",
    "sbx",
    "tournament",
    "uniform",
]
