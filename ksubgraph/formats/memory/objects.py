"""From a Python object to a graph and the notes on it: what `Instance`'s constructors call."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import Graph
from ksubgraph.core.points import Points
from ksubgraph.formats.building.listing import Listing, assemble
from ksubgraph.formats.memory.frames import named_columns
from ksubgraph.formats.memory.matrices import matrix_listing
from ksubgraph.formats.memory.networks import networkx_listing
from ksubgraph.formats.memory.tables import table_listing
from ksubgraph.formats.memory.values import is_a
from ksubgraph.formats.options import ReadOptions, refuse_point_options
from ksubgraph.formats.points.in_memory import table_points
from ksubgraph.formats.text.source import Source

Noted = tuple[Graph | Points, list[str]]


def from_networkx(
    graph: Any, weight: str | None, vertex_weight: str | None, options: ReadOptions
) -> Noted:
    source = Source("the graph", "", options=options)
    return _built(networkx_listing(graph, weight, vertex_weight, source.notes), source)


def from_matrix(
    matrix: Any, labels: Sequence[Hashable] | None, vertex_weights: Any, options: ReadOptions
) -> Noted:
    source = Source("the matrix", "", options=options)
    return _built(matrix_listing(matrix, labels, source.name, source.notes, vertex_weights), source)


def from_table(data: Any, options: ReadOptions) -> Noted:
    is_frame = is_a(data, "pandas", "DataFrame") or is_a(data, "pandas", "Series")
    source = Source("the frame" if is_frame else "the array", "", options=options)
    return _table(data, source)


def from_pandas(
    frame: Any, ends: tuple[Hashable | None, Hashable | None], options: ReadOptions
) -> Noted:
    source = Source("the frame", "", options=options, unit=None)
    columns = named_columns(frame, ends, source)
    source.options = replace(options, format=options.format or "csv", columns=columns)
    return _table(frame, source)


def _table(data: Any, source: Source) -> Noted:
    options = source.options
    if options.sheet is not None:
        raise InputError(f"{source.name} has nothing that {options.spell('sheet')} could name")
    if options.wants_points:
        if options.format not in (None, "points"):
            raise InputError(f"{source.name} cannot be both points and {options.format}")
        return table_points(data, source).points, source.notes
    refuse_point_options(options, source.name, ["vertex_weight", "label", "standardize"])
    return _built(table_listing(data, source), source)


def _built(listing: Listing, source: Source) -> Noted:
    return assemble(listing, source.name, source.options, source.notes)[0], source.notes
