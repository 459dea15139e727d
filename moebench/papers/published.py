"""The printed cells. They are only ever compared against."""

import csv
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

CITATIONS = {
    "jiang": 'Jiang and Cai, "A New Differential Evolution for Multiobjective Optimization by Uniform Design and '
    'Minimum Reduce Hypervolume"',
    "pan": 'Pan, Zhu, Chen, Chen and Hu, "A Differential Evolution-Based Hybrid NSGA-II for Multi-objective '
    'Optimization"',
    "nguyen": 'Nguyen, Bui and Abbass, "A New Niching Method for the Direction-based Multi-objective Evolutionary '
    'Algorithm"',
}


@dataclass(frozen=True)
class Printed:
    """One cell. `std` is the printed deviation, or the root of the printed variance."""

    table: int
    metric: str
    problem: str
    algorithm: str
    mean: float
    std: float | None
    runs: int
    text: str  # the mean, digit for digit


@cache
def printed_cells(paper: str) -> tuple[Printed, ...]:
    """The paper's cells, in its own order."""
    with Path(__file__).with_name("published.csv").open(encoding="utf-8", newline="") as file:
        return tuple(_cell(row) for row in csv.DictReader(file) if row["paper"] == paper)


def _cell(row: dict[str, str]) -> Printed:
    std = float(row["std"]) if row["std"] else math.sqrt(float(row["variance"])) if row["variance"] else None
    names = (row["metric"], row["problem"], row["algorithm"])
    return Printed(int(row["table"]), *names, float(row["mean"]), std, int(row["runs"]), row["mean"])
