"""Whether a table is a matrix, and where its labels are."""

import math
import re
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError
from ksubgraph.formats.layout.columns import holds_numbers
from ksubgraph.formats.text.cells import MOST_TITLES, Cells, Row, trimmed
from ksubgraph.formats.text.numerals import is_missing, is_number

# The side of the corner from which symmetry is judged.
CORNER = 8
# An edge list without a header has at most this many columns, all of them numbers.
WIDEST_EDGE_LIST = 8


class Layout(NamedTuple):
    """`names` stand above the columns, if anything does. `margin` is 1 if rows have labels."""

    titles: list[Row]
    names: list[str]
    margin: int
    body: list[Row]
    rows: int = 0  # of a triangle, whose size does not show in its first rows

    @property
    def size(self) -> int:
        widest = max(len(row.cells) for row in self.body) - self.margin
        return len(self.names) or self.rows or widest


def find_layout(table: Cells) -> Layout | None:
    sample = table.sample
    layout = _labelled_twice(sample) or _triangle(table) or _labelled_once(sample)
    if layout is None:
        return None
    notes, first = table.source.notes, layout.body[0].cells
    if layout.margin and layout.names:
        if all(map(is_number, layout.names)) and not _counts_up(layout.names):
            notes.append("the numbers in the first row and column were taken as labels")
    elif is_missing(first[0]):
        notes.append("the first row and column were taken as weights, not as labels")
    return layout


def is_matrix(table: Cells) -> bool:
    """Whether a table is a matrix, whole or damaged, and no list of edges."""
    if _labelled_twice(table.sample) or _triangle(table):
        return True
    if (layout := _labelled_once(table.sample)) is None:
        return False
    n, rows = layout.size, len(layout.body)
    corner = _corner(layout.body, layout.margin, n)
    hollow, symmetric = not corner.diagonal().any(), np.allclose(corner, corner.T, equal_nan=True)
    fractional = bool((corner[:, :2] % 1 > 0).any()) and not layout.margin
    if n > 3:
        if hollow and symmetric and rows > 1:
            return True
        if layout.names:
            return (hollow or symmetric) and 1 < rows <= n
        return rows <= n or fractional or n > WIDEST_EDGE_LIST
    if rows != n or n < 2:
        return False
    if hollow or n == 2:
        return hollow
    if symmetric and not (fractional or layout.margin or (corner[:, 0] == corner[:, 1]).any()):
        raise InputError(
            f"{table.at(layout.body[0].record)}: this could be a matrix or a list of three edges: "
            "say which with --format matrix or --format edgelist"
        )
    return symmetric or fractional


def _corner(body: list[Row], margin: int, n: int) -> Floats:
    def value(cells: list[str], column: int) -> float:
        cell = cells[column] if column < len(cells) else ""
        try:
            return 0.0 if is_missing(cell) else float(cell.replace(",", "."))
        except ValueError:
            return math.nan

    side = range(min(n, len(body), CORNER))
    values = [[value(body[i].cells, margin + j) for j in side] for i in side]
    return np.nan_to_num(np.array(values).reshape(len(side), len(side)), posinf=0, neginf=0)


def _labelled_twice(sample: list[Row]) -> Layout | None:
    """A row of names, which the first cells of the rows below it repeat."""
    for index, (_, top) in enumerate(sample[:MOST_TITLES]):
        body = sample[index + 1 :]
        if not body:
            break
        # R writes nothing at all above the labels of the rows.
        has_corner = not top[0] or len(body[0].cells) <= len(top)
        names = top[has_corner:]
        if not holds_numbers(body[0].cells[1:]) and not _is_numeric(body[0], 1):
            continue
        if is_number(top[0]) and (has_corner or len(names) < 3):
            continue
        if has_corner and holds_numbers(names) and not _are_labels(names, top[0], body[0]):
            continue
        if not top[0] and _counts_up(names) and len(names) < 4 and len(body) > len(names):
            continue  # an edge list, as pandas saves it without names
        firsts = {row.cells[0].casefold() for row in body[: len(names)]}
        is_repeated = firsts <= set(map(str.casefold, names))
        if (is_repeated and len(firsts) == len(body[: len(names)]) > bool(top[0])) or (
            not top[0] and len(names) > 3 and len(body) <= len(names)
        ):
            return Layout(sample[:index], names, 1, body)
    return None


def _triangle(table: Cells) -> Layout | None:
    """Rows of 1, 2, 3 and more numbers that end in the diagonal's 0, perhaps below their names."""
    top = table.sample[0].cells if table.sample else []
    names = [] if any(map(is_number, top)) else top
    body = table.sample[bool(names) :]
    if len(body) > 2 and all(
        len(cells) == length and re.fullmatch(r"0(?:[.,]0*)?", cells[-1])
        for length, (_, cells) in enumerate(body, 1)
    ):
        size = sum(1 for cells in table.records() if trimmed(cells)) - bool(names)
        return Layout([], names, 0, body, size)
    return None


def _is_graph(corner: Floats) -> bool:
    return not corner.diagonal().any() and bool((corner == corner.T).all())


def _counts_up(cells: list[str]) -> bool:
    return cells in ([str(first + i) for i in range(len(cells))] for first in (0, 1))


def _are_labels(numbers: list[str], corner: str, below: Row) -> bool:
    """A symmetric matrix repeats its first row down its side too, and may lack its diagonal."""
    if _counts_up(numbers):
        return True
    is_diagonal = is_missing(corner) and (bool(corner) or below.cells[1:2] in ([], [""]))
    return not is_diagonal and all(map(str.isdecimal, numbers)) and len({*numbers}) == len(numbers)


def _is_numeric(row: Row, margin: int) -> bool:
    return all(is_number(cell) or is_missing(cell) for cell in row.cells[margin:])


def _has_one_bad_cell(row: Row) -> bool:
    return sum(map(is_number, row.cells)) == len(row.cells) - 1 > 2


def _labelled_once(sample: list[Row]) -> Layout | None:
    starts = (
        index
        for index, row in enumerate(sample[:MOST_TITLES])
        if row.cells[1:] and (_is_numeric(row, 1) or _has_one_bad_cell(row))
    )
    if (index := next(starts, None)) is None:
        return None
    body = sample[index:]
    if not any(is_number(row.cells[0]) or is_missing(row.cells[0]) for row in body):
        return Layout(sample[:index], [], 1, body)
    top = body[0].cells
    if index and len(sample[index - 1].cells) == len(top):
        return Layout(sample[: index - 1], sample[index - 1].cells, 0, body)
    # pandas numbers the columns and the rows 0, 1, 2 and so on.
    rows, columns = len(body), len(top)
    has_room = rows == columns + 1 > 3 or columns >= rows > CORNER
    if _counts_up(top) and has_room and _is_graph(_corner(body[1:], 0, columns)):
        return Layout(sample[:index], top, 0, body[1:])
    side = [row.cells[0] for row in body]
    if _counts_up(side) and columns > rows > 2 and _is_graph(_corner(body, 1, columns - 1)):
        return Layout(sample[:index], [], 1, body)
    return Layout(sample[:index], [], 0, body)
