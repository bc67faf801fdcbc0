"""Whether a table is half of a matrix: rows that grow, or shrink, by one number each."""

import math
from collections.abc import Sequence

from ksubgraph.core.errors import InputError
from ksubgraph.formats.layout.matrices import MatrixLayout, Triangle, is_numeric
from ksubgraph.formats.layout.matrix_labels import columns_of, in_step, only_count
from ksubgraph.formats.text.cells import Cells, Row
from ksubgraph.formats.text.numerals import is_missing, is_number, rough_value
from ksubgraph.formats.text.separators import MOST_TITLES

# This many rows are checked to hold nothing but numbers. A bad cell further down is an error.
CHECKED_ROWS = 3
# Fewer rows than these may each end in their largest number by chance.
FEWEST_PEAKS = 6

Runs = list[list[str]]


def filled_run(cells: Sequence[str]) -> list[str]:
    """The cells from the first number to the last, without the empty ones or NA around them."""
    start = next((i for i, cell in enumerate(cells) if not is_missing(cell)), len(cells))
    end = next((i for i in range(len(cells), start, -1) if not is_missing(cells[i - 1])), start)
    return list(cells[start:end])


def find_triangle(table: Cells) -> MatrixLayout | None:
    sample = table.sample
    runs = [[filled_run(row.cells[margin:]) for row in sample] for margin in (0, 1)]
    for start in range(MOST_TITLES) if table.has_header is None else [int(table.has_header)]:
        body = sample[start:]
        if len(body) < 2 or _heads_the_rest(table, body):
            continue
        for margin in _margins(sample[:start], body, runs[0][start:]):
            if _is_stepped(runs[margin][start:]) and (
                layout := _layout(table, sample[:start], body, margin, runs[margin][start:])
            ):
                # A row of numbers above it, such as METIS's header, is no title.
                titles = [filled_run(row.cells) for row in layout.titles]
                return None if any(len(run) > 1 and is_numeric(run) for run in titles) else layout
    return None


def _heads_the_rest(table: Cells, rows: list[Row]) -> bool:
    """Whether the first row counts the rows or the columns, and only happens to fit."""
    top = list(filter(None, rows[0].cells))
    if len(top) == 1 and top[0].isdecimal() and len(rows[1].cells) == 2:
        return not is_number(rows[1].cells[0]) and top[0] == str(table.rows_from(rows[1]))
    below = rows[1].cells
    is_numbered = all(map(str.isdecimal, top)) and len(set(top)) == len(top) > 2
    return is_numbered and is_missing(below[0]) and top[:1] != filled_run(below)[:1]


def _is_stepped(runs: Runs) -> bool:
    lengths = list(map(len, runs))
    step = lengths[1] - lengths[0]
    wanted = [lengths[0] + step * i for i in range(len(runs))]
    is_cut = len(runs) > 3 and lengths[-1] < wanted[-1]  # which the reader will report
    return (
        (step == -1 or (step == 1 and lengths[0] <= 1))
        and lengths[:-1] == wanted[:-1]
        and (is_cut or lengths[-1] == wanted[-1])
        and all(map(is_numeric, runs[:CHECKED_ROWS]))
    )


def _margins(above: list[Row], body: list[Row], runs: Runs) -> tuple[int, ...]:
    """Whether the first cells are labels (1) or weights (0), with the likelier first."""
    side = [row.cells[0] for row in body]
    if not all(side):
        return (0,)
    if not is_numeric(side):
        return (1,)
    if not all(map(str.isdecimal, side)) or len(set(side)) < len(side):
        return (0,)
    is_repeated = bool(above) and columns_of(side[1:-1], above[-1].cells) is not None
    has_fractions = not all(cell.isdecimal() for run in runs for cell in run)
    is_hollow = all(run[-1] == "0" for run in runs)
    return (1, 0) if is_repeated or (has_fractions and not is_hollow) else (0, 1)


