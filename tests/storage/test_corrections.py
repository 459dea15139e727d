"""A correction reaches what is stored. The stores and baselines here were made by the first release."""

import json
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import fingerprints
import numpy as np
import pytest
from made_up import make

import moebench
from moebench import corrections
from moebench.analysis.selection import select
from moebench.planning.model import ProblemEntry
from moebench.storage import store

BEFORE = Path(__file__).parents[1] / "fixtures" / "before-corrections"
SUBJECTS = fingerprints.subjects()
RECORDS = json.loads(fingerprints.RECORDS.read_text())
RVEA, _, ESTIMATE, PLATEMO = (c.fault for c in [*corrections.OF_RUNS[:2], *corrections.OF_SCORES[:2]])
same_bits = pytest.mark.skipif(not fingerprints.SAME_LIBRARIES, reason="the bits were recorded on another platform")


@pytest.mark.parametrize("name", SUBJECTS)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_no_result_moves_without_a_revision(name):
    kind, subject, *_ = name.split()
    if kind == "run" and not fingerprints.comparable(subject):
        pytest.skip("the bits were recorded on another kind of processor")
    revision, measure = SUBJECTS[name]
    assert revision in RECORDS.get(name, {}), "this is new: record it with `python tests/fingerprints.py`"
    expected = RECORDS[name][revision]
    expected = expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-9, abs=1e-12)
    assert measure() == expected, "a released result has moved: undo that, or add to moebench/corrections.py"


def test_revisions_count_up_across_both_lists():
    revisions = [c.revision for c in [*corrections.OF_RUNS, *corrections.OF_SCORES]]
    assert sorted(revisions) == list(range(1, corrections.latest() + 1))


@pytest.fixture
def old(tmp_path):
    def copy(name):
        (tmp_path / "results" / name).mkdir(parents=True)
        shutil.copy(BEFORE / f"{name}.sqlite", tmp_path / "results" / name / store.FILE)
        return shutil.copy(BEFORE / f"{name}.yaml", tmp_path)

    return copy


def notes(cli, metric):
    return " ".join(json.loads(cli("table", "--metric", metric, "--format", "json").stdout)["notes"])


@pytest.mark.parametrize(("name", "metric", "problem"), [("standard", "hv", "dtlz2"), ("platemo", "igd", "dtlz7")])
def test_a_table_scores_again_and_says_so(old, cli, name, metric, problem):
    old(name)
    results = moebench.load(f"results/{name}")
    entry, convention = results.experiment.problems[problem], results.experiment.convention
    cell = next(cell for cell in results.experiment.cells if cell.problem == problem)
    with store.reading(results.folder) as source:
        stale = [v for (_, m), v in source.scores(cell, entry.key_at(convention, 0)).items() if m == metric]
    built = moebench.get_problem(entry.name, **entry.parameters)
    right = [moebench.score(run.f, built, metric, convention=convention.as_data()) for run in results.runs(cell)]
    found = (
        results.frame([results.metric(metric)], convention, [cell])
        .query("problem == @problem and algorithm == 'nsga2'")["value"]
        .tolist()
    )
    assert len(stale) == 2 and found == right != pytest.approx(stale, rel=1e-6)
    assert f"Scored again on {problem}, after a correction" in notes(cli, metric)
    assert (results.folder / store.FILE).read_bytes() == (BEFORE / f"{name}.sqlite").read_bytes()


def test_a_table_names_the_runs_that_are_outdated(old, cli):
    old("standard")
    assert f"Outdated: rvea on welded-beam. These ran before a correction: {RVEA}." in notes(cli, "igd")
    assert "Scored again" not in notes(cli, "igd")
    assert f"Outdated in evals: nsga2 on dtlz2, rvea on dtlz2. These ran before a correction: {ESTIMATE}." in notes(
        cli, "evals"
    )


def test_exports_pictures_and_frames_say_so_too(old, cli):
    old("standard")
    said = "Outdated: rvea on welded-beam."
    assert said in cli("export").stderr and said in cli("export", "--format", "jmetal", "--out", "study").stderr
    assert said in select(moebench.load("results/standard")).caption()
    with pytest.warns(UserWarning, match=said):
        moebench.load("results/standard").scores("igd")


def test_an_import_of_the_first_release_is_marked_under_jmetal(cli, write):
    cli("import", write("a.txt", "0 1\n1 0\n"), "--problem", "zdt1", "--out", "results/r", "--convention", "jmetal")
    assert "outdated" not in notes(cli, "gd")
    with closing(sqlite3.connect("results/r/store.sqlite")) as db, db:
        db.execute("UPDATE plans SET environment = json_remove(environment, '$.revision')")
    assert "Perhaps outdated: a on zdt1." in notes(cli, "gd")
    assert "outdated" not in cli("table", "--convention", "raw").stdout


