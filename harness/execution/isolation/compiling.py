"""Notice when numba compiles, without importing it for the methods that do not use it."""

import sys
from collections.abc import Callable

# numba imports this before it can compile anything, and by then its events can be imported.
DISPATCHER = "numba.core.dispatcher"


def on_first_compile(notify: Callable[[], None]) -> Callable[[], None]:
    """Return a function that arms the notice: `notify` is then called at the next compilation."""
    armed = False

    def arm() -> None:
        nonlocal armed
        armed = True

    def fire(*_: object) -> None:
        nonlocal armed
        if armed:
            armed = False
            notify()

    class ImportWatcher:
        def find_spec(self, name: str, path: object = None, target: object = None) -> None:
            if name == DISPATCHER:
                _listen(fire)

    sys.meta_path.insert(0, ImportWatcher())
    return arm


def _listen(fire: Callable[..., None]) -> None:
    from numba.core import event

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            fire()

        def on_end(self, _: object) -> None:
            pass

    # Loading a kernel from the cache raises no such event.
    event.register("numba:compile", Listener())
