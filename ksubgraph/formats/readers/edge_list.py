"""Tables with an edge in each row: CSV, TSV, SNAP, KONECT and other edge lists."""

import re
from dataclasses import replace

import numpy as np

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building import edge_rows, labels
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.layout.edges import EdgeLayout
from ksubgraph.formats.layout.modes import find_modes
from ksubgraph.formats.readers.edge_cells import edge_cells
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.numerals import is_missing
from ksubgraph.formats.text.source import CHUNK, Source

_SNAP_COUNTS = re.compile(r"(?im)^# *Nodes: *(\d{1,30})\s+Edges: *(\d{1,30})")
_KONECT_COUNTS = re.compile(r"% *(?:a?sym|bip)\b.*\n% *(\d{1,18}) \d+ \d+")
_GAP = re.compile(r"\n[\nNn]")


def announced_edges(source: Source) -> tuple[int, int] | None:
    """The count in SNAP's comment, and its line. Counts past the limits are refused."""
    if not (stated := _SNAP_COUNTS.search(source.text, 0, CHUNK)):
        return None
    line = source.line_of(stated.start())
    check_size(int(stated[1]), int(stated[2]) // 2, where=source.at(line))
    return int(stated[2]), line


def read_edges(table: Cells, layout: EdgeLayout) -> Listing:
    source = table.source
    count, line = announced_edges(source) or (0, 0)
    listing = _listing(table, layout)
    if len(listing.weights) < count:
        raise source.error(
            source.last_line,
            f"the comment on line {line} announces {count:,} edges, but the file ends after "
            f"{len(listing.weights):,}. Is it cut short? If not, remove the comment",
        )
    stated = _KONECT_COUNTS.match(source.text)
    if stated and len(listing.weights) < int(stated[1]):
        source.notes.append(
            f"line 2 announces {int(stated[1]):,} edges, but the file ends after "
            f"{len(listing.weights):,}. Is it cut short?"
        )
    return with_modes(table, layout, listing)


def with_modes(table: Cells, layout: EdgeLayout, listing: Listing) -> Listing:
    """The listing in its final order, with two kinds of vertices kept apart."""
    if modes := find_modes(table, layout, edge_rows.on_both_sides(listing)):
        listing = edge_rows.in_two_modes(listing, modes)
        table.source.layout += ", in two modes"
    return edge_rows.in_natural_order(listing)


def _listing(table: Cells, layout: EdgeLayout) -> Listing:
    source = table.source
    names, tails, heads, weights, records = edge_cells(table, layout)
    check_size(len(names), where=source.name)
    if "" in names:
        entry = np.argmax((tails == names.index("")) | (heads == names.index("")))
        raise InputError(f"{table.at(records[entry])}: an end of the edge is missing")
    header = [layout.heading.names[end] for end in layout.ends]
    if layout.weight is None and not layout.heading.is_anonymous and set(header) <= set(names):
        tail, head = map(names.index, header)
        if len(again := records[(tails == tail) & (heads == head)]):
            raise InputError(f"{table.at(again[0])}: the header appears again")
    if marked := next((name for name in names if name[0] in "#%"), None):
        source.notes.append(f"{quoted(marked)} is a vertex; a comment needs a space after its mark")

    def place(entry: int) -> str:
        return source.place(table.line(records[entry]))

    listing = Listing(names, tails, heads, np.ones(len(tails)), place)
    listing = edge_rows.merged(listing, labels.whole_numbers(names) or names)
    listing = replace(listing, labels=labels.typed(list(map(str, listing.labels)), source.notes))
    if isinstance(weights, str):
        return _with_weights(table, listing, weights, records)
    return listing if weights is None else replace(listing, weights=weights)


def _with_weights(table: Cells, listing: Listing, text: str, records: np.ndarray) -> Listing:
    if _GAP.search(f"\n{text}\n"):
        cells = np.array(text.split("\n"), object)
        missing = np.array([is_missing(cell.strip()) for cell in cells])
        if half := edge_rows.without_unused_half(listing, missing, table.source.notes):
            listing, text, records = half, "\n".join(cells[~missing]), records[~missing]
    return replace(listing, weights=table.numbers(text, records.__getitem__))
