"""What the whole harness costs on Jiang and Cai's study, and how long a first-ever run compiles.

    python benchmarks/harness.py

Run it while nothing else does.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from peers import pygmo_run

import moebench
from moebench.planning.planner import plan


def command(*arguments, **environment):
    """Wall seconds, CPU seconds of all its processes, and the most megabytes that any one held."""
    before, started, peak = os.times(), time.perf_counter(), 0
    process = psutil.Popen(
        [sys.executable, "-m", "moebench", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | environment,
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, *(p.memory_info().rss for p in [process, *process.children(recursive=True)]))
        time.sleep(0.1)
    if process.returncode:
        raise SystemExit(f"moebench {arguments[0]} failed")
    after = os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return time.perf_counter() - started, cpu, peak / 1e6


def pygmo_seconds(sample=10):
    """CPU time for the study's 550 NSGA-II runs, from `sample` of the 50 on each problem."""
    started = time.process_time()
    for entry in plan("jiang").experiment.problems.values():
        problem = moebench.get_problem(entry.name)
        for seed in range(sample):
            pygmo_run("nsga2", entry.name, (problem.variables, problem.objectives), 100, 250, seed)
    return (time.process_time() - started) * 50 / sample


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        wall, _, memory = command("run", "zdt", "--runs", 1, "--out", folder / "first", MOEBENCH_CACHE=name)
        print(f"First-ever `run zdt --runs 1`: {wall:.1f} s, {memory:.0f} MB", flush=True)
        command("run", "jiang", "--runs", 1, "--out", folder / "warm")
        one, two = (command("run", "jiang", "--jobs", jobs, "--out", folder / str(jobs)) for jobs in (1, 2))
        for jobs, (wall, cpu, memory) in enumerate((one, two), 1):
            print(f"Jiang's study, --jobs {jobs}: {wall:.1f} s wall, {cpu:.1f} s CPU, {memory:.0f} MB")
        peer = pygmo_seconds()
        print(f"Two workers are {one[0] / two[0]:.2f} times as fast as one")
        print(f"pygmo's 550 NSGA-II runs: {peer:.1f} s CPU; the whole study costs {two[1] / peer:.2f} times that")
        wall, _, memory = command("report", folder / "2", "--out", folder / "report.html")
        print(
            f"Its report: {wall:.1f} s, {(folder / 'report.html').stat().st_size / 1e6:.1f} MB on disk, {memory:.0f} MB"
        )


if __name__ == "__main__":
    main()
