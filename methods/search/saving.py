"""Save a tree while it grows, from a thread, so that no slow node holds a save back."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from methods.runtime.context import Abandoned, Context
from methods.search.checkpoint import Checkpoint, SavedSearch
from methods.search.tree import Tree

# A kill loses this share of the run's time, within these bounds in seconds. More saves would write
# more warm starts that are soon dead.
SHARE_AT_RISK, LEAST_INTERVAL, MOST_INTERVAL = 0.25, 0.25, 20.0
# Leaves of closed nodes wait in memory for the next save, up to about this many bytes.
MOST_HELD_BYTES = 64 * 2**20


@contextmanager
def saving(
    tree: Tree, checkpoint: Checkpoint, search: SavedSearch, context: Context
) -> Iterator[None]:
    """Saves once more however the block ends. A save that fails ends the search."""
    over, failures = threading.Event(), list[Exception]()

    def save(*, tidy: bool) -> None:
        try:
            checkpoint.save(search, tree.snapshot(), context, tidy=tidy)
        except Exception as error:
            failures.append(error)
            context.interrupted = lambda: True

    def keep_saving() -> None:
        began = saved = time.monotonic()
        while not failures and not over.wait(LEAST_INTERVAL):
            interval = min(SHARE_AT_RISK * (saved - began), MOST_INTERVAL)
            if time.monotonic() - saved >= interval or tree.held_bytes > MOST_HELD_BYTES:
                saved = time.monotonic()
                save(tidy=True)

    saver = threading.Thread(target=keep_saving)
    saver.start()
    try:
        yield
    finally:
        over.set()
        with context.off_the_clock():
            saver.join()
            if not failures:
                # Whoever stopped the run is waiting, and a batch system will not wait for long.
                save(tidy=not context.interrupted())
    for failure in failures:
        if not isinstance(failure, OSError):
            raise failure
        raise Abandoned(
            f"cannot write the checkpoint {checkpoint.path}: {failure.strerror}. "
            "It holds the last save, from which the same command goes on"
        )
