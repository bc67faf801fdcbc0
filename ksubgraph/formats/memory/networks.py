"""networkx graphs, under the same rules as files."""

from numbers import Real
from typing import Any

import numpy as np

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building.labels import numeric_order, renumbered
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.memory.values import floats, is_a, plain, vertex_floats


def networkx_listing(
    graph: Any, weight: str | None, vertex_weight: str | None, notes: list[str]
) -> Listing:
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
        floats(weights, lambda entry: f"the graph, {place(entry)}", notes),
        place,
        vertex_weights=vertex_floats(
            _attribute(list(graph.nodes.values()), vertex_weight, "node", 0, notes), nodes, notes
        ),
        directed=graph.is_directed(),
    )
    return renumbered(listing, numeric_order(nodes))


def _attribute(
    items: list[dict[Any, Any]], name: str | None, noun: str, default: int, notes: list[str]
) -> list[Any]:
    missing = sum(name not in data for data in items)
    if name is not None and 0 < missing < len(items):
        notes.append(f"{counted(missing, noun)} without {quoted(name)} got weight {default}")
    elif name is not None and missing:
        if name not in ("weight", "none"):
            present = sorted({str(key) for data in items for key in data})
            raise unknown_name(f"{noun} attribute", str(name), present)
        numeric = [key for key, value in items[0].items() if isinstance(value, Real)]
        if numeric and noun == "edge" and name == "weight":
            notes.append(f"every edge has weight 1; pass weight={quoted(numeric[0])} to use that")
    return [data.get(name, default) for data in items]
