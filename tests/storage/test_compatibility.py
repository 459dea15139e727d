"""A store of format 1 opens whole. The fixtures are never made again: a later release must read them as they are."""

import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

import moebench
from moebench.planning.model import Run
from moebench.planning.planner import plan
from moebench.storage import store

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old").mkdir()
    shutil.copy(FIXTURES / "store-v1.sqlite", tmp_path / "old" / store.FILE)
    return tmp_path / "old"


@pytest.fixture(scope="module")
def expected():
    return json.loads((FIXTURES / "store-v1.json").read_text())


def content(folder):
    """What the store holds for its latest plan, as plain data."""
    results = moebench.load(folder)
    experiment = results.experiment
    with store.reading(folder) as source:
        cells = [
            {
                "place": [cell.algorithm, cell.problem, cell.budget, list(cell.runs)],
                "key": cell.key,
                "seed": cell.seed(0),
                "settings": cell.settings,
                "runs": [
                    [r.number, r.evaluations, r.reached, r.seconds, r.warnings, r.f, r.x, r.snapshots]
                    for r in results.runs(cell)
                ],
                "failures": [asdict(failure) for failure in source.failures(cell)],
            }
            for cell in experiment.cells
        ]
    found = {
        "experiment": [experiment.name, str(experiment.convention), experiment.timeout, experiment.tolerance],
        "config": experiment.config_text,
        "problems": [[p.label, p.maximize, p.generated, p.front, p.scoring] for p in experiment.problems.values()],
        "cells": cells,
        "scores": [list(map(str, row)) for row in results.scores().itertuples(index=False)],
    }
    return json.loads(json.dumps(found, default=np.ndarray.tolist))


def test_it_opens_whole_and_unchanged(old, expected):
    assert content(old) == expected
    assert (old / store.FILE).read_bytes() == (FIXTURES / "store-v1.sqlite").read_bytes()


def test_failed_and_superseded_runs_are_there(old):
    results = moebench.load(old)
    current = sum(len(list(results.runs(cell))) for cell in results.experiment.cells)
    with store.reading(old) as source:
        assert (current, source.count_runs(), results.failed) == (11, 17, 1)
        assert source.environments()[1].keys() >= {"moebench", "python", "numpy", "platform"}


def test_its_points_are_those_of_its_problem(old):
    results = moebench.load(old)
    runs = [run for cell in results.experiment.cells if cell.problem == "Gain" for run in results.runs(cell)]
    assert runs
    for run in runs:  # the first objective is maximised, so it is stored negated
        assert np.array_equal(run.f, np.column_stack([-run.x[:, 0], run.x[:, 0] ** 2 + run.x[:, 1]]))


def test_it_can_be_tabulated_scored_anew_and_merged(old, expected, cli):
    assert "1 run missing, of which 1 failed" in cli("table", old, "--evaluations", 16).stdout
    assert len(moebench.load(old).scores("igd+", convention="raw")) == 11
    cli("merge", old, "--out", "merged")
    assert content(Path("merged")) == expected


def test_todays_planner_finds_its_runs(old, write):
    text = "runs: 2\npopulation: 4\nevaluations: [8, 16]\nconvention: {front_points: 20, target: 0.3}\n"
    cells = plan(write("s.yaml", text + "algorithms: random\nproblems: {name: zdt1, variables: 2}")).experiment.cells
    with store.reading(old) as source:
        assert [len(source.rows(cell)) for cell in cells] == [2, 2]


def test_a_new_store_has_the_same_tables(old, tmp_path):
    def layout(folder):
        with closing(sqlite3.connect(folder / store.FILE)) as db:
            return db.execute("SELECT sql FROM sqlite_master").fetchall()

    with store.writing(tmp_path / "new"):
        pass
    assert layout(tmp_path / "new") == layout(old), "raise store.FORMAT, and migrate the earlier formats"


def test_empty_fronts_and_scores_that_are_not_finite_are_kept(old):
    cell = moebench.load(old).experiment.cells[0]
    cell = type(cell)("A", cell.problem, 1, [0], {"imported": "test"})
    with store.writing(old) as target:
        target.add_runs(1, cell, [Run(0, np.empty((0, 2)), scores={"igd": np.inf, "spread": np.nan})], "key")
        (row,) = target.rows(cell)
        assert (target.run(row).f.shape, target.run(row).x, target.run(row).snapshots) == ((0, 2), None, [])
        np.testing.assert_equal(target.scores(cell, "key"), {(row.id, "igd"): np.inf, (row.id, "spread"): np.nan})
