"""Where the rows of a list start, below any titles, and what its columns are called."""

import re
from collections import Counter
from typing import NamedTuple

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.layout import first_row, vocabulary
from ksubgraph.formats.layout.columns import Column, counts_up, holds_numbers, is_place
from ksubgraph.formats.layout.vocabulary import WEIGHT, has_word, likely_ends, named_ends
from ksubgraph.formats.text.cells import Cells, Row
from ksubgraph.formats.text.numerals import is_missing, is_number
from ksubgraph.formats.text.separators import MOST_TITLES


class Heading(NamedTuple):
    """The list starts at record `start`. Messages about its columns point at `record`."""

    titles: list[Row]
    columns: list[Column]
    record: int
    start: int

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def is_anonymous(self) -> bool:
        """Whether there is no header, or one that only counts the columns as pandas does."""
        names = list(filter(None, self.names))
        return all(map(str.isdecimal, names)) and (
            len(names) < 2 or vocabulary.series_stem(names) == ""
        )

    def shown(self, column: int) -> str:
        """A column, for a message."""
        return f"column {column + 1}" if not (name := self.names[column]) else quoted(name)


def find_heading(table: Cells) -> Heading:
    sample = table.sample
    if not sample:
        raise table.source.error(table.source.last_line, "the file lists no edges")
    if table.has_header is not None:
        return _below(table, 0) if table.has_header else _without_header(table, 0)
    if (index := named_header(table)) is not None:
        return _below(table, index)
    for index, row in enumerate(sample[:MOST_TITLES]):
        if _is_above_row_names(table, index) or _is_asked_for(table, row.cells):
            return _below(table, index)
    if first_row.is_above_index(table):
        return _below(table, 0)
    first = 0 if first_row.lacks_only_its_weight(table) else _first_edge(sample)
    if first and 1 < len(sample[first - 1].cells) == len(sample[first].cells):
        return _below(table, first - 1)
    if first and table.separator and _shape(sample[first - 1]) == _shape(sample[first])[:2]:
        first -= 1  # an edge that lacks its weight, which is an error and no title
    for comment in table.comments_above(sample[first].record)[-1:]:
        names = [name.strip() for name in comment.split(table.separator)]
        if len(names) != len(sample[first].cells):  # names with blanks, above numbers and tabs
            names = [name.strip() for name in comment.split("\t")]
        is_header = named_ends(names) or _has_a_pair(names) or _is_asked_for(table, names)
        if is_header and len(names) == len(sample[first].cells):
            return _heading(sample[:first], names, sample[first].record, sample[first:])
    if first_row.is_header(table, sample[first:]):
        return _below(table, first)
    return _without_header(table, first)


def _has_a_pair(names: list[str]) -> bool:
    apart = zip(names, names[2:], strict=False)
    return bool(likely_ends(names)) or any(vocabulary.are_paired(*pair) for pair in apart)


def named_header(table: Cells) -> int | None:
    """The row of the sample that names the ends outright, as `source,target` does."""
    for index, (_, cells) in enumerate(table.sample[:MOST_TITLES]):
        if not any(map(is_number, cells)) and (ends := named_ends(cells)):
            body = [row for row in table.sample[index:] if row.cells != cells]
            if any(holds_numbers(_cells(body, i)) for i in range(len(cells))):
                return index
            # A flow network may well have vertices called source and target.
            used = (cell for row in table.sample if row.cells != cells for cell in row.cells)
            return index if {cells[end] for end in ends}.isdisjoint(used) else None
    return None


def _is_asked_for(table: Cells, cells: list[str]) -> bool:
    """Whether the row holds a name that the user gave. A name such as 2020 could be an edge's."""
    options = table.source.options
    ends = [end for name in options.columns or () for end in (name, *name.split(".."))]
    if any(end in cells and not is_place(end) for end in ends):
        return True
    if options.weight not in cells or options.weight == "none" or len(cells) < 3:
        return False
    return not is_number(options.weight) or bool(named_ends(cells))


def _is_above_row_names(table: Cells, index: int) -> bool:
    """R leaves the column of its row names out of the header. They are numbers by default."""
    header, *body = (row.cells for row in table.sample[index:])
    if len(header) < 2 or not body or any(len(cells) != len(header) + 1 for cells in body):
        return False
    if not Column("", [cells[0] for cells in body]).is_unique:
        return False
    if f'\n"{body[0][0]}"' in table.text and f'"{header[0]}"' in table.text:
        return True
    if header[0] == "[,1]" and body[0][0] == "[1,]":
        return True
    # Between commas, a cell too many is more likely half of a number with a decimal comma.
    is_named = named_ends(header) or likely_ends(header) or has_word(header[-1], WEIGHT)
    side = [cells[0] for cells in body]
    is_sure = table.separator != "," or (
        counts_up(side) and not any(is_number(cell) for cells in body for cell in cells[1:3])
    )
    return bool(is_named) and is_sure and all(map(str.isdecimal, side))


def _shape(row: Row) -> tuple[bool, ...]:
    return tuple(is_number(cell) or is_missing(cell) for cell in row.cells)


def _first_edge(sample: list[Row]) -> int:
    """The first row that is like the rest, or that names a vertex which they name too."""
    usual = Counter(map(_shape, reversed(sample[len(sample) // 2 :]))).most_common(1)[0][0]
    for index, row in enumerate(sample[:MOST_TITLES]):
        cells, later = row.cells, [other.cells for other in sample[index + 1 :]]
        over_numbers = (name for name, number in zip(cells[2:], usual[2:], strict=False) if number)
        if later and len(cells) == len(usual) and any(has_word(n, WEIGHT) for n in over_numbers):
            return index + 1
        ends = [cell for cell in cells if cell][:2]
        if len(cells) == 1 < len(usual) and is_number(cells[0]) and not usual[0]:
            continue  # a count above named vertices
        if any(not set(ends).isdisjoint(other[:2]) for other in later) or all(map(is_number, ends)):
            return index
        if _shape(row) == usual:
            # After node1,node2 the row node3,node4 shows that both are edges.
            stem = re.sub(r".$", "", ends[0])
            is_header = likely_ends(cells) and later and not any(usual)
            return index + bool(is_header and not (stem and later[0][0].startswith(stem)))
    return 0


def _below(table: Cells, index: int) -> Heading:
    header, *body = table.sample[index:]
    if not body:
        raise InputError(f"{table.at(header.record)}: there is a header, but no edges below it")
    names = header.cells
    if table.has_header is None and _is_above_row_names(table, index):
        names = ["", *names]
    return _heading(table.sample[:index], names, header.record, body)


def _without_header(table: Cells, first: int) -> Heading:
    body = table.sample[first:]
    widths = Counter(len(row.cells) for row in body)
    width = max(widths) if len(table.widths) == 1 else widths.most_common(1)[0][0]
    return _heading(table.sample[:first], [""] * width, body[0].record, body)


def _heading(titles: list[Row], names: list[str], record: int, body: list[Row]) -> Heading:
    columns = [Column(name, _cells(body, i)) for i, name in enumerate(names)]
    return Heading(titles, columns, record, body[0].record)


def _cells(body: list[Row], column: int) -> list[str]:
    return [row.cells[column] if column < len(row.cells) else "" for row in body]
