"""Whether a table's first row is a header of counts: rudy's, MDPLIB's, CEDRIC's or METIS's.

A damaged file must go to the reader of its own format, whose message says what is wrong. So the
shape of the first lines decides, and not whether the counts in a header are right.
"""

import re
from collections import Counter

from ksubgraph.core.errors import InputError
from ksubgraph.formats.readers import (
    metis,
)
from ksubgraph.formats.readers.counted_lists import count_titles
from ksubgraph.formats.text.cells import SAMPLE_ROWS, Cells
from ksubgraph.formats.text.numerals import is_number, rough_value
from ksubgraph.formats.text.source import Source

# A table with more lengths of row than this is not merely damaged: it lists neighbours.
MOST_WIDTHS = 4
# With fewer rows than these, an edge list could look like CEDRIC's files by chance: by its weights
# of 0.5, or by a first weight that counts the other rows.
FEWEST_HALVES, FEWEST_BY_COUNT = 5, 50

_HALVES = re.compile(r"(?:(?:0?\.50*|0(?:\.0*)?) )*")


def _whole(cell: str) -> int | None:
    """The count or the vertex number in a cell, also as numpy's savetxt writes it."""
    if re.fullmatch(r"\d{1,30}", cell):
        return int(cell)
    if re.fullmatch(r"\d{1,18}\.\d*(?:[eE]\+?[01]?\d)?", cell) and float(cell).is_integer():
        return int(float(cell))
    return None


def format_by_counts(table: Cells) -> str | None:
    """The format, if the first row is a header of counts."""
    top, *body = (row.cells for row in table.sample[count_titles(table) :])
    header = [number for cell in top if (number := _whole(cell)) is not None]
    if len(header) != len(top) or len(top) > 4:
        return None
    if 2 * sum(is_number(cells[0]) for cells in body) < len(body):
        return None
    n, *rest = header
    if rest and table.separator is None and _is_metis(table.source, n, body):
        return "metis"
    counts_edges = bool(rest) and n > 2 and rest[0] <= n * (n - 1) // 2
    has_code = len(rest) > 1 and rest[1] in metis.CODES
    is_cut = not table.text.endswith("\n")
    if not body or (len(body) == 1 and is_cut and len(body[0]) <= len(top) and n > 3):
        if not rest:
            return "mdplib"
        if len(rest) == 1 and (counts_edges or (rest[0] == 0 and not body)):
            return "rudy"
        if counts_edges and has_code:
            return "metis"
    if not body:
        return None

    width, share = Counter(map(len, body)).most_common(1)[0]
    if len(body[0]) == 3 and len(top) < 3 and (width == 3 or not rest):
        return _rudy_or_mdplib(table, header, body)
    if width == len(top) == 2 and share >= len(body) - 1:
        return _unweighted(table, header, body)
    if width == len(top) == 3 and _is_cedric(table, header, body):
        return "cedric"
    if (
        width == len(top) == 3
        and counts_edges
        and table.text.strip().count("\n") == rest[0] > n + 1
    ):
        _refuse_three_counts(table, n, body)
    is_ragged = width != len(top) or 2 * share <= len(body)
    if counts_edges and is_ragged and (has_code or len(top) == 2) and table.separator is None:
        return "rudy" if width == 3 and 2 * share > len(body) and len(top) == 2 else "metis"
    return None


def _is_metis(source: Source, n: int, body: list[list[str]]) -> bool:
    """Lists that are symmetric and have the announced lengths are no coincidence."""
    if not 0 < n <= source.text.count("\n") <= n + SAMPLE_ROWS:
        return False
    if len(set(map(len, body))) > MOST_WIDTHS:
        return True
    try:
        metis.read_metis(Source(source.name, source.text))
    except InputError:
        return False
    return True


