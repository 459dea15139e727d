"""Kill a study at random moments, resume it, and compare it with an uninterrupted one. POSIX only.

python benchmarks/faults.py [--kills 50] [--runs 200] [--seed 0]

Each start resumes what the last kill left, and after each kill all that is stored is compared. A study that
is mostly done is finished, compared whole, and begun again. Every fifth kill falls while the study starts.
"""

import argparse
import hashlib
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from itertools import cycle
from pathlib import Path

import psutil

import moebench
from moebench.storage import store

CONFIG = """
runs: {}
evaluations: 2000
population: 20
convention: {{front_points: 200, target: 0.5}}
algorithms: [nsga2, gde3]
problems: [zdt1, zdt2]
"""
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGKILL)


def start(config: Path, out: Path) -> "subprocess.Popen[str]":
    command = [sys.executable, "-m", "moebench", "run", str(config), "--out", str(out), "--jobs", "2"]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def stored(out: Path) -> int:
    if not store.holds_results(out):
        return 0
    with store.reading(out) as source:
        return source.count_runs()


def fingerprints(out: Path) -> set[tuple[object, ...]]:
    """Every stored score, and a hash of every stored run."""
    if not store.holds_results(out):
        return set()
    results = moebench.load(out)
    found = set(results.scores().itertuples(index=False, name=None))
    for cell in results.experiment.cells:
        for run in results.runs(cell):
            points = b"".join(array.tobytes() for array in (run.f, run.x, *(f for _, f in run.snapshots)))
            spent = (run.evaluations, *(evaluations for evaluations, _ in run.snapshots))
            found.add((str(cell), run.number, spent, hashlib.sha256(points).digest()))
    return found


def alive(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def kill(process: "subprocess.Popen[str]", how: signal.Signals) -> list[str]:
    """Send the signal, and list what went wrong."""
    if process.poll() is not None:
        return [f"exit code {process.returncode} before the signal"] * bool(process.returncode)
    family = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(how)
    try:
        messages = process.communicate(timeout=30)[1]  # also waits for all that share its standard error
    except subprocess.TimeoutExpired:
        process.kill()
        return ["it, or a worker, did not stop"]
    deadline = time.monotonic() + 10
    while any(map(alive, family)) and time.monotonic() < deadline:
        time.sleep(0.02)
    faults = ["a worker lingers"] * any(map(alive, family))
    # Before moebench has started, and while Python shuts down, a signal has its default effect.
    if process.returncode not in (0, 130, -how) or ("Traceback" in messages and " to run." in messages):
        faults.append(f"exit code {process.returncode}: {messages}")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--kills", type=int, default=50)
    parser.add_argument("--runs", type=int, default=200, help="for each of the four cells")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    chance, total, failed, moments = random.Random(options.seed), 4 * options.runs, 0, Counter[str]()
    with tempfile.TemporaryDirectory() as scratch:
        config, out = Path(scratch, "study.yaml"), Path(scratch, "out")
        config.write_text(CONFIG.format(options.runs))
        expected = fingerprints(moebench.run(config, out=Path(scratch, "whole"), jobs=1).folder)
        for number, how in zip(range(1, options.kills + 1), cycle(SIGNALS)):
            early = number % 5 == 1 and number > 1
            goal = 0 if early else stored(out) + chance.randint(1, total // 10 + 1)
            process = start(config, out)
            while (seen := stored(out)) < goal and process.poll() is None:
                time.sleep(0.05)
            time.sleep(chance.uniform(0, 2 if early else 0.2))
            faults, kept = kill(process, how), stored(out)
            faults += ["stored runs were lost"] * (kept < seen)
            faults += ["stored runs differ"] * (not fingerprints(out) <= expected)
            if kept > 0.7 * total or number == options.kills:
                resumed = moebench.run(config, out=out, jobs=1)
                faults += ["the finished study differs"] * (resumed.failed > 0 or fingerprints(out) != expected)
                shutil.rmtree(out)
            moments["before the first run" if not kept else "midway" if kept < total else "after the last"] += 1
            failed += bool(faults)
            print(f"{number:3} {how.name:8} {kept:5} of {total} runs kept  {'; '.join(faults) or 'ok'}", flush=True)
    print(f"{options.kills} kills ({', '.join(f'{n} {when}' for when, n in moments.items())}): {failed} went wrong.")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
