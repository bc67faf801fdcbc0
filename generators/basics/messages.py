"""Saying where bad input is, from the outside in: the file, the key, the word."""

from collections.abc import Iterator
from contextlib import contextmanager

from ksubgraph.core.errors import InputError


@contextmanager
def prefixed(place: object) -> Iterator[None]:
    """Put `place` before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
