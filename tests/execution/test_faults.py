"""Interruptions, dying workers, and stores that cannot be used."""

import ctypes
import os
import pickle
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from studies import HANG, alive, bits, calls, spied_study, wait_until

import moebench
from moebench.errors import InputError
from moebench.execution import supervisor
from moebench.execution.executor import _template
from moebench.planning.model import Run
from moebench.planning.planner import plan
from moebench.storage import store
from moebench.storage.environment import release

ROOT = Path(__file__).parents[2]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals, limits or permissions")
SIMULATOR = "subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(300)'])"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """The result folder of the spied study, undisturbed."""
    folder = tmp_path_factory.mktemp("whole")
    return moebench.run(spied_study(folder), out=folder / "out", jobs=1).folder


@pytest.fixture
def copy(whole, tmp_path):
    """The path of a copy of its store, in ./out."""
    return shutil.copytree(whole, tmp_path / "out") / store.FILE


@pytest.fixture
def hanging(spawn, tmp_path):
    """A `run` that has stored a run, and is stuck in the next with a simulator of its own."""
    process = spawn("run", spied_study(tmp_path, orders={2: f"{SIMULATOR}; {HANG}"}), "--out", "out", "--jobs", 1)
    try:
        wait_until(lambda: (tmp_path / "hanging").exists())
        yield process
    finally:
        process.kill()
        process.wait()


@posix
@pytest.mark.parametrize(("name", "code"), [("SIGINT", 130), ("SIGTERM", 130), ("SIGKILL", -9)])
def test_an_interrupted_study_leaves_no_process_and_resumes(hanging, whole, cli, tmp_path, name, code):
    family = psutil.Process(hanging.pid).children(recursive=True)
    assert any("time.sleep(300)" in " ".join(member.cmdline()) for member in family)
    hanging.send_signal(getattr(signal, name))
    assert hanging.wait(60) == code
    wait_until(lambda: not any(map(alive, family)), 30)
    messages = hanging.communicate()[1]
    assert ("Finished runs are stored" in messages) == (code == 130)
    assert "Traceback" not in messages
    assert "1 stored, 11 to run" in cli("run", "study.yaml", "--out", "out", "--jobs", 1).stderr
    assert calls(tmp_path) == 13
    assert bits("out") == bits(whole)


def test_while_a_run_writes_tables_work_and_other_writers_are_refused(hanging, whole, cli, tmp_path):
    assert "11 runs missing" in cli("table", "out").stdout
    assert "1 stored, 11 to run" in cli("plan", "study.yaml", "--out", "out").stdout
    assert "another moebench is writing" in cli("run", "study.yaml", "--out", "out", code=2).stderr
    assert "another moebench is writing" in cli("merge", whole, "--out", "out", code=2).stderr
    (tmp_path / "release").touch()
    assert hanging.wait(120) == 0
    assert bits("out") == bits(whole)


@posix
def test_a_crash_a_kill_and_a_hang_each_fail_one_run(whole, cli, tmp_path):
    orders = {
        2: "os.fork() or time.sleep(300); os._exit(7)",  # the forked child must not hide the crash
        5: "os.kill(os.getpid(), signal.SIGKILL)",
        8: f"(HERE / 'simulator').write_text(str({SIMULATOR}.pid)); {HANG}",
    }
    before = set(psutil.Process().children(recursive=True))
    messages = cli("run", spied_study(tmp_path, "timeout: 3", orders), "--jobs", 1, code=3).stderr
    assert "run 1: the worker process crashed, with exit code 7" in messages
    assert "run 4: the worker process was killed by signal 9, perhaps for lack of memory" in messages
    assert "run 7: the run was stopped at its timeout of 3 s" in messages
    assert bits("results/study") == {place: facts for place, facts in bits(whole).items() if place[3] not in (1, 4, 7)}
    assert calls(tmp_path) == 12
    assert set(psutil.Process().children(recursive=True)) <= before
    simulator = int((tmp_path / "simulator").read_text())
    wait_until(lambda: not any(p.pid == simulator and alive(p) for p in psutil.process_iter()), 30)


def test_an_idle_worker_fails_no_run_by_dying_and_retires_by_itself(tmp_path, monkeypatch):
    planned, study = plan(spied_study(tmp_path)), str(tmp_path)
    batch = replace(_template(planned, planned.experiment.cells[0]), runs=(0,))
    try:
        supervisor.perform(study, release(), 0, batch)
        first = psutil.Process(int((tmp_path / "call-1").read_text()))
        first.kill()
        wait_until(lambda: not alive(first))
        report = supervisor.perform(study, release(), 0, batch)
        assert (report.results, report.untried) == ([], (0,))
        monkeypatch.setattr(supervisor, "_IDLE_SECONDS", 0.01)
        assert isinstance(supervisor.perform(study, release(), 0, batch).results[0], Run)
        wait_until(lambda: not psutil.pid_exists(int((tmp_path / "call-2").read_text())), 30)
    finally:
        supervisor.stop_workers(study)


