"""Matrices and triangles of weights, with labels above, at the side, in both places or neither."""

import re
from itertools import islice
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Flags
from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building import labels
from ksubgraph.formats.building.dense import dense_listing, unused_cells
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.layout.columns import counts_up
from ksubgraph.formats.layout.matrices import MatrixLayout
from ksubgraph.formats.layout.matrix_labels import columns_of, vertex_names
from ksubgraph.formats.layout.triangles import filled_run
from ksubgraph.formats.text.cells import Cells, trimmed
from ksubgraph.formats.text.numerals import is_missing, is_number

# The margins of a pivot table, as spreadsheets, pandas and R name them.
_TOTAL = re.compile(r"(?:grand )?totals?|sum|all|summe|gesamt(?:ergebnis)?", re.IGNORECASE)
_PLAIN = str.maketrans("", "", "0123456789.,eE+-\n")


class _Rows(NamedTuple):
    """For each row its record, its label, and its n cells as text with one a line."""

    records: list[int]
    side: list[str]
    texts: list[str]


def read_matrix(table: Cells, layout: MatrixLayout) -> Listing:
    source, n = table.source, layout.size
    check_size(n, n * (n - 1) // 2, where=table.at(layout.body[0].record))
    table.skip_titles(layout.titles)
    _note_doubtful_margins(table, layout)
    rows = _rows(table, layout)
    names, order = _labels(table, layout, rows)
    given = _fill_unused(rows.texts, order)
    matrix = table.numbers("\n".join(rows.texts), lambda i: rows.records[i // n]).reshape(n, n)
    if order != list(range(n)):
        matrix, given = matrix[:, order], given[:, order]
    if empty := np.count_nonzero(np.triu(~given & ~given.T, 1)):
        source.notes.append(f"{counted(empty, 'pair')} with two empty cells counted as 0")
    if names and _TOTAL.fullmatch(names[-1]):
        if np.allclose(matrix[:-1, :-1].sum(axis=1), matrix[:-1, -1]):
            source.notes.append(f"the row and column {quoted(names[-1])} were dropped as totals")
            matrix, given, names = matrix[:-1, :-1], given[:-1, :-1], names[:-1]
        else:
            source.notes.append(f"{quoted(names[-1])} is a vertex; if it holds totals, remove it")
    listing = dense_listing(
        matrix,
        labels.typed(names, source.notes) if names else range(1, n + 1),
        lambda row, _: source.place(table.line(rows.records[row])),
        given,
    )
    return labels.renumbered(listing, labels.numeric_order(listing.labels))


def _note_doubtful_margins(table: Cells, layout: MatrixLayout) -> None:
    if layout.margin and layout.names:
        if all(map(is_number, layout.names)) and not counts_up(layout.names):
            table.source.notes.append(
                "the numbers in the first row and column were taken as labels"
            )
    elif is_missing(layout.body[0].cells[0]) and not (layout.triangle or layout.names):
        table.source.notes.append("the first row and column were taken as weights, not as labels")


def _rows(table: Cells, layout: MatrixLayout) -> _Rows:
    """All n rows. One that a triangle leaves out is added, with its label from the header."""
    rows, n, triangle = _Rows([], [], []), layout.size, layout.triangle
    start = layout.body[0].record

    def add(record: int, label: list[str], cells: list[str]) -> None:
        rows.records.append(record)
        rows.side.extend(label[: layout.margin])
        text = "\0".join(cells + [""] * (n - len(cells)))
        rows.texts.append(text.replace("\n", " ").replace("\0", "\n"))

    lacks = triangle and triangle.lacks_a_row and ("first" if triangle.is_lower else "last")
    if lacks == "first":
        add(start, layout.names, [])
    for record, raw in enumerate(islice(table.records(), start, None), start):
        if not (cells := trimmed(raw)):
            continue
        if (row := len(rows.records)) == n - (lacks == "last"):
            if len(cells) == 1 and re.search(r"[^\W\d]:? [^\W\d]", cells[0]):
                place = table.source.place(table.line(record))
                table.source.notes.append(f"{place} was skipped as a remark: {quoted(cells[0])}")
                continue
            cause = f"the matrix has {counted(n, 'column')} but more rows, so it is not square"
            raise InputError(f"{table.at(record)}: {cause}{_or_points(table)}")
        weights = cells[layout.margin :]
        span = triangle.span(row, n) if triangle else range(n)
        if triangle and len(run := filled_run(weights)) == len(span):
            weights = [""] * span.start + run
        elif len(weights) > n or len(raw) - layout.margin < _least(layout, row):
            cause = f"expected {len(span)} weights, but found {len(weights)}"
            raise InputError(f"{table.at(record)}: {cause}")
        add(record, cells, weights)
    if lacks == "last":
        add(rows.records[-1], layout.names[-1:], [])
    if len(rows.records) < n:
        raise table.source.error(
            table.source.last_line,
            f"the matrix has {n} columns but only {counted(len(rows.records), 'row')}. "
            + _why_not_square(table, layout, rows.side),
        )
    return rows


def _least(layout: MatrixLayout, row: int) -> int:
    """The cells that a row must have. Rows may stop at the diagonal if the first three do."""
    if layout.triangle:
        return layout.triangle.span(row, layout.size).stop
    overhangs = {len(r.cells) - layout.margin - i for i, r in enumerate(layout.body[:3])}
    return row + min(overhangs) if overhangs in ({0}, {1}) and layout.size > 2 else layout.size


def _labels(table: Cells, layout: MatrixLayout, rows: _Rows) -> tuple[list[str], list[int]]:
    """The names of the vertices, if any, and the column that belongs to each row."""
    side, top, order = rows.side, layout.names, list(range(layout.size))
    seen = set()
    for record, name in zip(rows.records, side or top, strict=False):
        if not name or name in seen:
            cause = f"a second row is called {quoted(name)}" if name else "a label is missing"
            raise InputError(f"{table.at(record)}: {cause}")
        seen.add(name)
    if side and len(top) == len(side):
        if (found := vertex_names(side, top)) is None:
            row = next((i for i, name in enumerate(side) if not columns_of([name], top)), 0)
            cause = f"no column is called {quoted(side[row])}"
            raise InputError(f"{table.at(rows.records[row])}: {cause}")
        side, order = (side if found.by_side else top), found.columns
    names = side or top
    whole = labels.whole_numbers([re.sub(r"^\[(\d+),\]$", r"\1", name) for name in names])
    return (whole if whole and len(set(whole)) == len(whole) else names), order


def _is_full_of_numbers(text: str) -> bool:
    framed = f"\n{text}\n"
    has_gap = any(gap in framed for gap in ("\n\n", "\n-\n", "\n.\n"))
    return not (has_gap or text.translate(_PLAIN))


def _fill_unused(texts: list[str], order: list[int]) -> Flags:
    """Writes 0 into the empty cells, and over NA where that is no fault. True for the others."""
    n = len(texts)
    empty, absent = np.zeros((2, n, n), bool)
    irregular = [i for i, text in enumerate(texts) if not _is_full_of_numbers(text)]
    for i in irregular:
        cells = texts[i].split("\n")
        marks = {cell for cell in set(cells) if is_missing(cell)}
        empty[i] = [not cell for cell in cells]
        absent[i] = [cell in marks for cell in cells]
        absent[i, order[i]] |= cells[order[i]].lower() in ("inf", "-inf", "x", "*", "--")
    blank = empty.copy()
    blank[:, order] |= absent[:, order] & unused_cells(absent[:, order])
    for i in irregular:
        cells = texts[i].split("\n")
        texts[i] = "\n".join(
            ["0" if b else c for c, b in zip(cells, blank[i].tolist(), strict=True)]
        )
    return ~blank


def _or_points(table: Cells) -> str:
    return f". If its rows are points, they need {table.source.options.spell('metric')}"


def _why_not_square(table: Cells, layout: MatrixLayout, side: list[str]) -> str:
    """More columns than rows: either rows are missing, or some column holds no weights."""
    for column in range(layout.margin, layout.margin + layout.size):
        cells = [row.cells[column] for row in layout.body if column < len(row.cells)]
        if cells and not any(is_number(cell) or is_missing(cell) for cell in cells):
            advice = "remove it" if side else "if these are labels, move them to the first column"
            return f"Column {column + 1} holds text such as {quoted(cells[0])}: {advice}"
    rows = set(map(str.casefold, side))
    if side and (extra := [name for name in layout.names if name.casefold() not in rows]):
        return (
            f"No row is called {quoted(extra[0])}: remove that column if it is no vertex. "
            "Otherwise, is the file cut short?"
        )
    return f"It may be cut short, or a column may hold no weights{_or_points(table)}"
