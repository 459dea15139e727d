"""Small studies whose runs can be counted and made to misbehave, for the tests of running."""

import time
from contextlib import suppress

import psutil

import moebench

# Each call claims the next file call-N, then executes the file order-N if there is one.
SPY = """
import itertools, os, signal, subprocess, sys, time
from pathlib import Path
import numpy as np

HERE = Path(__file__).parent

def wait_for(name):
    while not (HERE / name).exists():
        time.sleep(0.01)

def search(problem, seed, scale=1.0):
    for call in itertools.count(1):
        try:
            with open(HERE / f"call-{call}", "x") as file:
                file.write(str(os.getpid()))
            break
        except FileExistsError:
            pass
    if (HERE / f"order-{call}").exists():
        exec((HERE / f"order-{call}").read_text())
    x = np.random.default_rng(seed).random((problem.budget, problem.variables)) * scale
    problem.evaluate(x)
    return x
"""
SMALL = "evaluations: 60\npopulation: 10\nconvention: {front_points: 50}\n"
SPIED = SMALL + "runs: 12\nalgorithms: [{name: 'spy.py:search', label: Spy}]\nproblems: {name: zdt1, variables: 2}\n"
HANG = "(HERE / 'hanging').touch(); wait_for('release')"


def spied_study(folder, extra="", orders=None):
    """A config of 12 runs. `orders` gives the code that the nth run to start executes first."""
    folder.mkdir(exist_ok=True)
    (folder / "spy.py").write_text(SPY)
    for call, code in (orders or {}).items():
        (folder / f"order-{call}").write_text(code)
    (folder / "study.yaml").write_text(SPIED + extra)
    return folder / "study.yaml"


def calls(folder):
    """How many spied runs have started."""
    return len(list(folder.glob("call-*")))


def bits(folder):
    """All that must be the same when a study is run again, by (algorithm, problem, budget, run)."""
    results, found = moebench.load(folder), {}
    for cell in results.experiment.cells:
        for run in results.runs(cell):
            snapshots = [(spent, f.tobytes()) for spent, f in run.snapshots]
            facts = [run.f.tobytes(), run.x.tobytes(), run.evaluations, run.reached, snapshots]
            found[cell.algorithm, cell.problem, cell.budget, run.number] = facts
    for *place, metric, value in results.scores().itertuples(index=False):
        found[tuple(place)].append((metric, repr(value)))
    return found


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def alive(process):
    """Whether a psutil process still runs. In a container, nothing may reap an orphan."""
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
