"""From the rows of a table, wherever they are kept, to points."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.coordinates import Origin
from ksubgraph.core.errors import InputError
from ksubgraph.core.models import prefixed
from ksubgraph.core.phrases import quoted
from ksubgraph.core.points import Points
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import check_weights
from ksubgraph.formats.layout.heading import Heading
from ksubgraph.formats.points.roles import FLAGS, find_roles, holds_bits, holds_flags, listed
from ksubgraph.formats.text.numerals import is_missing
from ksubgraph.formats.text.source import Source


class PointRows(Protocol):
    """A table with a point in each row. Rows and columns count from 0."""

    @property
    def heading(self) -> Heading: ...

    def numbers(self, columns: list[int]) -> np.ndarray:
        """A row for each point, with NaN for a missing cell."""

    def cells(self, column: int) -> Sequence[Any]:
        """A column as the table has it. A missing cell is an empty text."""

    def labels(self, column: int) -> Sequence[Hashable]:
        """The same, with whole numbers as such."""

    def place(self, row: int) -> str:
        """Where a row stands, for a message."""

    def take(self, rows: list[int]) -> Any:
        """A DataFrame of these rows, with every column."""


class PointSet(NamedTuple):
    """What a reader found."""

    points: Points
    k: int | None = None


def build_points(
    rows: PointRows,
    source: Source,
    *,
    first: int = 1,
    labels: Sequence[Hashable] | None = None,
    is_array: bool = False,
) -> PointSet:
    """Without `labels`, or a column that names them, the points count from `first`."""
    heading, options = rows.heading, source.options
    roles = find_roles(heading, source, is_array=is_array)
    coordinates, names = _coordinates(rows, roles.coordinates, source)
    parts = [f"coordinates {listed(heading, roles.coordinates)}"]
    used = {*roles.coordinates, roles.weight}
    if options.label is not None or labels is None:
        label, labels = _labels(rows, roles.labels, source)
        parts += [] if label is None else [f"labels {heading.shown(label)}"]
        used.add(label)
    weights = None
    if roles.weight is not None:
        weights = rows.numbers([roles.weight])[:, 0].astype(np.float64)
        shown = heading.shown(roles.weight)
        check_weights(weights, lambda row: f"{source.name}, {rows.place(row)}, {shown}")
        parts.append(f"vertex weights {shown}")
    if unused := [i for i in range(len(heading.columns)) if i not in used]:
        parts.append(f"left out {listed(heading, unused)}")
        if not options.columns:
            advice = f"{options.spell('columns')} names the coordinates"
            source.notes.append(f"not taken for coordinates: {listed(heading, unused)}; {advice}")
    source.layout = "; ".join(parts) + "; standardized" * bool(options.standardize)
    labels = range(first, first + len(coordinates)) if labels is None else labels
    origin = Origin(names, rows.place, source.notes, rows.take)
    return PointSet(checked_points(coordinates, labels, source, origin, weights))


def checked_points(
    coordinates: np.ndarray,
    labels: Sequence[Hashable],
    source: Source,
    origin: Origin,
    weights: Floats | None = None,
) -> Points:
    options = source.options
    check_size(len(coordinates), where=source.name)
    if options.weight or options.duplicates:
        option = options.spell("weight" if options.weight else "duplicates")
        own = options.spell("vertex_weight")
        advice = f". A point's own weight is {own}" if options.weight else ""
        raise InputError(f"{source.name}: {option} is for edges, and these are points{advice}")
    with prefixed(source.name):
        return Points(
            coordinates,
            options.metric or "euclidean",
            labels=labels,
            weights=weights,
            standardize=bool(options.standardize),
            origin=origin,
        )


def _coordinates(
    rows: PointRows, places: list[int], source: Source
) -> tuple[np.ndarray, list[Hashable]]:
    """The coordinates, and for each what messages call its column."""
    columns, metric = rows.heading.columns, source.options.metric
    decoded: dict[int, np.ndarray] = {}
    for place in places:
        if metric in ("hamming", "tanimoto") and holds_bits(columns[place]):
            decoded[place] = _bits(rows, place, source)
        elif metric == "hamming" and len(columns[place].numbers) < _filled(columns[place].cells):
            decoded[place] = _categories(rows.cells(place))
        elif holds_flags(columns[place]):
            flags = [FLAGS.get(str(cell).lower(), np.nan) for cell in rows.cells(place)]
            decoded[place] = np.array(flags, np.float32)[:, None]
    names: list[Hashable] = [columns[place].name or place + 1 for place in places]
    if not decoded:
        return rows.numbers(places), names
    if plain := [place for place in places if place not in decoded]:
        decoded |= zip(plain, rows.numbers(plain).T[:, :, None], strict=True)
    blocks = [decoded[place] for place in places]
    widths = (block.shape[1] for block in blocks)
    return np.hstack(blocks), [n for n, w in zip(names, widths, strict=True) for _ in range(w)]


def _filled(cells: Sequence[str]) -> int:
    return sum(not is_missing(cell) for cell in cells)


def _categories(cells: Sequence[Any]) -> np.ndarray:
    """Each different cell gets a number, in the order in which they first appear."""
    codes: dict[Any, float] = {"": np.nan}
    return np.array([codes.setdefault(cell, len(codes)) for cell in cells])[:, None]


def _bits(rows: PointRows, column: int, source: Source) -> np.ndarray:
    cells = list(map(str, rows.cells(column)))
    length = len(cells[0])
    for row, cell in enumerate(cells):
        if len(cell) != length or not cell or cell.strip("01"):
            where = f"{source.name}, {rows.place(row)}, {rows.heading.shown(column)}"
            raise InputError(f"{where}: expected {length} digits 0 or 1, not {quoted(cell)}")
    source.notes.append(f"each cell of {rows.heading.shown(column)} was read as {length} bits")
    return np.frombuffer("".join(cells).encode(), np.uint8).reshape(-1, length) - ord("0")


def _labels(
    rows: PointRows, candidates: list[int], source: Source
) -> tuple[int | None, Sequence[Hashable] | None]:
    """The first of these columns that tells the points apart, and its cells."""
    for column in candidates:
        labels, shown = rows.labels(column), rows.heading.shown(column)
        if (fault := _fault(labels, rows)) is None:
            return column, labels
        if source.options.label is not None:
            raise InputError(f"{source.name}: {shown} cannot name the points: {fault}")
        source.notes.append(f"{shown} does not name the points, since {fault}")
    return None, None


def _fault(labels: Sequence[Hashable], rows: PointRows) -> str | None:
    if isinstance(labels, range) or len(set(labels) - {""}) == len(labels):
        return None
    seen: dict[Hashable, int] = {}
    for row, label in enumerate(labels):
        if label == "":
            return f"it is empty in {rows.place(row)}"
        if (earlier := seen.setdefault(label, row)) != row:
            return f"{rows.place(earlier)} and {rows.place(row)} both have {quoted(label)}"
    return None
