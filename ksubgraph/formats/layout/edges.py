"""Where the edges of a table start, and which of its columns matter."""

import re
from collections import Counter
from typing import NamedTuple

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.layout import columns
from ksubgraph.formats.text.cells import MOST_TITLES, Cells, Row
from ksubgraph.formats.text.numerals import is_missing, is_number


class Layout(NamedTuple):
    """Rows have `width` cells from record `start` on. `header` is empty if there is none."""

    start: int
    width: int
    ends: tuple[int, int]
    weight: int | None
    header: list[str]


def named_header(table: Cells) -> int | None:
    """The row of the sample that names the ends outright, as `source,target` does."""
    for index, row in enumerate(table.sample[:MOST_TITLES]):
        if not any(map(is_number, row.cells)) and (ends := columns.named_ends(row.cells)):
            body = [other for other in table.sample[index:] if other.cells != row.cells]
            if any(columns.holds_numbers(_cells(body, i)) for i in range(len(row.cells))):
                return index
            # A flow network may well have vertices called source and target.
            names = {row.cells[end] for end in ends}
            used = (
                cell for other in table.sample if other.cells != row.cells for cell in other.cells
            )
            return index if names.isdisjoint(used) else None
    return None


def find_layout(table: Cells) -> Layout:
    sample = table.sample
    if not sample:
        raise table.source.error(table.source.last_line, "the file lists no edges")
    if (index := named_header(table)) is not None:
        return _with_header(table, index)
    for index, row in enumerate(sample[:MOST_TITLES]):
        is_from_r = _is_above_row_numbers(table, index) and '\n"1"' in table.text
        if is_from_r or _names_the_weight(table, row.cells):
            return _with_header(table, index)
    if layout := _with_column_numbers(table):
        return layout
    first = _first_edge(sample)
    width = len(sample[first].cells)
    if first and 1 < len(sample[first - 1].cells) == width:
        return _with_header(table, first - 1)
    if (
        first
        and table.separator
        and _shape(sample[first - 1].cells) == _shape(sample[first].cells)[:2]
    ):
        first -= 1  # an edge that lacks its weight, which is an error and no title
    table.skip_titles(sample[:first])
    body = sample[first:]
    for comment in table.comments_above(body[0].record)[-1:]:
        names = [name.strip() for name in comment.split(table.separator)]
        is_header = columns.named_ends(names) or columns.likely_ends(names)
        if len(names) == width and (is_header or _names_the_weight(table, names)):
            return _by_names(table, names, body[0].record, body)
    return _by_position(table, body)


def _names_the_weight(table: Cells, cells: list[str]) -> bool:
    """Whether this is the header that the user means. A name such as 2020 could be an edge's."""
    wanted = table.source.options.weight
    if wanted is None or wanted not in cells or len(cells) < 3:
        return False
    return not is_number(wanted) or bool(columns.named_ends(cells))


def _is_above_row_numbers(table: Cells, index: int) -> bool:
    """R quotes its row numbers, and leaves their column out of the header."""
    header, *body = (row.cells for row in table.sample[index:])
    return (
        table.has_quotes
        and len(header) > 1
        and bool(body)
        and all(len(cells) == len(header) + 1 for cells in body)
        and all(cells[0] == str(number) for number, cells in enumerate(body, 1))
    )


def _with_column_numbers(table: Cells) -> Layout | None:
    """pandas heads unnamed columns 0,1,2, which could also be an edge among numbered vertices."""
    (record, top), *body = table.sample
    margin = int(not top[0])
    if table.separator is None or not body or not _counts_columns(top[margin:]):
        return None
    ends = {cell for row in body for cell in row.cells[margin : margin + 2]}
    notes, line = table.source.notes, table.line(record)
    if margin or not any(map(is_number, ends)):
        notes.append(f"line {line} was skipped, since it only numbers the columns")
        return _by_position(table, body, margin)
    if table.separator == "," and ends.isdisjoint(top[:2]):
        notes.append(f"line {line} was read as an edge; if it numbers the columns, remove it")
    return None


def _counts_columns(cells: list[str]) -> bool:
    return len(cells) > 1 and cells == [str(number) for number in range(len(cells))]


