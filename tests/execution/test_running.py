"""Running, resuming, and what reaches a table."""

import os
import shutil
from itertools import pairwise

import numpy as np
import pytest
from studies import SMALL, SPIED, SPY, bits, calls, spied_study

import moebench
from moebench.execution import executor
from moebench.planning.planner import plan
from moebench.storage import store

STUDY = SMALL + "runs: 4\nalgorithms: [nsga2, gde3]\nproblems: [{name: zdt1, variables: 2}, zdt2]\n"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """The result folder of STUDY on one worker."""
    folder = tmp_path_factory.mktemp("whole")
    (folder / "study.yaml").write_text(STUDY)
    return moebench.run(folder / "study.yaml", out=folder / "out", jobs=1).folder


def test_two_workers_give_the_bits_of_one(whole, cli, write):
    result = cli("run", write("study.yaml", STUDY), "--jobs", 2)
    assert bits("results/study") == bits(whole)
    assert len({facts[1] for facts in bits(whole).values()}) == 16
    assert "16/16 runs" in result.stderr
    assert result.stdout.startswith("Hypervolume")


def test_two_processes_do_the_work(tmp_path):
    moebench.run(spied_study(tmp_path, orders={1: "wait_for('call-2')"}), out=tmp_path / "out", jobs=2)
    processes = {int(path.read_text()) for path in tmp_path.glob("call-*")}
    assert len(processes - {os.getpid()}) == len(processes) == 2
    assert calls(tmp_path) == 12


def test_other_entries_labels_and_order_change_no_result(whole, write, tmp_path):
    text = "runs: 5\nalgorithms: [random, GDE3, {name: NSGA-II, label: Deb}]\n"
    text += "problems: [zdt2, {name: zdt1, variables: 2}]"
    found = bits(moebench.run(write("other.yaml", SMALL + text), out=tmp_path / "out", jobs=1).folder)
    for (algorithm, *place), facts in bits(whole).items():
        assert found[{"nsga2": "Deb", "gde3": "GDE3"}[algorithm], *place] == facts


def test_a_run_alone_gives_the_same_front(whole, write):
    planned, found = plan(write("study.yaml", STUDY)), []
    cell = planned.experiment.cells[0]
    executor.execute_all(planned, [(cell, [3])], lambda _batch, results: found.extend(results))
    assert [run.f.tobytes() for run in found] == [bits(whole)["nsga2", "zdt1", 60, 3][0]]


def test_relabelling_and_new_metrics_run_nothing(whole, cli, write, tmp_path):
    shutil.copytree(whole, tmp_path / "out")
    config = write("study.yaml", STUDY.replace("gde3", "{name: gde3, label: G}") + "metrics: [igd+]")
    assert "16 stored, 0 to run" in cli("run", config, "--out", "out").stderr
    scores = moebench.load("out").scores()
    assert list(scores.algorithm.unique()) == ["nsga2", "G"]
    assert scores.value.tolist() == moebench.load(whole).scores("igd+").value.tolist()


def test_equal_entries_share_their_runs(tmp_path):
    config = spied_study(tmp_path)
    config.write_text(SPIED.replace("Spy}", "Spy}, {name: 'spy.py:search', label: Twin}"))
    found = bits(moebench.run(config, out=tmp_path / "out", jobs=1).folder)
    assert calls(tmp_path) == 12
    assert all(found["Spy", "zdt1", 60, run] == found["Twin", "zdt1", 60, run] for run in range(12))


def test_running_again_runs_exactly_what_is_missing_or_changed(cli, tmp_path):
    config = spied_study(tmp_path)

    def run(*options):
        before = calls(tmp_path)
        result = cli("run", config, "--jobs", 1, *options)
        return calls(tmp_path) - before, result.stderr

    assert run("--runs", 5)[0] == 5
    assert run()[0] == 7
    first = bits("results/study")
    assert run()[0] == 0

    config.write_text(SPIED.replace("Spy}", "Spy, scale: 0.5}"))
    count, messages = run("--runs", 2)
    assert count == 2
    assert "12 superseded runs kept" in messages
    changed = bits("results/study")
    assert len(changed) == 2
    assert all(facts != first[place] for place, facts in changed.items())

    config.write_text(SPIED.replace("evaluations: 60", "evaluations: [30, 60]"))
    assert run("--runs", 3)[0] == 3

    config.write_text(SPIED)
    assert run()[0] == 0
    assert bits("results/study") == first

    (tmp_path / "spy.py").write_text(SPY.replace("* scale", "* scale / 2"))
    assert run("--runs", 2)[0] == 2
    assert bits("results/study") == changed
    with store.reading(tmp_path / "results/study") as source:
        assert source.count_runs() == 12 + 2 + 3 + 2


