"""Kill a study at random moments, resume it, and compare it with an uninterrupted one. POSIX only.

python benchmarks/faults.py [--kills 50] [--runs 150] [--seed 0]

Each kill meets a fresh study. Most fall while runs are being stored; every fifth falls while it starts.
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
from moebench.experiment import store

CONFIG = "runs: {}\nevaluations: 1000\npopulation: 20\nalgorithms: [nsga2, gde3]\nproblems: [zdt1, zdt2]\n"
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGKILL)


def start(config: Path, out: Path) -> "subprocess.Popen[str]":
    command = [sys.executable, "-m", "moebench", "run", str(config), "--out", str(out), "--jobs", "2"]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def stored(out: Path) -> int:
    if not store.holds_results(out):
        return 0
    with store.reading(out) as source:
        return source.count_runs()


def fingerprint(out: Path) -> str:
    """A hash of every stored point and score."""
    results = moebench.load(out)
    digest = hashlib.sha256(results.scores().to_csv().encode())
    for cell in results.experiment.cells:
        for run in results.runs(cell):
            digest.update(repr((run.number, run.evaluations, [spent for spent, _ in run.snapshots])).encode())
            for points in (run.f, run.x, *(f for _, f in run.snapshots)):
                digest.update(points.tobytes())
    return digest.hexdigest()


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
    parser.add_argument("--runs", type=int, default=150, help="for each of the four cells")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    chance, total, failed, moments = random.Random(options.seed), 4 * options.runs, 0, Counter[str]()
    with tempfile.TemporaryDirectory() as scratch:
        config, out = Path(scratch, "study.yaml"), Path(scratch, "out")
        config.write_text(CONFIG.format(options.runs))
        expected = fingerprint(moebench.run(config, out=out, jobs=1).folder)
        for number, how in zip(range(1, options.kills + 1), cycle(SIGNALS)):
            shutil.rmtree(out)
            early = number % 5 == 0
            goal, delay = (
                (0, chance.uniform(0, 2)) if early else (chance.randint(1, total // 2), chance.uniform(0, 0.3))
            )
            process = start(config, out)
            while (seen := stored(out)) < goal and process.poll() is None:
                time.sleep(0.02)
            time.sleep(delay)
            faults = kill(process, how)
            kept = stored(out)
            faults += ["stored runs were lost"] * (kept < seen)
            resumed = moebench.run(config, out=out, jobs=1)
            faults += ["the resumed result differs"] * (resumed.failed > 0 or fingerprint(out) != expected)
            moments["before the first run" if not kept else "midway" if kept < total else "after the last"] += 1
            failed += bool(faults)
            print(f"{number:3} {how.name:8} {kept:5} of {total} runs kept  {'; '.join(faults) or 'ok'}", flush=True)
    print(f"{options.kills} kills ({', '.join(f'{n} {when}' for when, n in moments.items())}): {failed} went wrong.")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
