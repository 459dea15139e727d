"""Shards and merging, and a real Dask cluster on loopback."""

import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

import psutil
import pytest
from studies import HANG, SMALL, alive, bits, calls, spied_study, wait_until

import moebench
from moebench.errors import InputError
from moebench.execution import cluster
from moebench.execution.runner import run_plan
from moebench.planning.planner import plan, shard
from moebench.storage import store

ROOT = Path(__file__).parents[2]
STUDY = SMALL + "runs: 5\nalgorithms: [nsga2, gde3]\nproblems: [zdt1, {name: zdt2, evaluations: [40, 200]}]\n"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """A folder with study.yaml, its results in `whole`, and its three shards in 1, 2 and 3."""
    folder = tmp_path_factory.mktemp("made")
    (folder / "study.yaml").write_text(STUDY)
    planned = plan(folder / "study.yaml")
    run_plan(planned, folder / "whole", jobs=1)
    for part in (1, 2, 3):
        run_plan(planned, folder / str(part), jobs=1, part=(part, 3))
    return folder


def change(folder, script):
    with closing(sqlite3.connect(folder / store.FILE)) as connection:
        connection.executescript(script)


@pytest.mark.parametrize("parts", [1, 2, 7, 30, 45])
def test_shards_cover_each_run_once_at_about_equal_cost(made, parts):
    cells = plan(made / "study.yaml").experiment.cells
    shards = [shard(cells, part, parts) for part in range(1, parts + 1)]
    taken = Counter((place, run) for part in shards for place, runs in enumerate(part) for run in runs)
    assert taken == Counter((place, run) for place in range(len(cells)) for run in range(5))
    costs = [sum(cell.budget * len(runs) for cell, runs in zip(cells, part)) for part in shards]
    assert max(costs) - min(costs) <= 200
    assert shard(cells[::-1], 1, parts)[::-1] == shards[0]


@pytest.mark.parametrize("text", ["0/3", "4/3", "2", "a/b"])
def test_a_bad_shard_is_refused(cli, text):
    assert "K/N" in cli("run", "zdt", "--shard", text, code=2).stderr


def test_merged_shards_equal_the_whole_and_merging_again_changes_nothing(made, cli, tmp_path):
    result = cli("merge", made / "3", made / "1", made / "2", "--out", "out")
    assert (result.stdout, result.stderr) == ("out holds 30 of 30 runs.\n", "")
    assert bits("out") == bits(made / "whole")
    assert cli("table", "out").stdout == cli("table", made / "whole").stdout
    before = (tmp_path / "out" / store.FILE).read_bytes()
    cli("merge", made / "1", made / "whole", "out", "--out", "out")
    assert (tmp_path / "out" / store.FILE).read_bytes() == before


def test_gaps_are_reported_and_a_run_fills_them(made, cli):
    absent = len(bits(made / "2"))
    cli("merge", made / "1", "--out", "out")
    assert f"{absent} runs missing: nsga2 on zdt1 (runs " in cli("merge", made / "3", "--out", "out").stderr
    assert f"{absent} runs missing" not in cli("table", made / "whole").stdout
    assert f"{absent} to run" in cli("run", made / "study.yaml", "--out", "out", "--jobs", 1).stderr
    assert bits("out") == bits(made / "whole")


def test_a_shard_has_a_folder_of_its_own_and_its_failures_are_merged(cli, tmp_path):
    cli("run", spied_study(tmp_path, orders={2: "1 / 0"}), "--shard", "2/4", "--jobs", 1, code=3)
    assert calls(tmp_path) == 3
    assert "holds 2 of 12 runs" in cli("merge", "results/study-shard-2-of-4", "--out", "out").stdout
    assert "ZeroDivisionError" in cli("plan", "study.yaml", "--out", "out").stdout


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("runs: 5", "runs: 5\nseed: 2", "other settings"),
        ("evaluations: 60", "evaluations: 80\nseed: 2", "other settings"),
        ("zdt1", "{name: zdt1, variables: 4}", "describes the problem zdt1 differently"),
        ("front_points: 50", "base: raw", "one convention"),
    ],
)
def test_other_settings_under_one_label_are_refused(made, cli, write, tmp_path, old, new, words):
    text = STUDY.replace(old, new).replace(", {name: zdt2, evaluations: [40, 200]}", "")
    with store.writing(tmp_path / "other") as target:
        target.add_plan(plan(write("other.yaml", text)).experiment, {"moebench": "0"})
    assert words in cli("merge", made / "1", "other", "--out", "out", code=2).stderr
    assert not (tmp_path / "out").exists()


def test_different_results_for_one_run_are_refused(made, cli, tmp_path):
    change(
        shutil.copytree(made / "whole", tmp_path / "other"),
        "UPDATE runs SET run = -1 - run; UPDATE runs SET run = 5 + run",
    )
    before = (shutil.copytree(made / "1", tmp_path / "out") / store.FILE).read_bytes()
    assert "different results for run" in cli("merge", "other", "--out", "out", code=2).stderr
    assert (tmp_path / "out" / store.FILE).read_bytes() == before


