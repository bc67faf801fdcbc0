"""A subset as a table: each vertex with what it adds to the value, and a point with its columns."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ksubgraph.core.graph import Graph
from ksubgraph.core.magnitudes import EXACT_INTEGERS
from ksubgraph.core.points import Points
from ksubgraph.core.weights import Weights

LABEL, ADDS = "vertex", "adds"


def member_table(weights: Weights, subset: Sequence[int], first: Mapping[str, Any]) -> pd.DataFrame:
    """In the input's order, after the columns `first`. `adds` is lost if the vertex leaves."""
    members = sorted(subset)
    labels = pd.Series([weights.labels[vertex] for vertex in members], dtype=object)
    table = pd.DataFrame({**first, LABEL: labels, ADDS: _additions(weights, members)})
    if not isinstance(weights, Points):
        return table
    rows = weights.table_rows(members).reset_index(drop=True)
    return pd.concat([table, rows.set_axis(distinct(rows.columns, table.columns), axis=1)], axis=1)


def distinct(names: Iterable[object], taken: Iterable[str] = ()) -> list[str]:
    """The names as text, with `_2` or the like after any that is taken."""
    seen, found = set(taken), []
    for name in map(str, names):
        free, count = name, 1
        while free in seen:
            free = f"{name}_{(count := count + 1)}"
        seen.add(free)
        found.append(free)
    return found


def _additions(weights: Weights, members: list[int]) -> np.ndarray:
    if not members:
        return np.zeros(0)
    part = weights.induced(np.array(members))
    if isinstance(part, Graph):
        pairs = part.adjacency @ np.ones(part.n)
    else:
        pairs = np.array([part.row(vertex).sum() for vertex in range(part.n)])
    sums = part.vertex_weights + pairs
    is_whole = weights.granularity and np.abs(sums).max() < EXACT_INTEGERS
    return np.asarray(sums, np.int64 if is_whole else float)