@posix
def test_a_full_disk_keeps_what_is_stored(copy, whole, spawn, tmp_path):
    import resource

    size = copy.stat().st_size
    process = spawn(
        *("run", spied_study(tmp_path), "--out", "out", "--runs", 200, "--jobs", 1),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size + 8192, size + 8192)),
    )
    messages = process.communicate(timeout=120)[1]
    assert process.returncode == 2
    assert "full" in messages
    assert "Traceback" not in messages
    assert bits(whole).items() <= bits(tmp_path / "out").items()


def test_a_write_that_does_not_fit_changes_no_byte(copy):
    before, results = copy.read_bytes(), moebench.load(copy)
    cell = results.experiment.cells[0]
    f = next(results.runs(cell)).f
    with pytest.raises(InputError, match="the disk is full"), store.writing(copy.parent) as target:
        target._db.execute("PRAGMA max_page_count = 1")
        target.add_runs(1, cell, [Run(number, f) for number in range(100, 900)])
    assert copy.read_bytes() == before


def obey_permissions():
    """Root ignores permissions unless it gives up that capability."""
    if os.getuid() == 0 and (sys.platform != "linux" or ctypes.CDLL(None).prctl(24, 1, 0, 0, 0)):  # CAPBSET_DROP
        os._exit(77)


@posix
def test_a_read_only_folder_can_be_read_but_not_run_into(copy, spawn, tmp_path):
    config, before = spied_study(tmp_path), copy.read_bytes()
    for path in [*copy.parent.iterdir(), copy.parent]:
        path.chmod(0o555)
    try:
        for arguments, code, words in [
            (("run", config, "--out", "out", "--runs", 13), 2, "--out"),
            (("run", config, "--out", "out/inside"), 2, "cannot be made"),
            (("table", "out"), 0, "12 runs of 60"),
        ]:
            process = spawn(*arguments, preexec_fn=obey_permissions)
            output = "".join(process.communicate(timeout=120))
            if process.returncode == 77:
                pytest.skip("root cannot be made to obey permissions here")
            assert (process.returncode, words in output, "Traceback" in output) == (code, True, False), output
    finally:
        copy.parent.chmod(0o755)
    assert copy.read_bytes() == before
    assert calls(tmp_path) == 0


def sql(script):
    def change(path):
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(script)

    return change


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.write_text("algorithm,problem\n" * 99), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[: path.stat().st_size // 2]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:4096].ljust(path.stat().st_size, b"\xff")), "damaged"),
        (sql("PRAGMA application_id = 0"), "no moebench store"),
        (sql("UPDATE plans SET plan = '{'"), "damaged"),
        (sql("DROP TABLE runs"), "damaged"),
        (sql("PRAGMA user_version = 99"), "newer moebench"),
    ],
    ids=["text", "cut", "overwritten", "foreign", "bad plan", "no table", "newer"],
)
def test_an_unusable_store_is_named_and_left_alone(copy, whole, cli, tmp_path, spoil, words):
    config = spied_study(tmp_path)
    spoil(copy)
    before = copy.read_bytes()
    for arguments in [
        ("run", config, "--out", "out"),
        ("table", "out"),
        ("merge", whole, "--out", "out"),
        ("merge", "out", "--out", "joined"),
    ]:
        messages = cli(*arguments, code=2).stderr
        assert words in messages
        assert store.FILE in messages
    assert copy.read_bytes() == before


@pytest.mark.parametrize("column", ["f", "x"])
def test_damaged_points_never_pass_for_numbers(copy, column):
    sql(f"UPDATE fronts SET {column} = zeroblob(length({column})) WHERE run = 3")(copy)
    with pytest.raises(InputError, match=r"damaged.*checksum"):
        bits(copy.parent)


def test_a_store_killed_before_its_first_plan_counts_as_empty(whole, cli, tmp_path):
    with store.writing(tmp_path / "out"):
        pass
    assert "no results yet" in cli("table", "out", code=2).stderr
    assert "0 stored" in cli("plan", spied_study(tmp_path), "--out", "out").stdout
    cli("merge", whole, "--out", "out")
    assert bits("out") == bits(whole)


def test_a_write_killed_halfway_is_undone(copy, whole):
    script = (
        "import os, sqlite3, sys; db = sqlite3.connect(sys.argv[1]); db.execute('PRAGMA cache_size = 1'); "
        "db.execute('UPDATE fronts SET f = zeroblob(99999)'); os._exit(0)"
    )
    before = copy.read_bytes()
    subprocess.run([sys.executable, "-c", script, copy], check=True)
    assert copy.read_bytes() != before
    assert bits(copy.parent) == bits(whole)


def test_a_worker_that_nobody_hears_leaves_without_a_word():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", supervisor._START, *sys.path], **pipes) as worker:
        worker.stdout.close()
        pickle.dump("any request gets a reply", worker.stdin)
        worker.stdin.flush()
        assert (worker.stderr.read(), worker.wait()) == (b"", 0)


@posix
def test_the_fault_script():
    done = subprocess.run(
        [sys.executable, ROOT / "benchmarks/faults.py", "--kills", "3", "--runs", "100"],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "3 kills" in done.stdout
