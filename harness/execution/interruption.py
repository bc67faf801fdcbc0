"""Ctrl-C as a request to stop, which is acted on where nothing is half done."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

# Ctrl-C, and what a batch system sends.
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@contextmanager
def deferred_interrupts(signals: Sequence[int] = STOP_SIGNALS) -> Iterator[Callable[[], bool]]:
    """Yield a function that says whether one of the signals has come."""
    received: list[int] = []
    in_main_thread = threading.current_thread() is threading.main_thread()
    before = {
        number: signal.signal(number, lambda number, _: received.append(number))
        for number in (signals if in_main_thread else ())
    }
    try:
        yield lambda: bool(received)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
