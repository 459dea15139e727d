import csv
import json
from pathlib import Path

import numpy as np
import pytest

import moebench

PLUGIN = """
import numpy as np
import moebench

def f(x):
    return np.column_stack([x[:, 0], x[:, 0] ** 2 + x[:, 1]])

gain = moebench.Problem(f, [0, 0], [1, 1], 2, maximize=[True, False])
"""
CONFIG = """
runs: 2
population: 8
evaluations: [16, 40]
convention: {base: raw, front_points: 50}
metrics: [hv, gd, igd, spread, epsilon, hyp_star, time, evals]
algorithms:
  - {name: random, label: ../x}
  - {name: nsga2, label: "=A&B 5%41"}
problems:
  - {name: zdt1, label: MOEA/D, ref_point: [9, 9], front_points: 20}
  - {name: dtlz2, objectives: 4}
  - {name: "mine.py:gain", label: Given, front: front.csv, ref_point: [0, 3]}
  - {name: "mine.py:gain", label: Pooled}
"""
LONG = "algorithm,run,a,b\nA,1,1,4\nA,1,3,3\nA,1,5,5\nB,1.0,2,2\nB,1.0,4,1\n"
SUMMARY = "Algorithm,Problem,ExecutionId,IndicatorName,IndicatorValue\nA,P,0,NHV,0.25\nB,P,0,NHV,0.5\n"


def exported(cli, *arguments):
    header, *rows = csv.reader(cli("export", *arguments).stdout.splitlines())
    assert header == ["algorithm", "problem", "budget", "run", "metric", "value"]
    return rows


def test_export_then_import_gives_the_same_scores(cli, write):
    write("mine.py", PLUGIN)
    write("front.csv", "0,0\n0.5,0.25\n1,1\n")
    cli("run", write("study.yaml", CONFIG), "--out", "ours", "--jobs", 1)
    assert "inf" in [row[5] for row in exported(cli, "ours") if row[4] == "evals"]
    for budget, choice in ((40, []), (16, ["--evaluations", 16])):
        cli("export", "ours", "--format", "jmetal", "--out", f"study{budget}", *choice)
        assert "Left out evals" in cli("import", f"study{budget}", "--out", f"back{budget}").stderr
        ours = [row[:2] + row[3:] for row in exported(cli, "ours") if row[2] == str(budget) and row[4] != "evals"]
        assert len(ours) == 2 * 4 * 2 * 7
        assert [row[:2] + row[3:] for row in exported(cli, f"back{budget}")] == ours
    cli("import", "study40/data/%2E.%2Fx/Given", "--problem", "Renamed", "--out", "part")
    whole = [row[3:] for row in exported(cli, "back40") if row[:2] == ["../x", "Given"] and row[4] == "hv"]
    assert [row[3:] for row in exported(cli, "part") if row[4] == "hv"] == whole
    folder = Path("study40/data/%2E.%2Fx/Given")
    f, x = (np.loadtxt(folder / name, delimiter=",", ndmin=2) for name in ("FUN0.csv", "VAR0.csv"))
    assert f[:, 0].tolist() == x[:, 0].tolist()  # the user's own sign
    assert "already there" in cli("export", "ours", "--format", "jmetal", "--out", "study40", code=2).stderr


def test_imported_runs_merge_with_ours(cli, write):
    config = write("c.yaml", "{runs: 2, population: 8, evaluations: 24, algorithms: [nsga2], problems: [zdt1]}")
    cli("run", config, "--out", "ours", "--jobs", 1)
    write("study/data/Theirs/ZDT1/FUN0.csv", "0,1\n1,0\n")
    write("study/data/Theirs/ZDT1/FUN4.csv", "")
    cli("import", "study", "--out", "theirs")
    cli("merge", "ours", "theirs", "--out", "both")
    assert "Imported: Theirs" in cli("table", "both", "--metric", "hv").stdout
    rows = [row for row in exported(cli, "both") if row[0] == "Theirs" and row[4] == "hv"]
    assert [(row[1], row[3], float(row[5])) for row in rows] == [("zdt1", "0", pytest.approx(0.21)), ("zdt1", "4", 0)]
    write("study/data/Theirs/ZDT1/FUN0.csv", "0,2\n")
    cli("import", "study", "--out", "changed")
    assert "other settings or data" in cli("merge", "theirs", "changed", "--out", "clash", code=2).stderr


