"""What every plot shares: its settings and its ticks."""

import math
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib.style
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from reports.text import listed, printable

MOST_TICKS = 6
SMALLEST_DECIMAL = 0.0005
MOST_NAMED = 24

SETTINGS: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.titley": 1.0,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#EBEBEB",
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "legend.labelspacing": 0.35,
    "legend.handlelength": 2.8,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "lines.linewidth": 1.2,
    "lines.markersize": 5,
    "lines.markeredgewidth": 0.6,
    "text.parse_math": False,  # a name with two dollar signs is not a formula
    "svg.fonttype": "none",
    "svg.hashsalt": "ksubgraph",
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
}


class Plot(NamedTuple):
    """`name` is the stem of its files, and `note` says how to read it.

    `remark` names the methods with nothing to show, as the figure does under its panels.
    """

    name: str
    title: str
    note: str
    figure: Figure
    remark: str = ""


@contextmanager
def styled() -> Iterator[None]:
    """Figures are made and rendered in this, so that no matplotlibrc changes them."""
    with matplotlib.style.context(["default", SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield


def remarks(named: Mapping[str, Sequence[str]]) -> str:
    """A line for each reason why some methods are not drawn."""
    lines = (f"{why}: {listed(names, MOST_NAMED)}." for why, names in named.items() if names)
    return "\n".join(map(printable, lines))


def decades(low: float, high: float) -> tuple[int, int]:
    """The exponents of the nearest powers of ten outside [low, high], at least one apart."""
    first = math.floor(math.log10(low) + 1e-9)
    return first, max(first + 1, math.ceil(math.log10(high) - 1e-9))


def decade_ticks(first: int, last: int, most: int = MOST_TICKS) -> dict[float, str]:
    """Ticks for an axis on which logarithms are drawn, which is far quicker than a log scale."""
    step = math.ceil((last - first + 1) / most)
    places: list[float] = [*range(first, last + 1, step)]
    if 2 * (last - first) < most:
        places += [exponent + math.log10(3) for exponent in range(first, last)]
    return {place: _tick_label(10.0**place) for place in places}


def _tick_label(number: float) -> str:
    """0.0001 in full would run into its neighbour in a narrow panel."""
    text = f"{number:.0e}" if number < SMALLEST_DECIMAL else f"{number:g}"
    return text.replace("e-0", "e-").replace("e+0", "e")


def spaced(labels: Iterable[tuple[float, str]], character: float) -> dict[float, str]:
    """The ticks, less those that would run into an earlier one. `character` is a letter's width."""
    ticks: dict[float, str] = {}
    for x, label in labels:
        rooms = ((at, character * (len(label) + len(other) + 2) / 2) for at, other in ticks.items())
        if all(abs(x - at) >= room for at, room in rooms):
            ticks[x] = label
    return ticks


def set_ticks(axis: Axis, ticks: dict[float, str]) -> None:
    axis.set_ticks(list(ticks), list(ticks.values()))
