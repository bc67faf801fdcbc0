"""rudy's, MDPLIB's and CEDRIC's files: a header of counts, then `i j weight` on each line."""

from dataclasses import replace

import numpy as np

from ksubgraph.core.coordinates import Origin
from ksubgraph.core.phrases import counted
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing, by_line
from ksubgraph.formats.points.building import PointSet, checked_points
from ksubgraph.formats.text.cells import Cells
from ksubgraph.formats.text.numerals import is_number
from ksubgraph.formats.text.rows import Rows, read_rows
from ksubgraph.formats.text.separators import MOST_TITLES
from ksubgraph.formats.text.source import Source


def count_titles(table: Cells) -> int:
    """The number of rows above the first that is mostly numbers."""
    for index, (_, cells) in enumerate(table.sample[:MOST_TITLES]):
        if is_number(cells[0]) and 2 * sum(map(is_number, cells)) >= len(cells):
            return index
    return 0


def _rows(source: Source) -> Rows:
    table = Cells(source)
    text, line = table.text, 1
    if titles := count_titles(table):
        table.skip_titles(table.sample[:titles])
        line = table.line(table.sample[titles].record)
        text = text.split("\n", line - 1)[-1]
    if table.separator:  # it has been through a spreadsheet
        text = text.replace(table.separator, " ").replace('"', "")
    return read_rows(source, text, line).filled


def _ends_at(rows: Rows, vertex: int) -> bool:
    return bool((rows.column(0) == vertex).any() or (rows.column(1) == vertex).any())


def read_rudy(source: Source) -> Listing:
    rows = _rows(source)
    n, count = rows.header((2,), "'vertices edges'")
    check_size(n, count, where=source.at(rows.lines[0]))
    edges = rows[1:]
    if len(edges) and (edges.widths == 2).all():
        source.notes.append("the edges have no weights, so each has weight 1")
    else:
        edges.require(3, "'i j weight'")
    if len(edges) < count and source.text.endswith("\n"):
        raise source.error(
            source.last_line,
            f"the header announces {counted(count, 'edge')}, but the file ends after "
            f"{len(edges):,}. Is it cut short? rudy also counts loops, which it does not list: "
            f"if the graph has {counted(count - len(edges), 'loop')}, change the header to "
            f"'{n} {len(edges)}'",
        )
    return _numbered_edges(source, edges, n, count)


def read_cedric(source: Source) -> Listing:
    rows = _rows(source)
    n, k, count = rows.header((3,), "'n k edges'")
    check_size(n, count, where=source.at(rows.lines[0]))
    _check_k(rows, k, n)
    rows[1:].require(3, "'i j weight'")
    listing = _numbered_edges(source, rows[1:], n, count)
    weights = listing.weights
    # The library lists one triangle of a symmetric matrix, whose halves share each edge.
    if set(np.unique(weights)) - {0} == {0.5}:
        source.notes.append("each 0.5 was read as an edge of weight 1, as in CEDRIC's optima")
        weights = 2 * weights
    return replace(listing, weights=weights, k=k)


def _check_k(rows: Rows, k: int | None, n: int) -> None:
    if k is not None and k > n:
        raise rows.error(0, f"k is {k:,}, but there are only {n:,} vertices")


def _numbered_edges(source: Source, edges: Rows, n: int, count: int) -> Listing:
    edges.require_count(count, "edge")
    first = 1
    if _ends_at(edges, 0) and not _ends_at(edges, n):
        first = 0
        source.notes.append("the vertices count from 0")
    tails, heads = (edges.vertices(column, n, first) for column in (0, 1))
    return Listing(range(first, n + first), tails, heads, edges.weights(2), by_line(edges.lines))


def read_mdplib(source: Source) -> Listing | PointSet:
    rows = _rows(source)
    n, *stated = rows.header((1, 2), "'n k'")
    count = n * (n - 1) // 2
    check_size(n, count, where=source.at(rows.lines[0]))
    k = stated[0] if stated else None
    _check_k(rows, k, n)

    # The set GKD-d lists the points after their distances.
    pairs, points = rows[1 : count + 1], rows[count + 1 :]
    pairs.require(3, "'i j weight'")
    if len(points) and (k is None or points.widths[0] == 2):
        points.require(int(points.widths[0]), f"{points.widths[0]} coordinates")
        points.require_count(n, "point")
        if not source.options.wants_points:
            source.notes.append("the coordinates after the pairs were not used")
    else:
        rows[1:].require_count(count, "pair")

    first = int(_ends_at(pairs, n) and not _ends_at(pairs, 0))
    if source.options.wants_points:
        return _mdplib_points(points, range(first, n + first), k)
    tails, heads = (pairs.vertices(column, n, first) for column in (0, 1))
    listed = np.eye(n, dtype=bool)
    listed[tails, heads] = listed[heads, tails] = True
    if not listed.all():
        i, j = (int(vertex) + first for vertex in divmod(np.argmin(listed), n))
        line = min(count - 1, (i - first) * (2 * n - i + first - 1) // 2 + j - i - 1)
        raise pairs.error(line, f"the pair ({i}, {j}) is missing, and MDPLIB lists every pair")
    labels = range(first, n + first)
    return Listing(labels, tails, heads, pairs.column(2), by_line(pairs.lines), k=k)


def _mdplib_points(rows: Rows, labels: range, k: int | None) -> PointSet:
    source = rows.source
    if not len(rows):
        raise source.error(source.last_line, "the file lists distances, and no coordinates")
    axes = range(rows.widths[0])
    source.layout = "the coordinates after the pairs"
    origin = Origin([i + 1 for i in axes], lambda row: source.place(rows.lines[row]), source.notes)
    coordinates = np.column_stack([rows.column(axis) for axis in axes])
    return PointSet(checked_points(coordinates, labels, source, origin), k)
