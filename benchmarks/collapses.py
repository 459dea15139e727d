"""Every algorithm on the constrained and the badly scaled problems, beside pymoo's counterparts.

A cell is the median hypervolume, as a percentage of the best in its column. `!` marks a cell where moebench
remarks on the scales, and `-` one that it refuses. Cells under 80% that have no remark are listed at the end,
except on WFG, where they show slow convergence. The defaults take about nine minutes.
"""

import argparse
import warnings

import numpy as np
from tabulate import tabulate

import moebench
from moebench.algorithms.catalog import ALGORITHMS

CLASSICS = ["bnh", "srn", "tnk", "osy", "welded-beam", "kursawe"]
SCALES = {"zdt1 1e2": (1, 1e2), "zdt1 1e6": (1, 1e6), "zdt1 1e18": (1e-9, 1e9)}
NORMALIZED = ["moead", "moead-de", "rvea"]
COUNTERPARTS = ["NSGA2", "SPEA2", "GDE3", "MOEAD", "NSGA3", "SMSEMOA", "RVEA"]


def scaled_zdt1(scales):
    zdt1 = moebench.get_problem("zdt1", variables=5)
    return moebench.Problem(lambda x: zdt1.evaluate(x) * scales, zdt1.lower, zdt1.upper, 2), zdt1.front() * scales


def problems():
    """Each problem with its reference front; for the classics, that is the result of a long run."""
    found = {name: (name, moebench.optimize("gde3", name, evaluations=200_000).f) for name in CLASSICS}
    found |= {name: scaled_zdt1(scales) for name, scales in SCALES.items()}
    return found | {f"wfg{i}": (f"wfg{i}", moebench.get_problem(f"wfg{i}").front()) for i in range(1, 10)}


def measure(algorithm, parameters, problem, front, runs, evaluations):
    """The median hypervolume, NaN if refused, and whether most runs came with a remark."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            results = [
                moebench.optimize(algorithm, problem, evaluations=evaluations, seed=seed, **parameters)
                for seed in range(1, runs + 1)
            ]
        except moebench.InputError:
            return np.nan, False
    remarks = sum("ranges differ" in str(warning.message) for warning in caught)
    return np.median([moebench.score(result.f, front, "hv") for result in results]), 2 * remarks > runs


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--evaluations", type=int, default=10_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--pymoo-runs", type=int, default=1, help="0 leaves pymoo out")
    options = parser.parse_args()
    entries = {name: (name, {}, options.runs) for name in ALGORITHMS}
    entries |= {f"{name} normalize": (name, {"normalize": True}, options.runs) for name in NORMALIZED}
    if options.pymoo_runs:
        entries |= {f"pymoo:{name}": (f"pymoo:{name}", {}, options.pymoo_runs) for name in COUNTERPARTS}

    columns, unflagged = {}, {}
    for name, (problem, front) in problems().items():
        cells = [measure(a, given, problem, front, runs, options.evaluations) for a, given, runs in entries.values()]
        best, columns[name] = np.nanmax([volume for volume, _ in cells]), []
        for label, (volume, remarked) in zip(entries, cells):
            columns[name].append("-" if np.isnan(volume) else f"{'!' if remarked else ''}{100 * volume / best:.0f}")
            if volume < 0.8 * best and not remarked and label != "random" and not name.startswith("wfg"):
                unflagged.setdefault(name, []).append(label)
    alignment = ["left", *["right"] * len(columns)]
    print(tabulate({"": list(entries)} | columns, "keys", disable_numparse=True, colalign=alignment), end="\n\n")
    for name, labels in unflagged.items():
        print(f"{name}: {', '.join(labels)}")


if __name__ == "__main__":
    main()
