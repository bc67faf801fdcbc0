"""Where the points of a text table start, below any titles, and what its columns are called."""

import re
from collections import Counter
from itertools import pairwise

from ksubgraph.core.errors import InputError
from ksubgraph.formats.layout import vocabulary
from ksubgraph.formats.layout.columns import Column, counts_up, holds_numbers, is_place
from ksubgraph.formats.layout.heading import Heading
from ksubgraph.formats.points.roles import holds_vectors
from ksubgraph.formats.text.cells import Cells, Row
from ksubgraph.formats.text.numerals import is_missing, is_number
from ksubgraph.formats.text.separators import MOST_TITLES

# A first row of this many consecutive numbers is no point by chance.
FEWEST_CONSECUTIVE = 4

_UNIT = re.compile(r"[\[(].*[])]|[mck]?[mgls]|°.?|%|deg(?:rees)?(?:[ _].*)?")


def point_heading(table: Cells) -> Heading:
    sample = table.sample
    if not sample:
        raise table.source.error(table.source.last_line, "the file lists no points")
    first = _first_point(sample) if table.has_header is None else int(table.has_header)
    if len(sample) == 1 and table.has_header is None and not _holds_a_point(sample[0].cells):
        first = 1
    if table.has_header is None and first + 1 < len(sample):
        if _counts_the_points(table, sample[first:]):
            return _heading(sample[: first + 1], [], sample[first + 1 :])
        if not _has_names_above(sample, first):
            first += _is_header(table, sample[first].cells, sample[first + 1 :])
    if first == len(sample):
        raise InputError(f"{table.at(sample[-1].record)}: there are no points below the header")
    body = sample[first:]
    if table.has_header is None and first > 1 and _are_units(sample[first - 2 : first], body):
        where = table.source.place(table.line(sample[first - 1].record))
        table.source.notes.append(f"{where} was skipped as the columns' units")
        return _heading(sample[: first - 2], sample[first - 2].cells, body)
    if table.has_header or _has_names_above(sample, first):
        names = sample[first - 1].cells
        # R leaves the column of its row names out of the header.
        if len(names) + 1 == _width(body) and Column("", _cells(body, 0)).is_unique:
            names = ["", *names]
        return _heading(sample[: first - 1], names, body)
    return _heading(sample[:first], _names_in_comment(table, body), body)


def _heading(titles: list[Row], names: list[str], body: list[Row]) -> Heading:
    names = names + [""] * (_width(body) - len(names))
    columns = [Column(name, _cells(body, i)) for i, name in enumerate(names)]
    return Heading(titles, columns, body[0].record, body[0].record)


def _cells(rows: list[Row], column: int) -> list[str]:
    return [row.cells[column] if column < len(row.cells) else "" for row in rows]


def _width(rows: list[Row]) -> int:
    counts = Counter(len(row.cells) for row in rows)
    return max(counts, key=lambda width: (counts[width], width))


def _has_names_above(sample: list[Row], first: int) -> bool:
    """A title fills fewer cells than a header does."""
    width = _width(sample[first:])
    return first > 0 and len(sample[first - 1].cells) >= max(width - 1, min(width, 2))


def _are_units(rows: list[Row], body: list[Row]) -> bool:
    """Below a full row of names: cells that repeat or are bracketed, as names are not."""
    above, row = rows
    units = [cell for cell in row.cells if cell]
    is_full = len(set(above.cells) - {""}) == _width(body) > 1
    return is_full and (len(set(units)) < _width(body) - 1 or all(map(_UNIT.fullmatch, units)))


def _holds_a_point(cells: list[str]) -> bool:
    return any(is_number(cell) or cell.startswith("[") for cell in cells)


def _first_point(sample: list[Row]) -> int:
    """The first row that has numbers where the later rows have them."""
    later = sample[len(sample) // 2 :]
    width = _width(later)
    numeric = [i for i in range(width) if holds_numbers(_cells(later, i))]
    for index, (_, cells) in enumerate(sample[:MOST_TITLES]):
        found = [cells[i] for i in numeric if i < len(cells)]
        has_gaps_only = found and all(map(is_missing, found))
        if has_gaps_only or holds_numbers(found) or (not numeric and len(cells) >= width - 1):
            return index
    return 0


def _counts_the_points(table: Cells, rows: list[Row]) -> bool:
    """Whether the first row is `n` or `n dimensions`, as above word vectors."""
    cells, width = rows[0].cells, _width(rows[1:])
    fits = len(cells) < width or (cells[1:] == ["2"] and Column("", _cells(rows, 0)).is_fractional)
    return fits and len(cells) <= 2 and cells[0] == str(table.rows_from(rows[1]))


def _is_header(table: Cells, top: list[str], body: list[Row]) -> bool:
    """Whether a row that is shaped like a point names the columns all the same."""
    columns = [Column(name, _cells(body, i)) for i, name in enumerate(top)]
    if _is_asked_for(table, top) or (not top[0] and all(columns[0].cells) and _is_key(columns[0])):
        return True
    if not columns[0].is_numeric and _names_things(top[0]):
        return True
    if vectors := [column for column in columns if holds_vectors(column)]:
        return not holds_vectors(Column("", [vectors[0].name]))
    numeric = [column for column in columns if column.is_numeric]
    if not numeric:
        return _heads_categories(table, columns)
    names = [column.name for column in numeric]
    if len(names) < 2 or not all(map(str.isdecimal, names)):
        return False
    if any(int(right) != int(left) + 1 for left, right in pairwise(names)):
        return False
    has_decimals = all("." in cell for column in numeric for cell in column.cells if cell)
    is_header = has_decimals or len(names) >= FEWEST_CONSECUTIVE
    if is_header or (counts_up(names) and len(names) > 2):
        role = "the columns' names, since it only counts" if is_header else "a point, not a header"
        table.source.notes.append(f"the first row was read as {role}")
    return is_header


def _is_key(column: Column) -> bool:
    return column.counts_up or (column.is_unique and not column.is_numeric)


def _names_things(name: str) -> bool:
    return vocabulary.plain(name) in ("id", "name", "label", "sample", "country", "city", "gene")


def _heads_categories(table: Cells, columns: list[Column]) -> bool:
    """Text above text is a header if none of it comes again."""
    is_header = not any(column.name in column.cells for column in columns)
    role = "the columns' names" if is_header else "a point"
    table.source.notes.append(f"the first row was read as {role}")
    return is_header


def _is_asked_for(table: Cells, cells: list[str]) -> bool:
    options = table.source.options
    names = [end for name in options.columns or () for end in (name, *name.split(".."))]
    names += filter(None, (options.label, options.vertex_weight))
    places = {name for name in names if is_place(name) and int(name) <= len(cells)}
    return not set(cells).isdisjoint(set(names) - places - {"none"})


def _names_in_comment(table: Cells, body: list[Row]) -> list[str]:
    """numpy writes its header as a comment."""
    for comment in table.comments_above(body[0].record)[-1:]:
        names = [name.strip() for name in comment.split(table.separator)]
        is_meant = vocabulary.named_coordinates(names) or _is_asked_for(table, names)
        fits = len(names) == _width(body) and not any(map(is_number, names))
        if fits and (is_meant or table.separator):
            return names
    return []
