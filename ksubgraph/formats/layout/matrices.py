"""Whether a table is a square matrix, and where its labels are."""

import math
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.formats.layout.columns import counts_up, holds_numbers
from ksubgraph.formats.layout.matrix_labels import columns_of, only_count
from ksubgraph.formats.layout.vocabulary import likely_ends
from ksubgraph.formats.text.cells import Cells, Row
from ksubgraph.formats.text.numerals import is_missing, is_number, rough_value
from ksubgraph.formats.text.separators import MOST_TITLES

# The side of the corner from which symmetry is judged.
CORNER = 8


class Triangle(NamedTuple):
    """Half of a matrix. Without a diagonal, its empty first or last row may be left out."""

    is_lower: bool
    has_diagonal: bool
    lacks_a_row: bool = False

    def span(self, row: int, n: int) -> range:
        """The columns that a row of the whole matrix fills."""
        if self.is_lower:
            return range(row + self.has_diagonal)
        return range(row + 1 - self.has_diagonal, n)


class MatrixLayout(NamedTuple):
    """`names` stand above the columns, if anything does. `margin` is 1 if rows have labels."""

    titles: list[Row]
    names: list[str]
    margin: int
    body: list[Row]
    size: int
    triangle: Triangle | None = None

    @property
    def corner(self) -> Floats:
        """The first rows and columns, with 0 for an empty cell or text."""
        return _corner(self.body, self.margin, self.size)

    @property
    def is_hollow(self) -> bool:
        return not self.corner.diagonal().any()

    @property
    def is_symmetric(self) -> bool:
        return np.allclose(self.corner, self.corner.T)

    def describe(self) -> str:
        shape = "a square matrix"
        if self.triangle:
            shape = "a lower triangle" if self.triangle.is_lower else "an upper triangle"
            shape += " with its diagonal" if self.triangle.has_diagonal else " without a diagonal"
        places = ["above"] * bool(self.names) + ["at the left"] * self.margin
        return f"{shape}, " + (f"labelled {' and '.join(places)}" if places else "not labelled")


def _square(titles: list[Row], names: list[str], margin: int, body: list[Row]) -> MatrixLayout:
    size = len(names) or max(len(row.cells) for row in body) - margin
    return MatrixLayout(titles, names, margin, body, size)


def _corner(body: list[Row], margin: int, n: int) -> Floats:
    def value(cells: list[str], column: int) -> float:
        return rough_value(cells[column]) if column < len(cells) else math.nan

    side = range(min(n, len(body), CORNER))
    values = [[value(body[i].cells, margin + j) for j in side] for i in side]
    return np.nan_to_num(np.array(values).reshape(len(side), len(side)), posinf=0, neginf=0)


def labelled_twice(table: Cells) -> MatrixLayout | None:
    """A row of names, which the first cells of the rows below it repeat or stand for."""
    sample = table.sample
    candidates = MOST_TITLES if table.has_header is None else int(table.has_header)
    for index, (_, top) in enumerate(sample[: min(candidates, len(sample) - 1)]):
        body = sample[index + 1 :]
        # Below the header, pandas may give the name of the index a row of its own.
        if len(body) > 2 and len(body[0].cells) == 1 < len(body[1].cells) - 2:
            body = body[columns_of(body[0].cells, top) is None :]
        # R writes nothing at all above the labels of the rows.
        has_corner = not top[0] or len(body[0].cells) <= len(top)
        names = top[has_corner:]
        if not names or not (holds_numbers(body[0].cells[1:]) or is_numeric(body[0].cells[1:])):
            continue
        if is_number(top[0]) and (has_corner or len(names) < 3):
            continue
        if has_corner and holds_numbers(names) and not _are_labels(names, top[0], body[0]):
            continue
        if not top[0] and counts_up(names) and len(names) < 4 and len(body) > len(names):
            continue  # an edge list, as pandas saves it without names
        layout = _square(sample[:index], names, 1, body)
        if _margins_agree(table, layout, is_plain=not top[0] or not has_corner):
            return layout
    return None


def _margins_agree(table: Cells, layout: MatrixLayout, *, is_plain: bool) -> bool:
    """`is_plain` if nothing is written in the corner, as programs save a matrix."""
    names, body, n = layout.names, layout.body, layout.size
    side = [row.cells[0] for row in body[:n]]
    is_square = len(body) <= n and table.rows_from(body[0]) == n
    if only_count(names) and only_count(side) and not is_square:
        # Both margins of a table of features may count too.
        return layout.is_symmetric and len(body) > 2
    if columns_of(side, names) is not None and len(side) > (not is_plain):
        return True
    if is_square and (only_count(names) or only_count(side)) and n > 1:
        if n == 2 and likely_ends(names):
            return False
        return layout.is_symmetric or (n > 3 and layout.is_hollow) or (n > CORNER and is_plain)
    # A misspelt label or a missing row is a fault of a matrix, and no other layout.
    return is_plain and n > 3 and len(body) <= n and 2 * len({*side} & {*names}) > len(side)


def _are_labels(numbers: list[str], corner: str, below: Row) -> bool:
    """A symmetric matrix repeats its first row down its side too, and may lack its diagonal."""
    if counts_up(numbers):
        return True
    is_diagonal = is_missing(corner) and (bool(corner) or below.cells[1:2] in ([], [""]))
    is_whole = all(number.removesuffix(".0").isdecimal() for number in numbers)
    return not is_diagonal and is_whole and len({*numbers}) == len(numbers)


def is_numeric(cells: list[str]) -> bool:
    return all(is_number(cell) or is_missing(cell) for cell in cells)


def _has_one_bad_cell(row: Row) -> bool:
    return sum(map(is_number, row.cells)) == len(row.cells) - 1 > 2


def block_of_numbers(table: Cells) -> MatrixLayout | None:
    """The table as a matrix with labels on one side at most, whether or not it is one."""
    sample = table.sample
    if table.has_header is not None:
        body = sample[table.has_header :]
        is_block = bool(body) and is_numeric(body[0].cells)
        return _square([], sample[0].cells * table.has_header, 0, body) if is_block else None
    starts = (
        index
        for index, row in enumerate(sample[:MOST_TITLES])
        if row.cells[1:] and (is_numeric(row.cells[1:]) or _has_one_bad_cell(row))
    )
    if (index := next(starts, None)) is None:
        return None
    titles, body = sample[:index], sample[index:]
    if 2 * sum(is_numeric(row.cells[1:2]) for row in body) <= len(body):
        return None
    top, side = body[0].cells, [row.cells[0] for row in body]
    if not any(is_number(cell) or is_missing(cell) for cell in side):
        return _square(titles, [], 1, body)
    if titles and len(titles[-1].cells) == len(top):
        return _square(titles[:-1], titles[-1].cells, 0, body)
    # Numbers may be labels too: pandas writes 0, 1, 2 and so on, unless it is given others.
    rows, columns = table.rows_from(body[0]) if len(body) <= len(top) + 1 else 0, len(top)
    if rows == columns + 1 > 3 and _are_numbers_of(top, _corner(body[1:], 0, columns)):
        return _square(titles, top, 0, body[1:])
    if columns == rows + 1 > 3 and _are_numbers_of(side, _corner(body, 1, rows)):
        return _square(titles, [], 1, body)
    return _square(titles, [], 0, body)


def _are_numbers_of(cells: list[str], corner: Floats) -> bool:
    """Whether the cells could be the numbers of the vertices of this symmetric matrix."""
    is_even = len(set(corner.diagonal().round(6))) == 1 or len(corner) > 3
    are_distinct = all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells)
    return are_distinct and is_even and np.allclose(corner, corner.T)
