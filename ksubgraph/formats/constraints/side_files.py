"""The small files beside a graph: a label in each line, or two cells in each row.

The labels are known, so they settle what a graph's reader has to guess: the separator, and whether
the first row is a header.
"""

import csv
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.constraints.names import Names
from ksubgraph.formats.options import ReadOptions
from ksubgraph.formats.text.numerals import is_number
from ksubgraph.formats.text.source import decode

SEPARATORS = "\t,;| "
# Lines from which the separator is judged.
SAMPLE = 200
# A first cell that is this like a label is a misspelt one, and no header.
MISSPELT = 0.8
# Headers, even beside labels such as node1.
_HEADINGS = {"id", "name", "label", "node", "vertex", "point", "item", "source", "from"}


@dataclass(frozen=True)
class Surroundings:
    """What constraints may refer to: files in `folder`, and a `column` of points by its name."""

    note: Callable[[str], object]
    options: ReadOptions
    folder: Path = Path()
    column: Callable[[str], Sequence[Any]] | None = None

    def path(self, given: str | os.PathLike[str]) -> Path:
        return self.folder / os.path.expanduser(given)  # noqa: PTH111 (Path's would raise)


def column_named(groups: object, folder: Path = Path()) -> str | None:
    """Groups that are given as a text, which names no file, can only be a column."""
    if not isinstance(groups, str):
        return None
    path = folder / os.path.expanduser(groups)  # noqa: PTH111
    # Unlike pathlib, os.path does not raise on an odd name.
    return None if os.path.exists(path) and not os.path.isdir(path) else groups  # noqa: PTH110, PTH112


class Row(NamedTuple):
    place: str
    cells: list[Any]


def listed_labels(path: Path, names: Names, around: Surroundings) -> list[Row]:
    """A line is taken whole, but for the quotes that a spreadsheet puts around it."""
    rows = []
    for place, line in _lines(path, around):
        text = line if names.get(line) is not None else line.strip()
        if names.get(text) is None and len(cells := _split(text, ",")) == 1:
            text = cells[0]
        rows.append(Row(place, [text]))
    rows = _without_comments(rows, names)
    # With one cell to go by, only a usual heading is safe to pass over.
    if rows and names.get(top := rows[0].cells[0]) is None and top.casefold() in _HEADINGS:
        return rows[1:]
    return rows


def labelled_rows(path: Path, names: Names, around: Surroundings, *, pairs: bool) -> list[Row]:
    """Rows of a label and either its partner or its group. An absent second cell is empty."""
    lines = list(_lines(path, around))

    def fit(separator: str) -> tuple[int, int]:
        rows = [_split(line, separator) for _, line in lines[:SAMPLE]]
        wide = [cells for cells in rows if len(cells) > 1]
        known = sum(names.get(cell) is not None for cells in wide for cell in cells[: 1 + pairs])
        return known, len(wide)

    separator = max(SEPARATORS, key=fit)
    rows = [Row(place, cells) for place, line in lines if (cells := _split(line, separator))]
    rows, second, width = _without_comments(rows, names), 1, 2
    if rows and _is_header(rows, names, pairs):
        place, header = rows.pop(0)
        around.note(f"{place} was taken as a header: {', '.join(map(quoted, header))}")
        folded = [cell.casefold() for cell in header]
        if not pairs and "group" in folded[1:]:
            second, width = folded.index("group", 1), len(header)
    for place, cells in rows:
        if len(cells) > width:
            wanted = "two labels" if pairs else "a label and its group"
            raise InputError(f"{place}: expected {wanted}, not {counted(len(cells), 'cell')}")
    return [Row(place, [cells[0], "".join(cells[second : second + 1])]) for place, cells in rows]


def _lines(path: Path, around: Surroundings) -> Iterator[tuple[str, str]]:
    """Each line that is not blank, with its place."""
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: it cannot be read: {cause}") from None
    # A list may be empty, but an empty pipe is more likely one that has been read before.
    if not data.strip() and path.is_file():
        around.note(f"{path} is empty")
        return
    source = decode(data, str(path))
    for note in source.notes:
        around.note(f"{path}: {note}")
    for number, line in enumerate(source.text.split("\n"), 1):
        if line.strip():
            yield source.at(number), line


def _split(line: str, separator: str) -> list[str]:
    text = line.strip().replace("\t", " ") if separator == " " else line
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _without_comments(rows: list[Row], names: Names) -> list[Row]:
    """Where labels are hashtags, a line that starts with one is no comment."""
    if any(str(label).startswith("#") for label in names.labels):
        return [row for row in rows if row.cells[0].split()[:1] != ["#"]]
    return [row for row in rows if not row.cells[0].startswith("#")]


def _is_header(rows: list[Row], names: Names, pairs: bool) -> bool:
    """A misspelt first row must not pass for one: its constraint would be lost."""
    top = rows[0].cells
    labels = top[: 1 + pairs]
    if len(top) < 2 or any(names.get(cell) is not None for cell in labels):
        return False
    if top[0].casefold() in _HEADINGS or not top[0]:
        return True
    if len(rows) == 1 or any(is_number(cell) or names.nearest(cell, MISSPELT) for cell in labels):
        return False
    return pairs or all(row.cells[1:2] != top[1:2] for row in rows[1:])
