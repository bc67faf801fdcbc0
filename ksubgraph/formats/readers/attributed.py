"""From the networkx graph of a GML or GraphML file, all of whose attributes are still text."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.phrases import counted
from ksubgraph.formats.building import labels
from ksubgraph.formats.building.listing import Listing, by_line, check_weights
from ksubgraph.formats.layout import columns
from ksubgraph.formats.text.cells import SAMPLE_ROWS
from ksubgraph.formats.text.numerals import parse_numbers
from ksubgraph.formats.text.source import Source

# networkx keeps no positions, so the readers add this attribute to each vertex and edge.
LINE = "ksubgraph_line"

Attributes = dict[str, Any]


def attributed_listing(source: Source, graph: Any, *, directed: bool) -> Listing:
    ids = [str(node) for node in graph]
    vertices = [graph.graph.get("node_default", {}) | data for data in graph.nodes.values()]
    numbers = {node: number for number, node in enumerate(graph)}
    defaults = graph.graph.get("edge_default", {})
    edges = sorted(graph.edges(data=True), key=lambda edge: int(edge[2][LINE]))
    attributes = [defaults | data if defaults else data for _, _, data in edges]

    weight = _weight_attribute(source, attributes)
    vertex_weight = next((n for data in vertices for n in data if n.lower() == "weight"), None)
    names = _names(source, ids, vertices)
    listing = Listing(
        labels.typed(names, source.notes),
        np.array([numbers[edge[0]] for edge in edges], np.int32),
        np.array([numbers[edge[1]] for edge in edges], np.int32),
        _weights(source, attributes, weight, "edge", 1) if weight else np.ones(len(edges)),
        by_line(np.array([int(data[LINE]) for data in attributes])),
        vertex_weights=(
            _weights(source, vertices, vertex_weight, "node", 0) if vertex_weight else None
        ),
        directed=directed,
    )
    order = labels.numeric_order(listing.labels) or labels.natural_order(ids)
    return labels.renumbered(listing, order)


def _names(source: Source, ids: list[str], vertices: Sequence[Attributes]) -> list[str]:
    """The labels, or igraph's names, where they tell the vertices apart, and else the ids."""
    for wanted in ("label", "name"):
        key = next((n for data in vertices for n in data if n.lower() == wanted), None)
        if key is not None:
            given = (str(data.get(key) or "").strip() for data in vertices)
            names = [name or own for name, own in zip(given, ids, strict=True)]
            if labels.are_distinct(names, source.notes):
                return names
    return ids


def _weight_attribute(source: Source, edges: Sequence[Attributes]) -> str | None:
    samples: dict[str, list[str]] = {}
    for data in edges:
        for name, value in data.items():
            if name != LINE and len(cells := samples.setdefault(name, [])) < SAMPLE_ROWS:
                cells.append(value.strip() if isinstance(value, str) else "")
    if source.options.weight is not None and edges:
        columns.named_weight(source.options.weight, list(samples), "edge attribute", source.name)
        return source.options.weight
    if not samples:
        return None
    chosen = columns.find_weight(
        list(samples.items()),
        source.at(edges[0][LINE]),
        columns.CHOOSE_WEIGHT,
        source.notes,
    )
    return None if chosen is None else list(samples)[chosen]


def _weights(
    source: Source, items: Sequence[Attributes], name: str, noun: str, default: int
) -> Floats:
    def place(index: int) -> str:
        return source.at(items[index][LINE])

    if missing := sum(name not in data for data in items):
        source.notes.append(f"{counted(missing, noun)} without a weight got {default}")
    cells = (str(data.get(name, default)).strip().replace("\n", " ") for data in items)
    weights = parse_numbers("\n".join(cells), place, cells=True)
    check_weights(weights, place)
    return weights