def test_a_users_problem_may_have_had_constraints(tmp_path, cli):
    make(tmp_path / "results" / "r", ["rvea"], {"P": ProblemEntry("P", "mine.py:p", (False, False))})
    assert "Outdated if the problem has constraints: rvea on P." in notes(cli, "hv")


def test_run_redoes_what_corrections_touch_and_loses_nothing(old, cli):
    config = old("standard")
    planned, ran = (" ".join(cli(command, config).output.split()) for command in ("plan", "run"))
    for said in (planned, ran):
        assert "6 stored, 6 to run" in said
        assert f"touches 2 of those to run: {RVEA}." in said and f"touches 4 of those to run: {ESTIMATE}." in said
    with store.reading(Path("results/standard")) as source:
        assert source.count_runs() == 18
    again = cli("run", config).output + notes(cli, "hv") + notes(cli, "evals")
    assert "12 stored, 0 to run" in again and "correction" not in again


def test_a_corrected_scoring_reruns_nothing_without_a_target(old, cli):
    said = cli("run", old("platemo")).stderr
    assert "4 stored, 0 to run" in said and f"Scored again on dtlz7, after a correction: {PLATEMO}." in said


def test_outdated_runs_stay_marked_in_a_merge(old, cli, write):
    text = Path(old("standard")).read_text().replace("[nsga2, rvea]", "[gde3]")
    cli("run", write("new.yaml", text))
    cli("merge", "results/standard", "results/new", "--out", "results/both")
    assert "Outdated: rvea on welded-beam." in notes(cli, "igd")
    cli("run", write("rvea.yaml", re.sub(r".*(zdt1|dtlz2).*\n", "", text.replace("gde3", "rvea"))))
    refusal = cli("merge", "results/standard", "results/rvea", "--out", "results/no", code=2).stderr
    assert "rvea on welded-beam from before and after a correction" in refusal


def check(cli, config, name, *options, code):
    arguments = ("--baseline", BEFORE / f"{name}.json", "--runs", 10, "--format", "json", *options)
    outcome = json.loads(cli("check", config, *arguments, code=code).stdout)
    return {(c["algorithm"], c["problem"]): c["verdict"] for c in outcome["cells"]}, " ".join(outcome["notes"])


@same_bits
@pytest.mark.parametrize("options", [(), ("--exact",)])
def test_an_old_baseline_shows_no_drift(cli, options):
    verdicts, said = check(cli, BEFORE / "platemo.yaml", "platemo", *options, code=0)
    assert set(verdicts.values()) == {"identical"} and PLATEMO in said and "run `moebench baseline`" in said
    verdicts, said = check(cli, BEFORE / "standard.yaml", "standard", *options, code=2)
    assert verdicts.pop(("rvea", "welded-beam")) == "outdated" and set(verdicts.values()) == {"identical"}
    assert RVEA in said and ESTIMATE in said


def test_changed_runs_never_pass_on_scores_that_cannot_be_compared(cli, write):
    config = write("s.yaml", (BEFORE / "platemo.yaml").read_text() + "seed: 2\n")
    verdicts, said = check(cli, config, "platemo", code=2)
    assert "nsga2 on dtlz7 have changed, and not through a correction" in said
    assert verdicts == {("nsga2", "dtlz7"): "outdated", ("nsga2", "bnh"): "unchanged"}
    cli("baseline", config, "--to", "new.json", "--runs", 10)
    assert "correction" not in cli("check", config, "--baseline", "new.json", "--runs", 10).stdout


def test_a_baseline_from_after_a_later_correction_is_refused(cli, write):
    document = json.loads((BEFORE / "platemo.json").read_text())
    document["environment"]["revision"] = str(corrections.latest() + 1)
    baseline = write("later.json", json.dumps(document))
    assert "Upgrade moebench" in cli("check", BEFORE / "platemo.yaml", "--baseline", baseline, code=2).stderr


def test_a_correction_of_a_problem_redoes_its_runs_alone(cli, write, monkeypatch):
    config = write("s.yaml", "runs: 2\nevaluations: 100\nalgorithms: nsga2\nproblems: [zdt1, zdt2]")
    first = moebench.run(config).scores("igd")
    later = corrections.Correction(corrections.latest() + 1, "ZDT2 was wrong", lambda run: run.problem == "zdt2")
    monkeypatch.setattr(corrections, "OF_RUNS", [*corrections.OF_RUNS, later])
    assert "Outdated: nsga2 on zdt2." in notes(cli, "igd")
    said = cli("run", config).stderr
    assert "2 stored, 2 to run" in said and "touches 2 of those to run: ZDT2 was wrong." in said
    assert np.array_equal(moebench.load("results/s").scores("igd")["value"], first["value"])  # the seeds stay
