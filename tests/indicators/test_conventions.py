"""A convention named after a framework gives that framework's numbers, or says that it does not."""

import csv
import json

import numpy as np
import pytest
from conftest import ROOT
from made_up import LINE, make

import moebench
from moebench import get_problem, optimize, score
from moebench.analysis.tabulation import tabulation
from moebench.indicators.subsets import thinned
from moebench.planning.model import Run
from moebench.problems.problem import true_front

# Made by PlatEMO 4.15: each set's size, and its mean distance to the nearest unit vector or (0.5, ..., 0.5).
PLATEMO = list(csv.reader((ROOT / "tests" / "fixtures" / "platemo-fronts.csv").read_text().splitlines()))[1:]
JMETAL6_ROWS = {
    ("zdt", 2): {1: 1001, 2: 1000, 3: 1000, 4: 1000, 6: 1000},
    ("uf", 2): dict(enumerate([1000, 1000, 1000, 1000, 21, 1000, 1000], 1)),
    ("uf", 3): {8: 10_000, 9: 10_000, 10: 10_000},
    ("dtlz", 2): dict(enumerate([1000, 1000, 1000, 1000, 200, 200, 2000], 1)),
    ("dtlz", 3): dict(enumerate([9901, 10_000, 4000, 4000, 333, 140, 676], 1)),
    ("wfg", 2): dict(enumerate([1113, 119, 796, 1326, 837, 426, 2494, 527, 2600], 1)),
    ("wfg", 3): dict(enumerate([2000, 2801, 100, 9898, 9901, 9901, 9716, 10_009, 10_201], 1)),
}


@pytest.mark.parametrize(("name", "objectives", "size", "probe_igd"), PLATEMO)
def test_platemos_reference_sets(name, objectives, size, probe_igd):
    problem = get_problem(name, objectives=objectives)
    front = true_front(problem, 10_000, "platemo")
    probe = np.vstack([np.eye(problem.objectives), np.full(problem.objectives, 0.5)])
    assert len(front) == int(size)
    assert score(probe, front, "igd", convention="raw") == pytest.approx(float(probe_igd), abs=1e-9)


@pytest.mark.parametrize(
    ("objectives", "points", "right"), [(5, 210, 0.1651), (8, 156, 0.3149), (10, 275, 0.4221), (15, 135, 0.6194)]
)
def test_platemos_igd_of_a_lattice(objectives, points, right):
    problem = get_problem("dtlz2", objectives=objectives)
    assert score(problem.front(points), problem, "igd", convention="platemo") == pytest.approx(right, abs=5e-5)


def test_platemos_winner_on_dtlz7():
    def median(algorithm):
        fronts = (optimize(algorithm, "dtlz7", seed=seed).f for seed in range(1, 21))
        return np.median([score(f, "dtlz7", "igd", convention="platemo") for f in fronts])

    rvea, ibea = median("rvea"), median("ibea")
    assert ibea < rvea and (rvea, ibea) == pytest.approx((0.106, 0.095), rel=0.05)


def test_dominated_points_count_for_jmetal_and_not_for_platemo(cli, write):
    points, jmetals = [(0, 1), (1, 0), (1, 1)], pytest.approx(0.75**0.5 / 3, abs=1e-4)
    assert score(points, "zdt1", "gd", convention="platemo") == pytest.approx(0, abs=1e-12)
    assert score(points, "zdt1", "gd", convention="jmetal6") == jmetals
    cli("import", write("a.txt", "0 1\n1 0\n1 1\n"), "--problem", "zdt1", "--out", "r")
    found = [moebench.load("r").scores("gd", name)["value"].item() for name in (None, "platemo", "jmetal", "jmetal6")]
    assert found == [pytest.approx(0, abs=1e-12)] * 2 + [jmetals] * 2


@pytest.mark.parametrize(("suite", "objectives"), JMETAL6_ROWS)
def test_jmetal6_fronts_have_the_originals_rows_and_lie_on_the_true_front(suite, objectives):
    for number, rows in JMETAL6_ROWS[suite, objectives].items():
        problem = get_problem(f"{suite}{number}", objectives=objectives)
        front = true_front(problem, 10_000, "jmetal6")
        assert len(front) == rows
        assert score(front, problem, "gd") < 0.01 and score(front, problem, "igd") < 0.05


