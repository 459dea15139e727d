"""Running on a dask.distributed cluster that the user has started."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from moebench.errors import InputError
from moebench.experiment.environment import release
from moebench.experiment.supervisor import stop_workers

_PATIENCE_SECONDS = 15
_WORKER_PATIENCE_SECONDS = 600


@contextmanager
def connected(address: str, study: str) -> Iterator[None]:
    """Connect to the scheduler, so that joblib's dask backend uses it, and check its workers."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Run `pip install distributed`, or `pip install ".[cluster]"` in the clone.'
        ) from None

    def their_release() -> str:  # nested, so that it travels by value to workers that lack moebench
        try:
            from moebench.experiment.environment import release
        except ImportError:
            return "none"
        return release()

    try:
        client = Client(address, timeout=_PATIENCE_SECONDS)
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
        others = [
            f"{worker} has {theirs}" for worker, theirs in client.run(their_release).items() if theirs != release()
        ]
        if others:
            raise InputError(f"this is moebench {release()}, but {'; '.join(others)}. Install the same one everywhere.")
        try:
            yield
        finally:
            with suppress(Exception):  # the cluster may be gone, and its processes with it
                client.run(stop_workers, study, on_error="ignore")
