"""Tables with an edge in each row: CSV, TSV, SNAP and other edge lists."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building import labels
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.building.numbering import Numbering
from ksubgraph.formats.layout.edges import Layout, find_layout
from ksubgraph.formats.text.cells import Cells, trimmed
from ksubgraph.formats.text.numerals import doubtful_points, parse_numbers
from ksubgraph.formats.text.source import CHUNK, Source

# Rows are handled this many at a time: few enough to be gone before the garbage collector looks.
BATCH = 500
# From 1990 to 2040. SNAP's temporal networks have a time where other lists have a weight.
UNIX_TIMES = (631_152_000, 2_208_988_800)

_SNAP_COUNTS = re.compile(r"(?im)^# *Nodes: *(\d{1,30})\s+Edges: *(\d{1,30})")
_KONECT_BIPARTITE = re.compile(r"% *bip\b")
ATTRIBUTES = re.compile(r" (\{(?:'.*)?\}) *$", re.MULTILINE)


def read_edge_list(source: Source) -> Listing:
    if _KONECT_BIPARTITE.match(source.text):
        cause = (
            "the two sides of this bipartite graph share their numbers: give them distinct names"
        )
        raise source.error(1, cause)
    if stated := _SNAP_COUNTS.search(source.text, 0, CHUNK):
        where = source.at(source.line_of(stated.start()))
        check_size(int(stated[1]), int(stated[2]) // 2, where=where)
    table = Cells(_without_attributes(source))
    layout = find_layout(table)
    listing = _read(table, layout)
    if stated and len(listing.weights) < int(stated[2]):
        raise source.error(
            source.last_line,
            f"the comment on line {source.line_of(stated.start())} announces {int(stated[2]):,} "
            f"edges, but the file ends after {len(listing.weights):,}. Is it cut short? "
            "If not, remove the comment",
        )
    return labels.renumbered(listing, labels.natural_order(listing.labels))


def _without_attributes(source: Source) -> Source:
    """networkx writes `a b {'weight': 3}`, which becomes `a b 3`."""
    if not ATTRIBUTES.search(source.text, 0, CHUNK):
        return source
    name = "weight" if source.options.weight is None else source.options.weight
    pattern = re.compile(rf"{re.escape(repr(name))}: (?:np\.\w+\()?([^,)}}]*)")

    def weight(attributes: re.Match[str]) -> str:
        found = pattern.search(attributes[1])
        return f" {found[1] if found else 1}"

    if not pattern.search(source.text):
        if source.options.weight is not None:
            raise InputError(f"{source.name}: no attribute is called {quoted(name)}")
        if "{'" in source.text:
            source.notes.append("no attribute is called 'weight', so every edge has weight 1")
    return replace(
        source,
        text=ATTRIBUTES.sub(weight, source.text),
        options=replace(source.options, weight=None),
    )


def _read(table: Cells, layout: Layout) -> Listing:
    numbering, ends = Numbering(), itemgetter(*layout.ends)
    numbers = numbering.numbers
    places, weight_cells = [], []
    for batch_records, rows in _batches(table, layout):
        places.append(batch_records)
        numbering.add(list(map(str.strip, chain.from_iterable(map(ends, rows)))))
        if layout.weight is not None:
            text = "\0".join(map(itemgetter(layout.weight), rows))
            weight_cells.append(text.replace("\n", " ").replace("\0", "\n"))
        check_size(len(numbers), where=table.source.name)
    records = np.concatenate(places)
    first, second = numbering.finish().reshape(-1, 2).T
    check_size(len(numbers), where=table.source.name)

    if "" in numbers:
        entry = np.argmax((first == numbers[""]) | (second == numbers[""]))
        raise InputError(f"{table.at(records[entry])}: an end of the edge is missing")
    if layout.header and layout.weight is None:
        tail, head = (numbers.get(layout.header[end], -1) for end in layout.ends)
        if len(again := records[(first == tail) & (second == head)]):
            raise InputError(f"{table.at(again[0])}: the header appears again")
    weights: Floats = np.ones(len(records))
    notes = table.source.notes
    if weight_cells:
        text, semicolons = "\n".join(weight_cells), table.separator == ";"
        weights = parse_numbers(
            text, lambda entry: table.at(records[entry]), cells=True, semicolons=semicolons
        )
        notes += doubtful_points(text) if semicolons else ()
        if weights.min() >= UNIX_TIMES[0] and weights.max() <= UNIX_TIMES[1]:
            notes.append("the weights look like Unix times; if they are, remove their column")
    if marked := next((name for name in numbers if name[0] in "#%"), None):
        notes.append(f"{quoted(marked)} is a vertex; a comment needs a space after its mark")
    return Listing(
        labels.typed(list(numbers), notes),
        first,
        second,
        weights,
        lambda entry: f"line {table.line(records[entry])}",
    )


def _batches(table: Cells, layout: Layout) -> Iterator[tuple[Integers, list[list[str]]]]:
    """The rows that are not blank, each with all the cells that matter, and their records."""
    stream = islice(table.records(), layout.start, None)
    start, tail = layout.start, itemgetter(layout.ends[0])
    while rows := list(islice(stream, BATCH)):
        records = np.arange(start, start + len(rows), dtype=np.int32)
        start += len(rows)
        if set(map(len, rows)) != {layout.width} or not all(map(str.strip, map(tail, rows))):
            kept = [i for i, row in enumerate(rows) if any(map(str.strip, row))]
            rows = [_fitted(table, layout, rows[i], records[i]) for i in kept]
            records = records[kept]
        if rows:
            yield records, rows


def _fitted(table: Cells, layout: Layout, cells: list[str], record: int) -> list[str]:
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
    line = table.line(record)
    is_cut = len(cells) < layout.width and line == table.source.last_line
    raise table.source.error(
        line,
        f"expected {layout.width} columns, but found {counted(len(trimmed(cells)), 'column')}: "
        + quoted((table.separator or " ").join(cells))
        + (". Is the file cut short?" if is_cut else ""),
    )
