"""How often each test and sentence says "significant" when no algorithm differs.

python benchmarks/false_verdicts.py [STUDIES] draws that many studies of each shape: by default 1,000, in half an hour.
"""

import sys
from itertools import combinations

import numpy as np
import pandas as pd
from tabulate import tabulate

from moebench.analysis.comparison import compare
from moebench.analysis.standing import lead
from moebench.indicators.metrics import METRICS

# algorithms, problems, runs
SHAPES = [(2, 1, 30), (2, 2, 4), (2, 4, 10), (2, 6, 1), (2, 9, 10), (3, 2, 5), (3, 5, 10), (5, 4, 10), (6, 8, 5)]
VALUES = {
    "continuous": lambda rng, size: rng.lognormal(size=size),
    "mostly 0": lambda rng, size: rng.random(size) * (rng.random(size) < 0.2),
}
HEADLINE_METRICS = [METRICS[name] for name in ("hv", "igd", "gd")]
SAYINGS = ["A sign in a row", "Friedman", "Critical difference", "Headline"]


class Study:
    """Random scores, with as much of a Selection as a lead needs."""

    def __init__(self, rng, draw, algorithms, problems, runs):
        self.algorithms, self.problems = [f"A{i}" for i in range(algorithms)], [f"P{i}" for i in range(problems)]
        places = [(p, a) for p in self.problems for a in self.algorithms for _ in range(runs)]
        frame = pd.DataFrame(places, columns=["problem", "algorithm"])
        self.scores = {metric: frame.assign(value=draw(rng, len(frame))) for metric in HEADLINE_METRICS}

    def ranking(self, metric, against=None, alpha=0.05):
        test = "ranksum" if against else None
        return compare(self.scores[metric], metric, self.algorithms, self.problems, against, test, alpha=alpha)


def sayings(study):
    """Whether each of SAYINGS calls something significant. The difference is tried without Friedman's guard."""
    table = study.ranking(HEADLINE_METRICS[0], "A0")
    gaps = [abs(a - b) for a, b in combinations(table.average_ranks.values(), 2)]
    return [
        any(table.cells["P0", rival].outcome != "tie" for rival in study.algorithms[1:]),
        (table.friedman_p or 1) < 0.05,
        max(gaps) >= (table.critical_difference or np.inf) - 1e-9,
        any(lead(study, metric, len(HEADLINE_METRICS)).certain for metric in HEADLINE_METRICS),
    ]


def rates(draw, shape, studies, seed):
    rng = np.random.default_rng([seed, *shape])
    return np.mean([sayings(Study(rng, draw, *shape)) for _ in range(studies)], axis=0)


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    rows = [
        [name, *shape, *(f"{rate:.1%}" for rate in rates(draw, shape, count, 2026))]
        for name, draw in VALUES.items()
        for shape in SHAPES
    ]
    print(tabulate(rows, ["Values", "Algorithms", "Problems", "Runs", *SAYINGS], "github"))