def test_shards_of_different_versions_are_pointed_out(made, cli, tmp_path):
    change(shutil.copytree(made / "2", tmp_path / "old"), """UPDATE plans SET environment = '{"moebench": "0.0.1"}'""")
    assert "come from moebench 0.0.1 and " in cli("merge", made / "1", "old", "--out", "out").stderr
    assert "Some come from moebench 0.0.1" in cli("plan", made / "study.yaml", "--out", "out").stdout


class Cluster:
    """A scheduler and workers of one thread, as processes that listen on 127.0.0.1 only."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []
        folder.mkdir()

    def start(self):
        file = self.folder / "scheduler.json"
        self.scheduler = self._spawn("scheduler", "--port", "0", "--scheduler-file", file)

        def announced():
            with suppress(OSError, ValueError):
                self.address = json.loads(file.read_text())["address"]
                return True

        wait_until(announced)

    def add_worker(self, package=ROOT):
        return self._spawn("worker", self.address, "--nthreads", "1", "--no-nanny", package=package)

    def _spawn(self, kind, *arguments, package=ROOT):
        loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{kind}", *arguments, *loopback]
        env = os.environ | {"PYTHONPATH": str(package), "DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        self.processes.append(subprocess.Popen(command, cwd=self.folder, env=env))
        return self.processes[-1]

    def stop(self):
        for process in self.processes:
            process.kill()
            process.wait()


@pytest.fixture
def dask(tmp_path):
    pytest.importorskip("distributed")
    started = Cluster(tmp_path / "cluster")
    try:
        started.start()
        yield started
    finally:
        started.stop()


def test_dask_gives_the_local_bits_even_if_a_worker_is_killed(made, dask, cli, tmp_path):
    first = dask.add_worker()
    cli("run", made / "study.yaml", "--out", "out", "--scheduler", dask.address)
    assert bits("out") == bits(made / "whole")
    assert not psutil.Process(first.pid).children()

    moebench.run(spied_study(tmp_path / "local"), out="local/out", jobs=1)
    planned = plan(spied_study(tmp_path, orders={4: HANG}))
    (tmp_path / "spy.py").unlink()  # so the workers can have it only from us
    with ThreadPoolExecutor() as threads:
        running = threads.submit(run_plan, planned, tmp_path / "killed", scheduler=dask.address)
        try:
            wait_until(lambda: (tmp_path / "hanging").exists() or running.done())
            stuck = psutil.Process(int((tmp_path / "call-4").read_text()))
            assert first.pid in [parent.pid for parent in stuck.parents()]
            dask.add_worker()
            first.kill()
            assert running.result(120).failed == 0
            wait_until(lambda: not alive(stuck), 30)
        finally:
            dask.stop()
    assert bits("killed") == bits("local/out")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_an_interrupt_stops_the_clusters_runs(dask, spawn, tmp_path):
    worker = dask.add_worker()
    process = spawn("run", spied_study(tmp_path, orders={3: HANG}), "--scheduler", dask.address)
    try:
        wait_until(lambda: (tmp_path / "hanging").exists())
        process.terminate()
        messages = process.communicate(timeout=120)[1]
    finally:
        process.kill()
    assert (process.returncode, "Traceback" in messages) == (130, False), messages
    assert not psutil.Process(worker.pid).children()


def test_losing_the_scheduler_ends_the_run_with_a_message(dask, spawn, tmp_path):
    dask.add_worker()
    config = spied_study(tmp_path, orders={3: HANG})
    process = spawn("run", config, "--scheduler", dask.address, env={"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "2s"})
    try:
        wait_until(lambda: (tmp_path / "hanging").exists())
        dask.scheduler.kill()
        messages = process.communicate(timeout=120)[1]
    finally:
        process.kill()
    assert process.returncode == 2, messages
    assert "the Dask cluster failed" in messages


def test_a_worker_with_another_version_is_refused(dask, cli, tmp_path):
    other = shutil.copytree(ROOT / "moebench", tmp_path / "other/moebench")
    (other / "version.py").write_text('__version__ = "0.0.1"\n')
    dask.add_worker(other.parent)
    messages = cli("run", spied_study(tmp_path), "--scheduler", dask.address, code=2).stderr
    assert "has 0.0.1+" in messages
    assert calls(tmp_path) == 0


def test_an_address_without_a_scheduler(cli, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_PATIENCE_SECONDS", 1)
    config = spied_study(tmp_path)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        assert f"no Dask scheduler answers at {address}" in cli("run", config, "--scheduler", address, code=2).stderr
    with pytest.raises(InputError, match="--scheduler is empty"):
        run_plan(plan(config), tmp_path / "out", scheduler="")
    assert calls(tmp_path) == 0