def _layout(
    table: Cells, above: list[Row], body: list[Row], margin: int, runs: Runs
) -> MatrixLayout | None:
    rows, is_lower = table.rows_from(body[0]), len(runs[1]) > len(runs[0])
    longest = len(runs[0]) + (rows - 1 if is_lower else 0)
    header = above[-1].cells if above else []
    side = [row.cells[0] for row in body] if margin else []
    outer = [run[-1 if is_lower else 0] for run in runs if run]

    def layout(names: list[str], has_diagonal: bool, lacks_a_row: bool) -> MatrixLayout:
        triangle = Triangle(is_lower, has_diagonal, lacks_a_row)
        titles = above[:-1] if names else above
        return MatrixLayout(titles, names, margin, body, longest + (not has_diagonal), triangle)

    if margin and longest == rows and (names := _staggered(header, side, rows, is_lower)):
        return layout(names, False, True)
    is_headed = not margin and len(header) == 3 and not is_numeric(header)
    if rows < 3 - is_headed or (
        longest > rows and (rows < 4 or (is_numeric(header) and len(header) > 1))
    ):
        return None
    names = _names(header, side, rows, longest)
    if margin and not names and 2 * len({*header} & {*side}) > len(side):
        return None  # the columns are in another order, or one is misspelt
    if longest != rows:
        # A title of one word fits above a triangle with a diagonal, as a row without numbers.
        is_title = margin and is_lower and not names and not any(map(rough_value, outer))
        is_title = is_title and not is_number(side[0])
        return None if is_title else layout(names, False, False)
    counts = [row.cells[-1] for row in above if len(list(filter(None, row.cells))) == 1]
    if margin or len(names) == rows or str(rows) in counts:
        return layout(names, True, False)
    if names or str(rows + 1) in counts or not _is_diagonal(table, body, outer, runs):
        return layout(names, False, True)
    return layout(names, True, False)


def _staggered(header: list[str], side: list[str], rows: int, is_lower: bool) -> list[str]:
    """The header, if it starts one vertex before or after the rows, as when R prints distances."""
    for names in (header, header[1:]):
        if len(names) not in (rows, rows + 1) or not all(names):
            continue
        if is_lower:
            # Above a triangle with a diagonal, the first of rows + 1 names is only the corner's.
            has_corner = names is header and len(names) > rows
            fits = not has_corner and in_step(side[: len(names) - 1], names[1:])
        else:
            fits = len(names) == rows and in_step(side[1:], names)
            fits = fits and not in_step(side[:1], names)
            fits = fits or (len(names) > rows and in_step(side, names))
        if fits:
            return names
    return []


def _names(header: list[str], side: list[str], rows: int, longest: int) -> list[str]:
    """The names in the row above, unless it is a title."""
    if not side:
        sizes = (rows, rows + 1) if longest == rows else (longest + 1,)
        return header if len(header) in sizes and all(header) else []
    for names in (header[1:], header):
        # The last column of a lower triangle without a diagonal is empty, and may lack its name.
        if len(names) >= rows - 1 and in_step(side[: len(names)], names):
            return names
        if len(names) == rows and (only_count(names) or (only_count(side) and all(names))):
            return names
    return []


def _is_diagonal(table: Cells, body: list[Row], outer: list[str], runs: Runs) -> bool:
    """With no label or count to tell, a diagonal shows by being all 0, or all the largest."""
    diagonal = [rough_value(cell) for cell in outer]
    values = {rough_value(cell) for run in runs for cell in run}
    if set(diagonal) == {math.inf}:
        return True
    if max(diagonal) - min(diagonal) <= 1e-6 * max(map(abs, values)):
        if abs(diagonal[0]) < 1e-6 or (max(diagonal) == max(values) and not values <= {0, 1}):
            return True
    else:
        # In covariances, each row's largest number is often its last.
        largest = [max(map(rough_value, run)) for run in runs if run]
        if largest != diagonal or len(diagonal) < FEWEST_PEAKS:
            return False
    rows = table.rows_from(body[0])
    raise InputError(
        f"{table.at(body[0].record)}: this triangle could have a diagonal and {rows} vertices, "
        f"or none and {rows + 1}: say which with the number of vertices on a line above it"
    )