def _rudy_or_mdplib(table: Cells, header: list[int], body: list[list[str]]) -> str | None:
    n, *rest = header
    ends = [tuple(map(_whole, cells[:2])) for cells in body]
    if not rest:
        # Three rows of three may also be a matrix under its size.
        return (
            None if (n == 3 and ends[0] == (0, 0)) or ends[1:2] == [(ends[0][1], 0)] else "mdplib"
        )
    if rest[0] > n or not any(0 in pair for pair in ends):
        return "rudy"
    # Counting from 0, with a second number that could be k. MDPLIB lists its pairs in order.
    in_order = ((i, j) for i in range(n) for j in range(i + 1, n))
    if all(pair == expected for pair, expected in zip(ends, in_order, strict=False)):
        return "mdplib"
    return (
        "rudy"
        if table.height - count_titles(table) == rest[0] + 1 != n * (n - 1) // 2 + 1
        else "mdplib"
    )


def _is_cedric(table: Cells, header: list[int], body: list[list[str]]) -> bool:
    """`n k edges` has the shape of an edge, so the rows below must bear it out."""
    n, k, count = header
    rows = [cells for cells in body if len(cells) == 3]
    ends = [{_whole(cell) for cell in cells[:2]} for cells in rows]
    inside = all(end is not None and end <= n for pair in ends for end in pair)
    if not inside or k > n or count > n * n or len(rows) < FEWEST_HALVES:
        return False
    is_counted = table.height - count_titles(table) == count + 1
    if count > n * (n - 1) // 2 and not is_counted:  # only both directions can make it so large
        return False
    weights = "".join(f"{cells[2]} " for cells in rows[:-1])  # the last may be cut short
    if _HALVES.fullmatch(weights) and "5" in weights:
        return count > n + 1 or is_counted
    if not is_counted:
        return False
    # As an edge, it would be a rare chance, give its pair a second weight, or alone lack a mirror.
    is_mirrored = all(ends.count(pair) == 2 for pair in ends)
    if count > max(n + 1, FEWEST_BY_COUNT) or {n, k} in ends or is_mirrored:
        table.source.notes.append(
            f"'{n} {k} {count}' was read as 'n k edges'; --format edgelist reads it as an edge"
        )
        return True
    if count > n + 1 and all(rough_value(cells[2]) < count for cells in rows):
        raise table.source.error(
            table.line(table.sample[count_titles(table)].record),
            f"'{n} {k} {count}' could be an edge, or announce n, k and the edges: "
            "say which with --format edgelist or --format cedric",
        )
    return False


def _refuse_three_counts(table: Cells, n: int, body: list[list[str]]) -> None:
    """Some programs start with `n edges k`, which must not pass for an edge."""
    if all((_whole(cell) or 0) <= n for cells in body for cell in cells[:2]):
        raise table.source.error(
            1,
            "this looks like a header of three counts: shorten it to 'vertices edges', "
            "or pass --format edgelist if it is an edge",
        )


def _unweighted(table: Cells, header: list[int], body: list[list[str]]) -> str | None:
    """Two columns throughout: the first row is either `n m` or an edge like the others."""
    n, count = header
    vertices = [_whole(cell) for cells in body for cell in cells]
    if count > n * (n - 1) // 2 or any(vertex is None or vertex > n for vertex in vertices):
        return None
    rows = largest = 0
    for cells in table.records():
        if any(cells) and is_number(cells[0].strip()):
            rows += 1
            if rows > 1:
                largest = max(largest, *(_whole(cell.strip()) or 0 for cell in cells))
                if largest > n:
                    return None
    fits, too_high_for_a_vertex = rows - 1 == count, count > n + 1
    if fits and (too_high_for_a_vertex or count >= SAMPLE_ROWS):
        return "rudy"
    line = table.line(table.sample[count_titles(table)].record)
    if fits or too_high_for_a_vertex:
        raise table.source.error(
            line,
            f"'{n} {count}' could be an edge, or announce {n:,} vertices and {count:,} edges "
            f"({rows - 1:,} follow): say which with --format edgelist or --format rudy",
        )
    table.source.notes.append(
        f"line {line} was read as an edge, not as counts, since {rows - 1:,} edges follow it"
    )
    return None
