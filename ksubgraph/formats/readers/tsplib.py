"""TSPLIB: lines of `KEY: value`, then sections of coordinates or of distances."""

import re
from collections.abc import Sequence

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.coordinates import Origin
from ksubgraph.core.errors import unknown_name
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.dense import dense_listing
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.points.building import PointSet, checked_points
from ksubgraph.formats.readers.tsplib_distances import FORMULAS, degrees
from ksubgraph.formats.text.rows import Rows, read_rows
from ksubgraph.formats.text.source import Source

START = re.compile(r"(?m)^[ \t]*(?:EDGE_WEIGHT_TYPE[ \t]*:|NODE_COORD_SECTION[ \t:]*$)")

_KEYWORD = re.compile(r"\n[ \t]*([A-Z][A-Z_]+)(?:[ \t]*:|(?<=_SECTION)|(?<=EOF))(.*)")
_UNROUNDED = ("EUC_2D", "CEIL_2D")
# Whether a layout lists the upper triangle by rows, which is the lower one by columns.
_IS_UPPER = {
    f"{side}{diagonal}_{way}": (side == "UPPER") == (way == "ROW")
    for side in ("UPPER", "LOWER")
    for diagonal in ("", "_DIAG")
    for way in ("ROW", "COL")
}


class _Parts:
    """The keywords of a file, each with the rest of its line and the lines that follow."""

    def __init__(self, source: Source) -> None:
        self.source, self._text = source, "\n" + source.text
        self.found: dict[str, tuple[re.Match[str], int]] = {}
        matches = list(_KEYWORD.finditer(self._text))
        ends = [match.start() for match in matches[1:]] + [len(self._text)]
        for match, end in zip(matches, ends, strict=False):
            if match[1] in self.found and match[1] not in ("COMMENT", "EOF"):
                raise source.error(source.line_of(match.start()), f"{match[1]} is given twice")
            self.found[match[1]] = match, end

    def line(self, key: str) -> int:
        if key not in self.found:
            raise self.source.error(self.source.last_line, f"the file has no {key}")
        return self.source.line_of(self.found[key][0].start())

    def value(self, key: str, choices: Sequence[str] = ()) -> str:
        line, value = self.line(key), self.found[key][0][2].strip().upper()
        if choices and value not in choices:
            raise self.source.error(line, str(unknown_name(key, value, choices)))
        return value

    def section(self, key: str) -> Rows:
        line, (match, end) = self.line(key), self.found[key]
        return read_rows(self.source, self._text[match.start(2) : end], line).filled


def read_tsplib(source: Source) -> Listing | PointSet:
    parts = _Parts(source)
    if not re.fullmatch(r"0*[1-9][0-9]{0,17}", size := parts.value("DIMENSION")):
        raise source.error(parts.line("DIMENSION"), f"{quoted(size)} is not a number of nodes")
    n, where = int(size), source.at(parts.line("DIMENSION"))
    check_size(n, where=where)
    if source.options.wants_points:
        kind = parts.value("EDGE_WEIGHT_TYPE") if "EDGE_WEIGHT_TYPE" in parts.found else ""
    else:
        kind = parts.value("EDGE_WEIGHT_TYPE", [*_UNROUNDED, "EXPLICIT", *FORMULAS])
    for key in ("FIXED_EDGES_SECTION", "EDGE_DATA_SECTION", "DEMAND_SECTION"):
        if key in parts.found:
            source.notes.append(f"{key} was not used")
    source.layout = kind
    if kind in _UNROUNDED or source.options.wants_points:
        return _points(parts, n, kind)
    check_size(n, n * (n - 1) // 2, where=where)
    return _explicit(parts, n) if kind == "EXPLICIT" else _computed(parts, n, kind)


def _nodes(parts: _Parts, n: int, kind: str) -> tuple[Rows, range, Floats]:
    """The rows, labels and coordinates of the nodes, in the order of their numbers."""
    rows = parts.section("NODE_COORD_SECTION")
    dimensions = FORMULAS[kind].dimensions if kind in FORMULAS else 2
    rows.require(1 + dimensions, f"a node's number and {dimensions} coordinates")
    rows.require_count(n, "node")
    first = int(rows.column(0).min() != 0)
    numbers = rows.vertices(0, n, first)
    order = np.argsort(numbers, kind="stable")
    rows, numbers = rows[order], numbers[order]
    if len(repeats := np.flatnonzero(np.diff(numbers) == 0)):
        raise rows.error(repeats[0] + 1, f"node {numbers[repeats[0]] + first} is listed twice")
    coordinates = np.column_stack([rows.column(1 + axis) for axis in range(dimensions)])
    if not (usable := np.isfinite(coordinates).all(axis=1)).all():
        raise rows.error(np.argmin(usable), "a coordinate is not finite")
    return rows, range(first, first + n), coordinates


def _points(parts: _Parts, n: int, kind: str) -> PointSet:
    source = parts.source
    rows, labels, coordinates = _nodes(parts, n, kind)
    if kind == "GEO":
        coordinates = degrees(coordinates)
        source.notes.append("GEO's coordinates were read as degrees and minutes, DDD.MM")
    if kind in _UNROUNDED and source.options.metric in (None, "euclidean"):
        source.notes.append(f"distances are not rounded as {kind} asks, as is usual for diversity")
    elif kind:
        source.notes.append(f"distances are {source.options.metric or 'euclidean'}, not {kind}")
    origin = Origin(("x", "y", "z"), lambda row: source.place(rows.lines[row]), source.notes)
    return PointSet(checked_points(coordinates, labels, source, origin))


def _computed(parts: _Parts, n: int, kind: str) -> Listing:
    rows, labels, points = _nodes(parts, n, kind)
    distances = FORMULAS[kind].distances
    weights = np.concatenate([distances(points[i], points[i + 1 :]) for i in range(n)])
    tails, heads = (ends.astype(np.int32) for ends in np.triu_indices(n, 1))
    return Listing(labels, tails, heads, weights, lambda pair: f"line {rows.lines[heads[pair]]}")


def _explicit(parts: _Parts, n: int) -> Listing:
    layout = parts.value("EDGE_WEIGHT_FORMAT", ["FULL_MATRIX", *_IS_UPPER])
    rows, source = parts.section("EDGE_WEIGHT_SECTION"), parts.source
    source.layout += f", {layout}"
    offset = int("DIAG" not in layout)
    count = n * n if layout == "FULL_MATRIX" else n * (n + 1) // 2 - offset * n
    if len(rows.values) != count:
        line = int(rows.lines[-1]) if len(rows) else parts.line("EDGE_WEIGHT_SECTION")
        cause = f"{layout} of {n:,} nodes has {count:,} numbers, but there are {len(rows.values):,}"
        raise source.error(line, cause)

    def place(entry: int) -> str:
        return f"line {rows.lines[np.searchsorted(rows.starts, entry, 'right') - 1]}"

    labels = range(1, n + 1)
    if layout == "FULL_MATRIX":
        return dense_listing(rows.values.reshape(n, n), labels, lambda i, j: place(i * n + j))
    ends = np.triu_indices(n, offset) if _IS_UPPER[layout] else np.tril_indices(n, -offset)
    return Listing(labels, ends[0].astype(np.int32), ends[1].astype(np.int32), rows.values, place)