def _shape(cells: list[str]) -> tuple[bool, ...]:
    return tuple(is_number(cell) or is_missing(cell) for cell in cells)


def _first_edge(sample: list[Row]) -> int:
    """The first row that is like the rest, or that names a vertex which they name too."""
    shapes = Counter(_shape(row.cells) for row in reversed(sample[len(sample) // 2 :]))
    usual = shapes.most_common(1)[0][0]
    for index, (_, cells) in enumerate(sample[:MOST_TITLES]):
        over_numbers = (
            name for name, numeric in zip(cells[2:], usual[2:], strict=False) if numeric
        )
        if (
            len(cells) == len(usual)
            and index + 1 < len(sample)
            and any(map(columns.names_a_weight, over_numbers))
        ):
            return index + 1
        ends = [cell for cell in cells if cell][:2]
        later = [row.cells for row in sample[index + 1 :]]
        if any(not set(ends).isdisjoint(other[:2]) for other in later) or all(map(is_number, ends)):
            return index
        if _shape(cells) == usual:
            # After node1,node2 the row node3,node4 shows that both are edges.
            stem = re.sub(r".$", "", ends[0])
            is_header = columns.likely_ends(cells) and later and not any(usual)
            return index + bool(is_header and not (stem and later[0][0].startswith(stem)))
    return 0


def _with_header(table: Cells, index: int) -> Layout:
    table.skip_titles(table.sample[:index])
    header, *body = table.sample[index:]
    if not body:
        raise InputError(f"{table.at(header.record)}: there is a header, but no edges below it")
    names = ["", *header.cells] if _is_above_row_numbers(table, index) else header.cells
    return _by_names(table, names, header.record, body)


def _by_names(table: Cells, names: list[str], record: int, body: list[Row]) -> Layout:
    weight = _named_weight(table, names, record)
    ends = columns.find_ends(names, [_cells(body, i) for i in range(len(names))], weight)
    if ends is None:
        raise InputError(f"{table.at(record)}: name the columns of the ends source and target")
    if not columns.named_ends(names):
        shown = " and ".join(quoted(names[end]) for end in ends)
        table.source.notes.append(f"line {table.line(record)} is a header, with the ends {shown}")
    if weight is None:
        others = [i for i, name in enumerate(names) if i not in ends and (name or i > min(ends))]
        chosen = columns.find_weight(
            [(names[i], _cells(body, i)) for i in others],
            table.at(record),
            columns.CHOOSE_WEIGHT,
            table.source.notes,
        )
        weight = None if chosen is None else others[chosen]
        if weight is not None and table.is_short and not any(_cells(body, weight)):
            table.source.notes.append("the column of weights is empty, so every edge has weight 1")
            weight = None
    return Layout(body[0].record, len(names), ends, weight, names)


def _named_weight(table: Cells, names: list[str], record: int) -> int | None:
    if (wanted := table.source.options.weight) is None:
        return None
    weight = columns.named_weight(wanted, names, "column", table.at(record))
    if weight in (columns.named_ends(names) or ()):
        raise InputError(f"{table.at(record)}: {quoted(wanted)} holds vertices, not weights")
    return weight


def _cells(body: list[Row], column: int) -> list[str]:
    return [row.cells[column] for row in body if column < len(row.cells)]


def _by_position(table: Cells, body: list[Row], margin: int = 0) -> Layout:
    record, cells = body[0]
    if (wanted := table.source.options.weight) is not None:
        raise InputError(f"{table.at(record)}: no header names a column {quoted(wanted)}")
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    used = [column for column in range(margin, width) if any(_cells(body, column))]
    if len(used) < 2:
        raise InputError(
            f"{table.at(record)}: expected two vertices and perhaps a weight, "
            f"but found {quoted(' '.join(cells))}"
        )
    notes = table.source.notes
    if len(used) > 3:
        notes.append(f"of {len(used)} columns without a header, the third was taken as the weight")
    later = {cell for row in body[1:] for cell in row.cells}
    if later and not any(_shape(cells)) and later.isdisjoint(cells):
        notes.append(
            f"line {table.line(record)} was read as an edge; "
            "if it is a header, name its columns source and target"
        )
    return Layout(record, width, (used[0], used[1]), used[2] if used[2:] else None, [])