def test_a_long_table_without_a_problem_is_pooled(cli, write):
    said = cli("import", write("long.csv", LONG), "--out", "out").stderr
    assert "1 dominated point" in said
    assert "pooled" in said
    results = moebench.load("out")
    assert results.scorer("problem", results.convention()).front.tolist() == [[1, 4], [2, 2], [4, 1]]
    assert "measured during a run" in cli("table", "out", "--metric", "evals", code=2).stderr


def test_files_become_runs_of_one_algorithm_against_a_given_front(cli, write):
    files = [write("a.dat", "3 1\n5 2\n\n5 2\n"), write("b.dat", "1 2\n")]
    options = ["--algorithm", "Mine", "--problem", "Beam", "--maximize", 1, "--convention", "raw"]
    cli("import", *files, "--out", "out", "--reference", write("ref", "3 1\n5 2\n"), *options)
    rows = [row for row in exported(cli, "out") if row[4] == "gd"]
    assert [(*row[:2], int(row[3]), float(row[5])) for row in rows] == [
        ("Mine", "Beam", run, value) for run, value in enumerate([0, 0, 5**0.5])
    ]


def test_scores_without_fronts_are_labelled_and_kept_apart(cli, write):
    write("study/QualityIndicatorSummary.csv", SUMMARY)
    cli("import", "study", "--out", "scores")
    table = cli("table", "scores", "--metric", "NHV").stdout
    assert "lower is better" in table
    assert "imported without" in table
    assert exported(cli, "scores") == [["A", "P", "0", "0", "nhv", "0.25"], ["B", "P", "0", "0", "nhv", "0.5"]]
    cli("import", write("long.csv", LONG), "--out", "fronts")
    assert "without fronts" in cli("merge", "scores", "fronts", "--out", "both", code=2).stderr
    assert "without fronts" in cli("export", "scores", "--format", "jmetal", "--out", "x", code=2).stderr


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        ({"data/A/P/FUN0.csv": "1,2\n", "data/A/P/FUN1.csv": "1,3\nNaN,0\n"}, "", "FUN1.csv, line 2"),
        ({"data/A/P/FUN0.csv": "1,2\n", "data/A/P/FUN.0.tsv": "1 2\n"}, "", "both run 0"),
        ({"data/A/P/FUN0.csv": "1,2\n", "data/B/P/FUN0.csv": "1,2,3\n"}, "", "has 2"),
        ({"data/A/P/FUN0.csv": "1,2\n", "data/A/Q/FUN0.csv": "1,2\n"}, "--problem zdt1", "several problems"),
        ({"a.csv": "1,2,3\n"}, "--problem zdt1", "always has 2"),
        ({"a.csv": LONG}, "--algorithm X", "several algorithms"),
        ({"a.csv": LONG, "b.csv": SUMMARY}, "", "Import it alone"),
        ({"a.csv": SUMMARY}, "--convention raw", "taken as they are"),
        ({"data/A/P/FUN0.csv": "1,2\n", "moebench.json": '{"format": 2}'}, "", "format 2"),
        ({"data/A/P/FUN0.csv": "1,2\n", "moebench.json": "[1"}, "", "moebench.json cannot be used"),
        ({"sub/notes": "1,2"}, "", "holds no results"),
    ],
)
def test_bad_input_writes_nothing(cli, write, files, options, message):
    for name, text in files.items():
        write(f"in/{name}", text)
    assert message in cli("import", "in", "--out", "out", *options.split(), code=2).stderr
    assert not Path("out").exists()


def test_import_leaves_an_experiment_alone(cli, write):
    cli("import", write("long.csv", LONG), "--out", "out")
    before = Path("out/store.sqlite").read_bytes()
    assert "already holds results" in cli("import", write("other", "1 2"), "--out", "out", code=2).stderr
    assert Path("out/store.sqlite").read_bytes() == before


def test_a_manifest_names_built_in_problems_only(cli, write):
    cli("import", write("a", "1 2"), "--problem", "zdt1", "--out", "out")
    cli("export", "out", "--format", "jmetal", "--out", "study")
    data = json.loads(Path("study/moebench.json").read_text())
    data["problems"][0]["name"] = "mine.py:gain"
    write("study/moebench.json", json.dumps(data))
    assert "unknown problem" in cli("import", "study", "--out", "back", code=2).stderr
