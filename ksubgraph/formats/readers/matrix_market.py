"""Matrix Market files, sparse or dense.

scipy's reader is not used, because it drops whatever follows the start of a number: it reads 1,5
and 1D3 as 1, and 2.5 in an integer matrix as 2. Nor can it name the line of an entry.
"""

import re

import numpy as np

from ksubgraph.core.arrays import Integers
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.dense import dense_listing
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing, by_line
from ksubgraph.formats.text.rows import Rows, read_rows
from ksubgraph.formats.text.source import Source

BANNER = re.compile(r"(?im)^[ \t]*%%? ?MatrixMarket\b(.*)")

_WORDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "integer", "pattern", "double", "unsigned-integer"),
    ("general", "symmetric", "skew-symmetric", "hermitian"),
)


def read_matrix_market(source: Source) -> Listing:
    banner = BANNER.search(source.text)
    if banner is None:
        return _read_without_banner(source)
    line, words = source.line_of(banner.start()), banner[1].lower().split()
    for word, valid in zip([*words, "", "", "", ""], _WORDS, strict=False):
        if word not in valid:
            found = quoted(word) if word else "nothing"
            raise source.error(line, f"expected {' or '.join(valid)}, but found {found}")
    _, storage, field, symmetry = words[:4]
    source.layout = f"{symmetry} {field} matrix"
    for number, text in enumerate(source.text[: banner.start()].split("\n"), 1):
        if text.strip():
            source.skip_title(number, text)

    rows = read_rows(source, source.text[banner.end() :], line).filled
    sparse = storage == "coordinate"
    form = ((3,), "'rows columns entries'") if sparse else ((2,), "'rows columns'")
    n, columns, *stated = rows.header(*form)
    pairs = stated[0] // (1 + (symmetry == "general")) if sparse else n * (n - 1) // 2
    check_size(max(n, columns), pairs, where=source.at(rows.lines[0]))
    if n != columns:
        raise rows.error(0, f"the matrix has {n:,} rows and {columns:,} columns: it is not square")
    entries = rows[1:]
    if not sparse and symmetry == "general":
        return _read_full(entries, n)
    if sparse:
        entries.require(*((2, "'i j'") if field == "pattern" else (3, "'i j weight'")))
        entries.require_count(stated[0], "entry", "entries")
        tails, heads, weights = entries.vertices(0, n), entries.vertices(1, n), entries.weights(2)
    else:
        strict = symmetry == "skew-symmetric"
        entries = entries.regroup(0, 1)[1]
        entries.require_count(n * (n + 1) // 2 - n * strict, "entry", "entries")
        heads, tails = np.triu_indices(n, strict)
        filled = entries.column(0) != 0
        entries, tails, heads = entries[filled], tails[filled], heads[filled]
        weights = entries.column(0)

    lines = entries.lines
    if symmetry == "skew-symmetric":
        tails, heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
        weights, lines = np.concatenate([weights, -weights]), np.tile(lines, 2)
    elif symmetry == "general" and not source.options.duplicates and _is_triangle(tails, heads):
        source.notes.append("only one triangle has entries, so it was mirrored")
        symmetry = "symmetric"
    return Listing(
        range(1, n + 1),
        tails,
        heads,
        weights,
        by_line(lines),
        two_sided=symmetry in ("general", "skew-symmetric"),
        absent_is_zero=symmetry == "general",
    )


def _is_triangle(tails: Integers, heads: Integers) -> bool:
    return bool((tails < heads).any() != (tails > heads).any())


def _read_without_banner(source: Source) -> Listing:
    """Collections of networks keep such files. The counts must bear the guess out."""
    rows = read_rows(source, source.text).filled
    if not len(rows) or rows.widths[0] != 3 or rows.values[0] != rows.values[1]:
        raise source.error(
            1, "expected a line like '%%MatrixMarket matrix coordinate real general'"
        )
    n, _, count = rows.header((3,), "'rows columns entries'")
    check_size(n, count // 2, where=source.at(rows.lines[0]))
    entries = rows[1:]
    entries.require(*((3, "'i j weight'") if (entries.widths > 2).any() else (2, "'i j'")))
    entries.require_count(count, "entry", "entries")
    source.notes.append("there is no '%%MatrixMarket' line, so each entry was read as an edge")
    tails, heads = entries.vertices(0, n), entries.vertices(1, n)
    return Listing(range(1, n + 1), tails, heads, entries.weights(2), by_line(entries.lines))


def _read_full(rows: Rows, n: int) -> Listing:
    entries = rows.regroup(0, 1)[1]
    entries.require_count(n * n, "entry", "entries")
    by_columns = entries.column(0).reshape(n, n)
    return dense_listing(
        by_columns.T, range(1, n + 1), lambda i, j: f"line {entries.lines[j * n + i]}"
    )