@pytest.mark.parametrize(
    ("problem", "right"),
    [("dtlz5", 4.5e-4), ("dtlz6", 0.089), ("wfg3", 0.0057), ("dtlz7", 0.0023), ("uf1", 0.0033), ("zdt3", 1.3e-4)],
)
def test_jmetal6s_igd(problem, right):
    assert score(optimize("nsga2", problem).f, problem, "igd", convention="jmetal6") == pytest.approx(right, rel=0.2)


def test_rows_that_do_not_match_the_framework_are_marked(cli, write):
    problems = "[zdt1, uf1, bnh, {name: dtlz2, objectives: 4}, {name: zdt2, front_points: 50}]"
    study = f"runs: 1\nevaluations: 100\nmetrics: igd\nconvention: platemo\nalgorithms: nsga2\nproblems: {problems}"
    cli("run", write("s.yaml", study))

    def marked(convention):
        lines = cli("table", "--convention", convention).stdout.splitlines()
        return [line.split()[0] for line in lines if " †" in line]

    assert marked("platemo") == ["bnh", "zdt2"]
    assert (marked("jmetal"), marked("jmetal6"), marked("raw")) == (["uf1", "bnh", "dtlz2"], ["bnh", "dtlz2"], [])
    assert "Not PlatEMO's numbers on bnh, zdt2" in json.loads(cli("table", "--format", "json").stdout)["notes"][0]
    assert r"bnh \dag{}" in cli("table", "--format", "latex").stdout


def test_thinning_by_hand():
    line = np.column_stack([np.arange(9), 800 - 100 * np.arange(9)]).astype(float)
    assert thinned(line[::-1], 5)[:, 0].tolist() == thinned(line, 5)[:, 0].tolist() == [0, 2, 4, 6, 8]
    assert thinned(line, 9) is line and len(thinned(np.ones((9, 3)), 4)) == 4


def test_a_large_population_loses_its_advantage_when_thinned():
    f = optimize("moead-de", "uf1", population=600, evaluations=300_000).f
    whole, thin = (score(f, "uf1", "igd", convention={"max_points": most}) for most in (None, 100))
    assert (whole, thin) == pytest.approx((0.0015, 0.0044), rel=0.25)


def test_a_table_says_when_sets_differ_in_size_and_max_points_evens_them(tmp_path, cli):
    dense = np.column_stack([np.linspace(0, 1, 81), np.linspace(1, 0, 81)])

    def sized(cell, run):
        return Run(run.number, dense if str(cell) == "b on Q" else dense[::10])

    results = make(tmp_path / "r", ["a", "b"], {"P": LINE, "Q": dense}, change=sized)
    whole = tabulation(results, "igd")
    assert whole.comparison.tally("b") == (0, 1, 1) and "most metrics: Q (b 81 points, a 9)." in whole.notes[0]
    for metric in ("igd", "hv", "hyp_star"):
        thin = json.loads(
            cli("table", "r", "--metric", metric, "--convention", "{max_points: 9}", "--format", "json").stdout
        )
        assert (thin["algorithms"][1]["tie"], thin["notes"], thin["convention"]) == (2, [], "standard (max_points 9)")


def test_max_points_reruns_nothing(cli, write):
    study = "runs: 2\nevaluations: 200\npopulation: 20\nalgorithms: nsga2\nproblems: dtlz2\n"
    cli("run", write("s.yaml", study))
    before = moebench.load("results/s").scores(["igd", "evals"])
    assert "2 stored, 0 to run" in cli("run", write("s.yaml", study + "convention: {max_points: 3}")).stderr
    after = moebench.load("results/s").scores(["igd", "evals"])
    assert (after["value"] > before["value"]).tolist() == [True, False, True, False]
    cli("run", write("s.yaml", study + "convention: {base: raw, ref_point: 9}"))
    assert "Convention: raw (max_points 5, ref_point (9.0,))" in cli("table", "--convention", "{max_points: 5}").stdout
    assert "max_points must be" in cli("table", "--convention", "{max_points: 1}", code=2).stderr
