"""Lines that are redrawn in place and then taken away, in a terminal or in a notebook."""

import time
from typing import Any

from rich.console import RenderableType
from rich.live import Live

from harness.display.terminal import console, in_notebook, is_watched

REDRAW_INTERVAL = 0.2


class LiveLines:
    """Elsewhere it is never `due`, and shows nothing. Nor does it in its first `delay` seconds."""

    def __init__(self, delay: float = 0.0) -> None:
        self.console = console(stderr=True)
        self.possible = is_watched()
        self._next_redraw = time.monotonic() + delay
        self._cell: Any = None
        self._live = Live(
            console=self.console, auto_refresh=False, transient=True, redirect_stdout=False
        )

    @property
    def due(self) -> bool:
        return self.possible and time.monotonic() >= self._next_redraw

    def show(self, lines: RenderableType) -> None:
        self._next_redraw = time.monotonic() + REDRAW_INTERVAL
        if not in_notebook():
            self._live.start()
            self._live.update(lines, refresh=True)
            return
        from IPython.display import display

        with self.console.capture() as text:
            self.console.print(lines)
        self._cell = self._cell or display({"text/plain": ""}, raw=True, display_id=True)
        self._cell.update({"text/plain": text.get().rstrip()}, raw=True)

    def clear(self) -> None:
        self._live.stop()
        if self._cell:
            self._cell.update({"text/plain": ""}, raw=True)
