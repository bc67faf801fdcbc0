"""Text for a person, in a terminal, a notebook or a file. Users' words stay words."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

# Where output is not a terminal, no table is squeezed to fit.
UNLIMITED_WIDTH = 10_000


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Leave it to `main`: rich would exit with 1, which here means that a fault was found."""
        self.quiet = True
        raise BrokenPipeError


def console(*, stderr: bool = False) -> Console:
    """Results go to standard output and progress to standard error. Neither reads markup."""
    # A notebook asks for colours, but cannot move a cursor.
    plain: Any = {"force_terminal": False, "force_jupyter": False} if in_notebook() else {}
    made = _Console(stderr=stderr, markup=False, emoji=False, highlight=False, **plain)
    if not made.is_terminal:
        made.width = UNLIMITED_WIDTH
    return made


def in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


def is_watched() -> bool:
    """Whether progress would be seen by someone, and not end in a log."""
    return in_notebook() or console(stderr=True).is_interactive


def printable(text: object) -> str:
    """The text on one line, with whatever could steer a terminal spelt out."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text))


def say(where: Console, text: object, style: str = "") -> None:
    """Print one line, which the terminal may fold but which can be copied whole."""
    where.print(Text(printable(text), style), soft_wrap=True)


def table(headers: Sequence[str], rows: Iterable[Sequence[object]], *, words: int) -> Table:
    """The first `words` columns hold words, and the rest numbers."""
    made = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for place, header in enumerate(headers):
        made.add_column(header, justify="left" if place < words else "right", overflow="fold")
    for row in rows:
        made.add_row(*(Text(printable(cell)) for cell in row))
    return made
