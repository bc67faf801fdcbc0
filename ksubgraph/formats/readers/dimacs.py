"""DIMACS graphs: `c` comments, `p edge n m`, `n i weight`, and `e i j` with or without weight."""

import re

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing, by_line, check_weights
from ksubgraph.formats.text.rows import Rows, read_rows
from ksubgraph.formats.text.source import Source

PROBLEM = re.compile(r"(?im)^[ \t]*p[ \t]+([a-z]+)[ \t]+(\d{1,30})[ \t]+(\d{1,30})[ \t]*$")

_EDGE, _ARC, _VERTEX = 0, 1, 2
_CODES = {"e": _EDGE, "a": _ARC, "n": _VERTEX}
# The lines d, v and x describe how a geometric graph was made.
_IGNORED = re.compile(r"(?i)\n[ \t]*(?:[c#%]|[dvx][ \t]).*")
_WEIGHT_AS_PLACE = re.compile(r"\nv \d+ \S+ *\n")
_UNKNOWN = re.compile(r"(?i)\n[^\S\n]*+(?![ean][ \t])\S.*")
_NOT_GRAPHS = ("cnf", "wcnf", "sat", "min", "max", "asn")


def read_dimacs(source: Source) -> Listing:
    problem = PROBLEM.search(source.text)
    if problem is None:
        found = re.search(r"(?im)^[ \t]*[pean]\b", source.text)
        line = source.line_of(found.start()) if found else source.last_line
        raise source.error(line, "expected the header 'p edge vertices edges'")
    line, n, count = source.line_of(problem.start()), int(problem[2]), int(problem[3])
    if problem[1].lower() in _NOT_GRAPHS:
        raise source.error(line, f"this is a {problem[1]!r} problem, not a graph")
    check_size(n, count, where=source.at(line))
    above = _IGNORED.sub("\n", "\n" + source.text[: problem.start()])
    for number, text in enumerate(above.split("\n")):
        if re.match(r"(?i)\s*[ean]\s+\d", text):
            raise source.error(number, f"{quoted(text)} comes before the header on line {line}")
        if text.strip():
            source.skip_title(number, text)

    if _WEIGHT_AS_PLACE.search(source.text) and not re.search(r"(?i)\n[ \t]*d[ \t]", source.text):
        source.notes.append("'v' lines were skipped as coordinates: weights go on 'n' lines")

    rows = _coded_rows(source, source.text[problem.end() :], line)
    codes = rows.column(0)
    rows = Rows(source, rows.values, rows.starts + 1, rows.widths - 1, rows.lines)
    edges = rows[codes != _VERTEX]
    if (edges.widths > 2).any():
        edges.require(3, "'e i j weight', since some edges have weights")
    else:
        edges.require(2, "'e i j'")
    tails, heads = edges.vertices(0, n), edges.vertices(1, n)
    # Some files list each edge in both directions, and count it once.
    mirrored = len(edges) == 2 * count and np.array_equal(
        np.sort(tails.astype(np.int64) * n + heads), np.sort(heads.astype(np.int64) * n + tails)
    )
    if not mirrored:
        edges.require_count(count, "edge")
    return Listing(
        range(1, n + 1),
        tails,
        heads,
        edges.weights(2),
        by_line(edges.lines),
        vertex_weights=_vertex_weights(rows[codes == _VERTEX], n),
        directed=bool((codes == _ARC).any()),
    )


def _coded_rows(source: Source, text: str, line: int) -> Rows:
    """The lines, with a number in place of the letter that starts each."""
    text = _IGNORED.sub("\n", text)
    if unknown := _UNKNOWN.search(text):
        raise source.error(
            line + text.count("\n", 0, unknown.end()),
            f"expected 'e i j', 'n i weight' or a comment, but found {quoted(unknown[0].strip())}",
        )
    text = text.replace("\ne ", f"\n{_EDGE} ")
    text = re.sub(r"\n[^\S\n]*+([eanEAN])", lambda found: f"\n{_CODES[found[1].lower()]}", text)
    return read_rows(source, text, line).filled


def _vertex_weights(rows: Rows, n: int) -> Floats | None:
    if not len(rows):
        return None
    rows.require(2, "'n i weight'")
    vertices, listed = rows.vertices(0, n), rows.column(1)
    check_weights(listed, lambda row: rows.source.at(rows.lines[row]))
    weights = np.ones(n)  # the format's own default
    weights[vertices] = listed
    if (differs := weights[vertices] != listed).any():
        row = np.argmax(differs)
        raise rows.error(row, f"vertex {vertices[row] + 1} gets another weight further down")
    if missing := n - len(np.unique(vertices)):
        rows.source.notes.append(f"{counted(missing, 'vertex', 'vertices')} without a weight got 1")
    return weights