@pytest.mark.parametrize(
    ("old", "new", "missing"),
    [
        ("gde3", "{name: gde3, cr: 0.77}", 8),
        ("zdt2", "{name: zdt2, population: 12}", 8),
        ("variables: 2", "variables: 3", 8),
        ("runs: 4", "runs: 4\nseed: 2", 16),
        ("front_points: 50", "front_points: 50, target: 0.5", 16),
        ("runs: 4", "runs: 4\ntimeout: 5\nname: other", 0),
    ],
)
def test_plan_counts_what_a_change_affects(whole, cli, write, old, new, missing):
    shown = cli("plan", write("study.yaml", STUDY.replace(old, new)), "--out", whole).stdout
    assert f"{16 - missing} stored, {missing} to run" in shown


def test_failed_runs_are_kept_reported_and_retried(cli, tmp_path):
    config = spied_study(tmp_path, orders={2: "raise ValueError('no licence')", 5: "print('chatter'); sys.exit(0)"})
    result = cli("run", config, "--jobs", 1, code=3)
    assert "Failed: Spy on zdt1, run 1: ValueError: no licence" in result.stderr
    assert "2 runs failed" in result.stderr
    assert moebench.load("results/study").failed == 2
    assert {place[3] for place in bits("results/study")} == set(range(12)) - {1, 4}
    table = " ".join(cli("table").stdout.split())
    assert "2 runs missing, of which 2 failed" in table
    assert "Spy on zdt1 (10 of 12)" in table
    shown = cli("plan", config).stdout
    assert "Traceback (most recent call last)" in shown
    assert "in search" in shown

    cli("run", config, "--jobs", 1)
    assert (calls(tmp_path), len(bits("results/study")), moebench.load("results/study").failed) == (14, 12, 0)
    assert "missing" not in cli("table").stdout


def test_a_study_in_which_every_run_fails(cli, tmp_path):
    result = cli("run", spied_study(tmp_path, orders={1: "1 / 0", 2: "1 / 0"}), "--runs", 2, "--jobs", 1, code=3)
    assert "run 0 and 1 more: ZeroDivisionError" in result.stderr
    assert moebench.load("results/study").scores().empty


def test_snapshots_and_the_target(write, tmp_path):
    text = "runs: 1\nevaluations: 4000\npopulation: 40\nalgorithms: nsga2\nproblems: {name: zdt1, variables: 3}\n"
    results = moebench.run(write("s.yaml", text + "convention: {target: 0.9}"), out=tmp_path / "out")
    (run,) = results.runs(results.experiment.cells[0])
    assert [spent for spent, _ in run.snapshots] == [40, *range(200, 4000, 200)]
    assert run.evaluations == 4000
    assert np.array_equal(moebench.get_problem("zdt1", variables=3).evaluate(run.x), run.f)
    volumes = [moebench.score(f, "zdt1", "hv") for f in (run.snapshots[0][1], run.snapshots[2][1], run.f)]
    assert all(a < b for a, b in pairwise(volumes))
    scores = dict(results.scores()[["metric", "value"]].values)
    assert (scores["hv"], scores["evals"], scores["success"]) == (volumes[-1], run.reached, 1)
    assert 40 < run.reached < 4000


def test_workers_wait_when_storing_falls_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(executor, "_BACKLOG", 0)
    monkeypatch.setattr(executor, "_LARGEST_BATCH", 1)
    planned, stored, ahead = plan(spied_study(tmp_path), runs=60), [], []

    def keep(_batch, results):
        ahead.append(calls(tmp_path) - len(stored))
        stored.extend(run.number for run in results)

    executor.execute_all(planned, [(planned.experiment.cells[0], range(60))], keep, jobs=2)
    assert sorted(stored) == list(range(60))
    assert max(ahead) <= 8
