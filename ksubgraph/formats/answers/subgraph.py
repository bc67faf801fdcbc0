"""The subgraph on a subset, as GraphML. Read back, it has the subset's value."""

import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from ksubgraph.core.errors import InputError
from ksubgraph.core.weights import Weights
from ksubgraph.formats.answers.members import LABEL, distinct, member_table
from ksubgraph.formats.writing import store

# The document is built in memory, at about a kilobyte an edge.
MOST_EDGES = 1_000_000
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_subgraph(weights: Weights, subset: Sequence[int], path: Path) -> None:
    graph = _subgraph(weights, subset, path) if len(subset) else nx.Graph()
    nx.write_graphml_xml(graph, document := io.BytesIO())
    store(iter([document.getvalue().decode()]), path)


def _subgraph(weights: Weights, subset: Sequence[int], path: Path) -> Any:
    part = weights.induced(np.array(sorted(subset)))
    if part.edge_count > MOST_EDGES:
        raise InputError(f"{path}: {part.edge_count:,} edges are too many to save; save a .csv")
    table = member_table(weights, subset, {})
    nodes = distinct(map(_text, table.pop(LABEL)))
    # Readers take `weight` for the vertex's own.
    names = distinct(map(_text, table.columns), ["weight"])
    columns = {name: _attributes(table[old]) for name, old in zip(names, table, strict=True)}
    if part.has_vertex_weights:
        columns["weight"] = part.vertex_weights.tolist()
    graph: Any = nx.Graph()
    for place, node in enumerate(nodes):
        cells = {name: column[place] for name, column in columns.items()}
        graph.add_nodes_from([(node, {n: cell for n, cell in cells.items() if cell is not None})])
    graph.add_weighted_edges_from((nodes[i], nodes[j], w) for i, j, w in part.as_graph().edges())
    return graph


def _attributes(column: pd.Series) -> list[Any]:
    """An attribute has one type, so only a column of numbers is not text."""
    convert: Any = (lambda cell: cell) if column.dtype.kind in "biuf" else _text
    cells = zip(column.tolist(), column.isna(), strict=True)
    return [None if is_missing else convert(cell) for cell, is_missing in cells]


def _text(value: Any) -> str:
    text = str(value.tolist() if hasattr(value, "tolist") else value)
    return _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text)
