"""From the rows of a table, wherever they are kept, to points."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.coordinates import Origin
from ksubgraph.core.errors import InputError
from ksubgraph.core.models import prefixed
from ksubgraph.core.phrases import quoted
from ksubgraph.core.points import Points
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import check_weights
from ksubgraph.formats.layout.columns import find_column
from ksubgraph.formats.points.decoding import read_coordinates
from ksubgraph.formats.points.doubts import ends_in_totals, note_misreadings
from ksubgraph.formats.points.roles import find_roles, listed
from ksubgraph.formats.points.rows import PointRows
from ksubgraph.formats.text.source import Source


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
    if roles.counter is not None and _fault(rows.labels(roles.counter), rows):
        # It counted up only in the first rows, as one axis of a lattice does.
        roles = find_roles(heading, source, is_array=is_array, has_counter=False)
    coordinates, names = read_coordinates(rows, roles.coordinates, source)
    note_misreadings(coordinates, names, source)
    parts = [f"coordinates {listed(heading, roles.coordinates)}"]
    used = {*roles.coordinates, roles.weight}
    if options.label is not None or labels is None:
        label, labels = _labels(rows, roles.labels, source)
        parts += [] if label is None else [f"labels {heading.shown(label)}"]
        used.add(label)
    labels = range(first, first + len(coordinates)) if labels is None else labels
    if not is_array and ends_in_totals(coordinates, labels[-1], source):
        coordinates, labels = coordinates[:-1], labels[:-1]
    weights = None
    if roles.weight is not None:
        weights = rows.numbers([roles.weight])[: len(labels), 0].astype(np.float64)
        shown = heading.shown(roles.weight)
        check_weights(weights, lambda row: f"{source.name}, {rows.place(row)}, {shown}")
        parts.append(f"vertex weights {shown}")
    if roles.group is not None:
        used.add(roles.group)
        parts.append(f"groups {heading.shown(roles.group)}")
    if unused := [i for i in range(len(heading.columns)) if i not in used]:
        parts.append(f"left out {listed(heading, unused)}")
        if not options.columns and options.metric != "haversine":
            advice = f"{options.spell('columns')} names the coordinates"
            source.notes.append(f"not taken for coordinates: {listed(heading, unused)}; {advice}")
    source.layout = "; ".join(parts) + "; standardized" * bool(options.standardize)

    def cells(name: str) -> Sequence[Any]:
        return rows.cells(find_column(name, heading.names, source.name))[: len(coordinates)]

    origin = Origin(names, rows.place, source.notes, rows.take, cells)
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
