"""Lists of SPECs, in which braces make a grid: `greedy,tabu:tenure={5,10,20}`.

Braces mean what they mean to a shell, so that quoting them changes nothing.
"""

import re
from collections.abc import Iterable, Sequence

from ksubgraph.core.errors import InputError

# More points than this are a slip of the keyboard, and would fill the memory before any message.
MOST_POINTS = 10_000

_RANGE = r"(-?\d{1,18})\.\.(-?\d{1,18})(?:\.\.-?(\d{1,18}))?"
# Other braces, as in `pattern={name}`, are part of a value.
GRID = re.compile(rf"\{{([^{{}}]*,[^{{}}]*|{_RANGE}|[-+.\de]*\d)\}}")


def listed_specs(lists: Iterable[str]) -> list[str]:
    """Each SPEC once, with every grid spelt out."""
    return list(dict.fromkeys(spec for text in lists for spec in _specs(text)))


def _specs(text: str) -> list[str]:
    entries = [entry.strip() for entry in re.split(r",(?![^{]*\})", text) if entry.strip()]
    if "," in text and any(entry.count("{") > entry.count("}") for entry in entries):
        raise InputError(f"in {text!r}, a brace is not closed: write a grid as option={{5,10,20}}")
    return [spec for entry in entries for spec in _points(entry)]


def _points(entry: str) -> list[str]:
    points, done = [""], 0
    for grid in GRID.finditer(entry):
        values = _values(grid, entry)
        if len(points) * len(values) > MOST_POINTS:
            raise InputError(f"the grid {entry!r} has more than {MOST_POINTS:,} points")
        before = entry[done : grid.start()]
        points = [f"{point}{before}{value}" for point in points for value in values]
        done = grid.end()
    return [point + entry[done:] for point in points]


def _values(grid: re.Match[str], entry: str) -> Sequence[object]:
    if grid[2] is not None:
        first, last, step = int(grid[2]), int(grid[3]), int(grid[4] or 1) or 1
        return range(first, last + 1, step) if first <= last else range(first, last - 1, -step)
    values = [value.strip() for value in grid[1].split(",")]
    # An empty alternative can leave out an option, as in `mip1{,:root=true}`, but not a value.
    if "" in values and entry[: grid.start()].endswith("="):
        raise InputError(f"in {entry!r}, the grid has an empty value")
    return values
