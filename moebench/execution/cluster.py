"""Running on a dask.distributed cluster that the user has started."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from joblib import ParallelBackendBase

from moebench.errors import InputError
from moebench.execution.supervisor import stop_workers
from moebench.storage.environment import release

_PATIENCE_SECONDS = 15
_WORKER_PATIENCE_SECONDS = 600
_FEWEST_SLOTS = 64  # so that workers which join later find work


class _Backend(ParallelBackendBase):  # type: ignore[misc]
    """joblib's own Dask backend waits for ever for a task that Dask gave up, and ignores a one-thread cluster."""

    supports_retrieve_callback = True

    def __init__(self, client: Any) -> None:
        super().__init__(nesting_level=0)
        self.client, self.slots = client, max(sum(client.nthreads().values()), _FEWEST_SLOTS)

    def effective_n_jobs(self, n_jobs: int) -> int:
        return int(self.slots)

    def submit(self, func: Callable[[], Any], callback: Callable[[Any], None] | None = None) -> Any:
        future = self.client.submit(func, pure=False)
        future.add_done_callback(callback)
        return future

    def retrieve_result_callback(self, future: Any) -> Any:
        try:
            return future.result()
        except InputError:
            raise
        except Exception as error:
            raise InputError(
                f"the Dask cluster failed ({type(error).__name__}: {error}). Check that its scheduler and workers "
                "are up and have moebench, and run again; finished runs are stored."
            ) from None


@contextmanager
def connected(address: str, study: str) -> Iterator[Any]:
    """A joblib backend for the scheduler, once its workers have been checked."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Run `pip install distributed`, or `pip install ".[cluster]"` in the clone.'
        ) from None

    def their_release() -> str:  # nested, so that it travels by value to workers that lack moebench
        try:
            from moebench.storage.environment import release
        except ImportError:
            return "none"
        return release()

    if not address.strip():  # as from a shell variable that is not set
        raise InputError("--scheduler is empty. Give the scheduler's address, such as tcp://HOST:8786.")
    try:
        client = Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}). Start one, or correct the address."
        ) from None
    with client:
        if not client.nthreads():
            logging.getLogger(__name__).warning(f"Waiting for a worker to join {address}.")
            try:
                client.wait_for_workers(1, timeout=_WORKER_PATIENCE_SECONDS)
            except TimeoutError:
                raise InputError(f"no worker joined {address}. Start some with `dask worker {address}`.") from None
        releases = client.run(their_release, on_error="ignore")  # a worker may be leaving; each batch checks again
        if others := [f"{worker} has {theirs}" for worker, theirs in releases.items() if theirs != release()]:
            raise InputError(f"this is moebench {release()}, but {'; '.join(others)}. Install the same one everywhere.")
        try:
            yield _Backend(client)
        finally:
            with suppress(Exception):  # the cluster may be gone, and its processes with it
                if client.status == "running":
                    client.run(stop_workers, study, on_error="ignore")
