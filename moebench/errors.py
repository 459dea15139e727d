"""The one exception that users' input can cause."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad usage, config or data. The message names the place and the remedy."""

    located = False


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any InputError that does not have a place yet."""
    try:
        yield
    except InputError as error:
        if error.located:
            raise
        placed = InputError(f"{place}: {error}")
        placed.located = True
        raise placed from None
