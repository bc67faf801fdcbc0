"""Text for a person: users' words stay words, and quantities are written as people say them."""

from collections.abc import Iterable, Sequence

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
    made = _Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not made.is_terminal:
        made.width = UNLIMITED_WIDTH
    return made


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


def number(value: float | None) -> str:
    """Integers in full, and real numbers to well within the tolerance."""
    if value is None:
        return "-"
    return str(int(value)) if value == int(value) and abs(value) < 2**53 else f"{value:.9g}"


def percent(share: float) -> str:
    """A gap that is not zero never reads as zero."""
    return f"{100 * share:.2g}%" if share < 1e-4 else f"{share:.2%}"


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{seconds:.2g} s" if seconds >= 0.001 else "<0.001 s"
    if seconds < 100:
        return f"{seconds:.3g} s"
    for unit, length, most in (("min", 60, 100), ("h", 3600, 48)):
        if seconds < most * length:
            return f"{seconds / length:.3g} {unit}"
    return f"{seconds / 86400:,.1f} days"


def size(byte_count: float) -> str:
    return f"{byte_count / 2**30:.1f} GB" if byte_count >= 2**30 else f"{byte_count / 2**20:.0f} MB"
