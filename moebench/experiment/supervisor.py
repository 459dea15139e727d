"""Each joblib thread, here or on a Dask worker, hands its batches to a process of its own.

In a shared pool, one crash breaks every worker and a hung run cannot be stopped. Here either costs one run.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from moebench.errors import InputError
from moebench.experiment.batch import Batch
from moebench.experiment.environment import release
from moebench.experiment.model import Failure, Run

_THREAD_LIMITS = ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR", "BLIS")
_START = "import sys; sys.path[:] = sys.argv[1:]; from moebench.experiment.worker import main; main()"
_SETUP_SECONDS = 600  # on top of the timeout, for importing and compiling


class _Worker:
    def __init__(self) -> None:
        limits = {f"{library}_NUM_THREADS": "1" for library in _THREAD_LIMITS}
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | limits | {"VECLIB_MAXIMUM_THREADS": "1", "PYTHONHASHSEED": "0"},
            start_new_session=True,
        )
        self.timed_out = False

    def perform(self, batch: Batch) -> list[Run | Failure]:
        results: list[Run | Failure] = []
        try:
            assert self.process.stdin is not None
            pickle.dump(batch, self.process.stdin)
            self.process.stdin.flush()
            self._receive(batch.timeout and batch.timeout + _SETUP_SECONDS)
            while (result := self._receive(batch.timeout)) is not None:
                results.append(result)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.stop()
            results += [Failure(number, self._cause(batch)) for number in batch.runs[len(results) :][:1]]
        return results

    def stop(self) -> None:
        self.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            with suppress(OSError):
                assert pipe is not None
                pipe.close()

    def kill(self, timed_out: bool = False) -> None:
        self.timed_out |= timed_out
        with suppress(OSError):
            if sys.platform != "win32" and self.process.returncode is None:
                os.killpg(self.process.pid, signal.SIGKILL)  # also any simulator that the run started
            self.process.kill()

    def _receive(self, timeout: float | None) -> Any:
        alarm = threading.Timer(timeout or 0, self.kill, (True,))
        alarm.daemon = True
        if timeout:
            alarm.start()
        try:
            assert self.process.stdout is not None
            return pickle.load(self.process.stdout)
        finally:
            alarm.cancel()

    def _cause(self, batch: Batch) -> str:
        if self.timed_out:
            return f"the run was stopped at its timeout of {batch.timeout:g} s"
        code = self.process.returncode
        if code >= 0:
            return f"the worker process crashed, with exit code {code}"
        return f"the worker process was killed by signal {-code}" + ", perhaps for lack of memory" * (code == -9)


_workers: dict[tuple[str, int], _Worker] = {}
_ended: set[str] = set()
_lock = threading.Lock()


def perform(
    study: str, expected_release: str, place: int, batch: Batch
) -> tuple[int, tuple[int, ...], list[Run | Failure]]:
    """Run a batch in this thread's process. Runs missing from the results were not tried."""
    if release() != expected_release:
        raise InputError(f"a worker has moebench {release()}, not {expected_release}. Install the same one everywhere.")
    key = (study, threading.get_ident())
    with _lock:
        if study in _ended:
            return place, batch.runs, []
        if key in _workers and _workers[key].process.poll() is not None:
            _workers.pop(key).stop()
        worker = _workers[key] = _workers.get(key) or _Worker()
    return place, batch.runs, worker.perform(batch)


def stop_workers(study: str) -> None:
    """End the study's processes on this machine, and start no more."""
    with _lock:
        _ended.add(study)
        for key in [key for key in _workers if key[0] == study]:
            _workers.pop(key).stop()
