"""Time and peak memory of planning, running, resuming and tabulating many short runs.

python benchmarks/scale.py [--sizes 10000 100000] [--cells 100] [--jobs 2]

Cost should grow about linearly, and the parent's memory while workers run should not grow at all.
Memory and the workers' CPU time are sampled 20 times a second.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from tabulate import tabulate

CONFIG = """
runs: {runs}
evaluations: 100
population: 10
convention: {{front_points: 100}}
algorithms: [nsga2, gde3]
problems: {{name: zdt1, variables: {variables}}}
"""
HEADERS = ["Runs", "Step", "Wall s", "Parent CPU s", "Worker CPU s", "Parent MB", "while running", "Worker MB"]


def measure(folder: Path, *arguments: str) -> list[float]:
    """The figures of HEADERS for one command. Worker MB is the largest worker's."""
    started, own_cpu, peak, running_peak, worker_peak = time.perf_counter(), 0.0, 0, 0, 0
    worker_cpu: dict[int, float] = {}
    with tempfile.TemporaryFile("w+") as messages:
        command = [sys.executable, "-m", "moebench", *arguments]
        process = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=messages)
        while process.poll() is None:
            with suppress(psutil.Error):
                memory, own_cpu = process.memory_info().rss, sum(process.cpu_times()[:2])
                peak = max(peak, memory)
                for worker in process.children():
                    running_peak, worker_peak = max(running_peak, memory), max(worker_peak, worker.memory_info().rss)
                    worker_cpu[worker.pid] = sum(worker.cpu_times()[:2])
            time.sleep(0.05)
        if process.returncode:
            messages.seek(0)
            sys.exit(messages.read())
    seconds = [time.perf_counter() - started, own_cpu, sum(worker_cpu.values())]
    return seconds + [size / 1e6 for size in (peak, running_peak, worker_peak)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10_000, 100_000], help="runs in all")
    parser.add_argument("--cells", type=int, default=100, help="an even number")
    parser.add_argument("--jobs", default="2")
    options = parser.parse_args()
    rows, run = [], ("run", "study.yaml", "--jobs", options.jobs)
    for size in options.sizes:
        with tempfile.TemporaryDirectory() as scratch:
            folder, variables = Path(scratch), list(range(2, 2 + options.cells // 2))
            (folder / "study.yaml").write_text(CONFIG.format(runs=size // options.cells, variables=variables))
            measure(folder, *run, "--runs", "1", "--out", "warm")
            steps = {"run": run, "plan": ("plan", "study.yaml"), "resume": run, "table": ("table", "--metric", "igd")}
            rows += [[size, step, *measure(folder, *arguments)] for step, arguments in steps.items()]
            megabytes = (folder / "results/study/store.sqlite").stat().st_size / 1e6
            print(f"{size:,} runs make a store of {megabytes:,.0f} MB.", flush=True)
    print(tabulate(rows, HEADERS, floatfmt=".1f", intfmt=","))


if __name__ == "__main__":
    main()
