"""METIS graphs: `n m code`, then each vertex's neighbours on a line of its own."""

import re

import numpy as np

from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing, by_line, check_weights
from ksubgraph.formats.text.rows import Rows, read_rows
from ksubgraph.formats.text.source import Source

# The digits say whether there are vertex sizes, vertex weights and edge weights.
CODES = (0, 1, 10, 11, 100, 101, 110, 111)


def read_metis(source: Source) -> Listing:
    rows = _rows(source)
    n, count, *rest = rows.header((2, 3, 4), "'vertices edges code'")
    check_size(n, count, where=source.at(rows.lines[0]))
    code = rest[0] if rest else 0
    if code not in CODES:
        raise rows.error(0, f"the format code is {code}, not one of {', '.join(map(str, CODES))}")
    has_size, has_weight, has_edge_weights = map(int, f"{code:03}")
    weight_count = has_weight * max([1, *rest[1:]])
    check_size(weight_count, where=source.at(rows.lines[0]))

    lists = _vertex_lines(rows, n)
    skip, step = has_size + weight_count, 1 + has_edge_weights
    uneven = (lists.widths < skip) | ((lists.widths - skip) % step != 0)
    if uneven.any():
        raise lists.error(np.argmax(uneven), f"a number is missing for the format code {code}")
    tails, entries = lists.regroup(skip, step)
    heads, weights = entries.vertices(0, n), entries.weights(1)

    forward, backward = tails.astype(np.int64) * n + heads, heads.astype(np.int64) * n + tails
    order, mirror_order = np.argsort(forward, kind="stable"), np.argsort(backward, kind="stable")
    if not np.array_equal(forward[order], backward[mirror_order]):
        differs = np.argmax(forward[order] != backward[mirror_order])
        own, mirror = order[differs], mirror_order[differs]
        entry = own if forward[own] < backward[mirror] else mirror
        i, j = tails[entry] + 1, heads[entry] + 1
        raise entries.error(
            entry, f"vertex {i} lists {j}, but vertex {j} does not list {i} in turn"
        )
    listed = np.count_nonzero(tails < heads)
    if count not in (listed, listed + np.count_nonzero(tails == heads)):
        raise rows.error(0, f"the header announces {count:,} edges, but the file lists {listed:,}")
    # Both directions are the format's way to store one edge, so no rule may add them up.
    if np.array_equal(weights[order], weights[mirror_order]):
        once = tails <= heads
        tails, heads, weights, entries = tails[once], heads[once], weights[once], entries[once]

    vertex_weights = None
    if has_weight:
        vertex_weights = lists.column(has_size)
        check_weights(vertex_weights, lambda vertex: source.at(lists.lines[vertex]))
    if weight_count > 1:
        source.notes.append(f"the first of each vertex's {weight_count} weights was used")
    place = by_line(entries.lines)
    return Listing(range(1, n + 1), tails, heads, weights, place, vertex_weights=vertex_weights)


def _rows(source: Source) -> Rows:
    """From the header on. Blank lines stay, since each may be a vertex without neighbours."""
    text = source.text.removesuffix("\n")
    rows = read_rows(source, text)
    kept = np.ones(len(rows), bool)
    row = position = 0
    for comment in re.finditer(r"[%#].*", text):
        row += text.count("\n", position, comment.start())
        position = comment.start()
        kept[row] = rows.widths[row] > 0
    kept &= np.cumsum(rows.widths) > 0
    return rows[kept]


def _vertex_lines(rows: Rows, n: int) -> Rows:
    lists = rows[1:]
    if len(lists) > n and np.count_nonzero(lists.widths) == n:
        return lists.filled
    if not lists.widths[n:].any():
        lists = lists[:n]
    lists.require_count(n, "vertex", "vertices")
    return lists
