"""Draw the papers' figures from the runs in results/pan and results/nguyen.

Run it from the folder that holds results/, after `moebench reproduce pan` and `moebench reproduce nguyen`.
"""

from pathlib import Path

import moebench
from moebench.analysis.selection import select
from moebench.reporting.plots import save

DMEAS = ["DMEA", "IDMEA"]
# paper, figure, kind, problems, algorithms, metrics
FIGURES = [
    ("pan", 3, "front", ["ZDT4", "ZDT6"], ["DMNSGA-II", "NSDE"], ["gamma"]),
    ("pan", 4, "front", ["ZDT1", "ZDT3", "ZDT4", "ZDT6"], ["DMNSGA-II", "NSGA-II"], ["gamma"]),
    ("nguyen", 4, "front", ["ZDT1"], DMEAS, ["igd"]),
    ("nguyen", 5, "front", ["ZDT2"], DMEAS, ["igd"]),
    ("nguyen", 6, "front", ["ZDT3"], DMEAS, ["igd"]),
    ("nguyen", 7, "front", ["DTLZ2"], DMEAS, ["igd"]),
    ("nguyen", 8, "front", ["UF8"], DMEAS, ["igd"]),
    ("nguyen", 9, "convergence", ["ZDT1"], DMEAS, ["gd", "igd"]),
    ("nguyen", 10, "convergence", ["ZDT3"], DMEAS, ["gd", "igd"]),
]

for paper, number, kind, problems, algorithms, metrics in FIGURES:
    path = Path("results", paper, f"figure-{number}.png")
    save(select(moebench.load(path.parent), problems, algorithms), kind, path, metrics, dpi=130)
    print(path)
