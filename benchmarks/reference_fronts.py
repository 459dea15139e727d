"""How much of Nguyen et al.'s distance tables is owed to the reference front: the same runs, scored again.

python benchmarks/reference_fronts.py results/nguyen
"""

import sys
from dataclasses import replace

import numpy as np

import moebench
from moebench.papers.reproduction import reproduce
from moebench.storage.results import Results

stored = moebench.load(sys.argv[1])
experiment = stored.experiment


def with_spacing(spacing):
    return replace(experiment, convention=replace(experiment.convention, spacing=spacing))


def with_dense_fronts():
    problems = {label: replace(entry, scoring={"front_points": 10_000}) for label, entry in experiment.problems.items()}
    return replace(with_spacing("even"), problems=problems)


def with_dtlz7_at_g_zero():
    """A known slip: g is 1 on DTLZ7's front, not 0."""
    x = moebench.get_problem("dtlz7").front(300)[:, :2]
    front = np.column_stack([x, 3 - (x * (1 + np.sin(3 * np.pi * x))).sum(axis=1)])
    wrong = replace(experiment.problems["DTLZ7"], generated=False, front=front)
    return replace(experiment, problems=experiment.problems | {"DTLZ7": wrong})


VARIANTS = {
    "as in the config, even in f1": experiment,
    "even along the curve": with_spacing("even"),
    "10,000 points": with_dense_fronts(),
    "DTLZ7 with g = 0": with_dtlz7_at_g_zero(),
}
for name, variant in VARIANTS.items():
    study = reproduce(Results(stored.folder, variant))
    cells = [cell for cell in study.cells if cell.printed.metric != "hyp_star"]
    easy = [cell for cell in cells if cell.printed.metric == "igd" and cell.printed.problem in ("ZDT1", "ZDT2")]
    agree = [sum(cell.verdict == "agrees" for cell in group) for group in (cells, easy)]
    print(f"{name}: {agree[0]} of {len(cells)} GD and IGD cells agree; {agree[1]} of {len(easy)} IGD on ZDT1 and ZDT2")
    for metric in ("gd", "igd"):
        table = study.comparisons[metric]
        print(f"  {metric} ranks:", ", ".join(f"{a} {rank:.2f}" for a, rank in table.average_ranks.items()))
        for problem in ("DTLZ2", "DTLZ7"):
            print(f"  {metric} on {problem}:", *(f"{table.cells[problem, a].centre:.4f}" for a in table.algorithms))
