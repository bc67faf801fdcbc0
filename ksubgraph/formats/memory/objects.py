"""Graphs from networkx graphs and from matrices, under the same rules as files."""

import sys
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.graph import Graph
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building.labels import numeric_order, renumbered
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing, assemble, check_weights
from ksubgraph.formats.options import ReadOptions
from ksubgraph.formats.readers.matrix import dense_listing


def is_a(thing: object, module: str, name: str) -> bool:
    """`isinstance`, without importing a library that the caller cannot have used."""
    return module in sys.modules and isinstance(thing, getattr(sys.modules[module], name))


def built(listing: Listing, name: str, options: ReadOptions, notes: list[str]) -> Graph:
    return assemble(listing, name, options, notes)[0]


def plain(labels: Any) -> list[Hashable]:
    """numpy's scalars as Python's, which equal them and which JSON can hold."""
    kinds = (np.number, np.str_, np.bool_)
    return [label.item() if isinstance(label, kinds) else label for label in labels]


def floats(values: Any, place: Callable[[int], str]) -> Floats:
    """A flat array of weights. `place` names one that is no real number."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values.astype(np.float64, copy=False)
    weights = np.empty(len(values))
    for index, value in enumerate(values):
        try:
            if isinstance(value, np.complexfloating | np.datetime64 | np.timedelta64):
                raise TypeError
            weights[index] = float(value)
        except (TypeError, ValueError, OverflowError):
            shown = quoted(plain([value])[0])
            raise InputError(f"{place(index)}: the weight {shown} is not a real number") from None
    return weights


def from_networkx(
    graph: Any,
    weight: str | None,
    vertex_weight: str | None,
    options: ReadOptions,
    notes: list[str],
) -> Graph:
    if not is_a(graph, "networkx", "Graph"):
        raise InputError(f"expected a networkx graph, not a {type(graph).__name__}")
    nodes, edges = plain(graph), list(graph.edges(data=True))
    numbers = {node: number for number, node in enumerate(graph)}

    def place(entry: int) -> str:
        return f"edge {edges[entry][:2]!r}"

    weights = _attribute([edge[2] for edge in edges], weight, "edge", 1, notes)
    listing = Listing(
        nodes,
        np.array([numbers[edge[0]] for edge in edges], np.int32),
        np.array([numbers[edge[1]] for edge in edges], np.int32),
        floats(weights, lambda entry: f"the graph, {place(entry)}"),
        place,
        vertex_weights=_vertex_weights(
            _attribute(list(graph.nodes.values()), vertex_weight, "node", 0, notes), nodes
        ),
        directed=graph.is_directed(),
    )
    return built(renumbered(listing, numeric_order(nodes)), "the graph", options, notes)


def _attribute(
    items: list[dict[Any, Any]], name: str | None, noun: str, default: int, notes: list[str]
) -> list[Any]:
    missing = sum(name not in data for data in items)
    if name is not None and 0 < missing < len(items):
        notes.append(f"{counted(missing, noun)} without {quoted(name)} got weight {default}")
    elif name is not None and missing:
        if name != "weight":
            present = sorted({str(key) for data in items for key in data})
            raise unknown_name(f"{noun} attribute", str(name), present)
        numeric = [key for key, value in items[0].items() if isinstance(value, Real)]
        if numeric and noun == "edge":
            notes.append(f"every edge has weight 1; pass weight={quoted(numeric[0])} to use that")
    return [data.get(name, default) for data in items]


def _vertex_weights(values: Any, labels: Sequence[Hashable]) -> Floats | None:
    if values is None:
        return None

    def place(vertex: int) -> str:
        return f"vertex {quoted(labels[vertex])}"

    if isinstance(values, dict) or is_a(values, "pandas", "Series"):
        if absent := [label for label in labels if label not in values]:
            raise InputError(f"vertex_weights has no weight for {quoted(absent[0])}")
        values = [values[label] for label in labels]
    if not hasattr(values, "__len__") or len(values) != len(labels):
        raise InputError(f"vertex_weights must hold a number for each of {len(labels)} vertices")
    weights = floats(values, place)
    check_weights(weights, place)
    return weights


def from_matrix(
    matrix: Any,
    labels: Sequence[Hashable] | None,
    vertex_weights: Any,
    options: ReadOptions,
    notes: list[str],
) -> Graph:
    if is_a(matrix, "pandas", "DataFrame"):
        own, matrix = _aligned(matrix)
        labels = own if labels is None else labels
    is_sparse = "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(matrix)
    if not is_sparse:
        try:
            matrix = np.asarray(np.ma.filled(matrix, 0))
        except ValueError:
            raise InputError("the rows of the matrix have different lengths") from None
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix must be square, but its shape is {matrix.shape}")
    n = matrix.shape[0]
    check_size(n, where="the matrix")
    names = range(n) if labels is None else plain(labels)
    if len(names) != n or (labels is not None and len(set(names)) != n):
        raise InputError(f"the matrix needs {n} distinct labels, but has {len(set(names))}")

    if is_sparse:
        listing = _sparse_listing(matrix, names)
    else:
        values = floats(matrix.ravel(), lambda i: f"the matrix, entry {list(divmod(i, n))}")
        listing = dense_listing(values.reshape(n, n), names, lambda i, j: f"entry [{i}, {j}]")
    listing = replace(listing, vertex_weights=_vertex_weights(vertex_weights, names))
    order = None if labels is None else numeric_order(names)
    return built(renumbered(listing, order), "the matrix", options, notes)


def _aligned(frame: Any) -> tuple[list[Hashable], Any]:
    """A square frame's labels, and its values with the columns in the order of the rows."""
    rows, names = frame.index.tolist(), frame.columns.tolist()
    if len(rows) != len(names) or rows == names:
        return names, frame.to_numpy()
    if set(rows) == set(names):
        return rows, frame[rows].to_numpy()
    if [str(row) for row in rows] == names or names == list(range(len(names))):
        return rows, frame.to_numpy()
    if rows == list(range(len(rows))):
        return names, frame.to_numpy()
    raise InputError("the rows and the columns of the matrix have different labels")


def _sparse_listing(matrix: Any, names: Sequence[Hashable]) -> Listing:
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()  # scipy defines a repeated entry as the sum

    def place(entry: int) -> str:
        return f"entry [{entries.row[entry]}, {entries.col[entry]}]"

    weights = floats(entries.data, lambda entry: f"the matrix, {place(entry)}")
    return Listing(
        names, entries.row, entries.col, weights, place, two_sided=True, absent_is_zero=True
    )
