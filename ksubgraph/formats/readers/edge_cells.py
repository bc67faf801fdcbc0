"""The cells of a list of edges that matter: in bulk where the table is regular, or row by row."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count, islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.layout.edges import EdgeLayout
from ksubgraph.formats.layout.ends import split_joined
from ksubgraph.formats.text import bulk
from ksubgraph.formats.text.cells import Cells, trimmed
from ksubgraph.formats.text.numerals import EXACT_BELOW

# Rows are handled this many at a time: few enough to be gone before the garbage collector looks.
BATCH = 500


class EdgeCells(NamedTuple):
    """`tails` and `heads` point into `names`. `weights` may still be text, with one a line."""

    names: list[str]
    tails: Integers
    heads: Integers
    weights: Floats | str | None
    records: Integers


def edge_cells(table: Cells, layout: EdgeLayout) -> EdgeCells:
    is_long = not (table.is_short or layout.is_joined)
    return (_in_bulk(table, layout) if is_long else None) or _row_by_row(table, layout)


def _in_bulk(table: Cells, layout: EdgeLayout) -> EdgeCells | None:
    kinds: dict[int, type] = dict.fromkeys(layout.ends, bytes)
    if layout.weight is not None:
        sample = "".join(layout.heading.columns[layout.weight].cells)
        is_plain = table.separator != ";" and set(sample) <= set("0123456789.eE+-")
        kinds[layout.weight] = float if is_plain else bytes
    start = layout.heading.start
    if (columns := bulk.read_columns(table, start, layout.width, kinds)) is None:
        return None
    numbered = bulk.number_names(np.concatenate([columns.pop(end) for end in layout.ends]))
    if numbered is None:
        return None
    names, (tails, heads) = numbered[0], numbered[1].reshape(2, -1)
    weights: Floats | str | None = None
    for cells in columns.values():
        if cells.dtype.kind == "f" and not (np.abs(cells) < EXACT_BELOW).all():
            return None
        weights = cells if cells.dtype.kind == "f" else b"\n".join(cells.tolist()).decode()
    return EdgeCells(names, tails, heads, weights, np.arange(start, start + len(tails)))


def _row_by_row(table: Cells, layout: EdgeLayout) -> EdgeCells:
    numbers: dict[str, int] = defaultdict(count().__next__)
    ends, places, weights = [], [], []
    for records, rows in _batches(table, layout):
        places.append(records)
        pairs = _split(table, layout, rows, records) if layout.is_joined else None
        names = chain.from_iterable(pairs or map(itemgetter(*layout.ends), rows))
        ends.append(np.fromiter(map(numbers.__getitem__, map(str.strip, names)), np.int32))
        if layout.weight is not None:
            text = "\0".join(map(itemgetter(layout.weight), rows))
            weights.append(text.replace("\n", " ").replace("\0", "\n"))
        check_size(len(numbers), where=table.source.name)
    tails, heads = np.concatenate(ends).reshape(-1, 2).T
    cells = "\n".join(weights) if weights else None
    return EdgeCells(list(numbers), tails, heads, cells, np.concatenate(places))


def _split(
    table: Cells, layout: EdgeLayout, rows: list[list[str]], records: Integers
) -> list[tuple[str, str]]:
    pairs = []
    for cells, record in zip(rows, records, strict=True):
        if (pair := split_joined(name := cells[layout.ends[0]], cells)) is None:
            cause = f"expected an edge such as 'A (pp) B', but found {quoted(name)}"
            raise table.source.error(table.line(record), cause)
        pairs.append(pair)
    return pairs


def _batches(table: Cells, layout: EdgeLayout) -> Iterator[tuple[Integers, list[list[str]]]]:
    """The rows that are not blank, each with all the cells that matter, and their records."""
    start, tail = layout.heading.start, itemgetter(layout.ends[0])
    stream = islice(table.records(), start, None)
    while rows := list(islice(stream, BATCH)):
        records = np.arange(start, start + len(rows), dtype=np.int32)
        start += len(rows)
        if set(map(len, rows)) != {layout.width} or not all(map(str.strip, map(tail, rows))):
            kept = [i for i, row in enumerate(rows) if any(map(str.strip, row))]
            rows = [_fitted(table, layout, rows[i], records[i]) for i in kept]
            records = records[kept]
        if rows:
            yield records, rows


def _fitted(table: Cells, layout: EdgeLayout, cells: list[str], record: int) -> list[str]:
    """A row of another length is accepted only where no cell can have moved or been cut."""
    if len(cells) >= layout.width:
        if len(trimmed(cells)) <= layout.width:
            return cells
    elif (
        table.separator
        and len(cells) > max(*layout.ends, layout.weight or 0)
        and (table.text.endswith("\n") or record < table.last_record)
    ):
        return cells
    line, hint = table.line(record), ""
    if len(cells) < layout.width and line == table.source.last_line:
        hint = ". Is the file cut short?"
    elif layout.heading.is_anonymous and len({len(row.cells) for row in table.sample}) > 2:
        advice = table.source.options.spell("format", "adjlist")
        hint = f". If each row lists a vertex and its neighbours, pass {advice}"
    raise table.source.error(
        line,
        f"expected {layout.width} columns, but found {counted(len(trimmed(cells)), 'column')}: "
        + quoted((table.separator or " ").join(cells))
        + hint,
    )
