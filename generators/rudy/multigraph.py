"""rudy's graphs, which may have loops and parallel edges, and whose edges have an order."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ksubgraph.core.arrays import Integers
from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import Graph

# Lines formatted at a time: more save little time, and take memory.
_LINES = 2**16


@dataclass(frozen=True, eq=False)
class Multigraph:
    """Edges stand in listing order: by their lower end, the tail, and newest first within it.

    That is the order of the output, and the order in which `-random` draws.
    """

    n: int
    tails: Integers
    heads: Integers
    weights: Integers

    @classmethod
    def adding(
        cls, n: int, first: ArrayLike, second: ArrayLike, weights: ArrayLike = 1
    ) -> Multigraph:
        """The graph that results from adding these edges, first to last."""
        ends = np.asarray(first, np.int64), np.asarray(second, np.int64)
        tails, heads = np.minimum(*ends)[::-1], np.maximum(*ends)[::-1]
        values = np.broadcast_to(np.asarray(weights, np.int64), tails.shape)[::-1]
        order = np.argsort(tails, kind="stable")
        return cls(n, tails[order], heads[order], values[order])

    def __len__(self) -> int:
        return len(self.tails)

    def text(self) -> Iterator[str]:
        """The output, in pieces. Loops count in the header, but get no line."""
        yield f"{self.n} {len(self)} \n"
        listed = self.tails != self.heads
        yield from edge_lines(self.tails[listed], self.heads[listed], self.weights[listed], "%d")

    def graph(self) -> Graph:
        return simple_graph(self.n, self.tails, self.heads, self.weights)


def edge_lines(
    tails: Integers, heads: Integers, weights: np.ndarray, weight_format: str
) -> Iterator[str]:
    for start in range(0, len(tails), _LINES):
        part = slice(start, start + _LINES)
        rows = np.column_stack([tails[part] + 1, heads[part] + 1, weights[part]])
        yield f"%d %d {weight_format}\n" * len(rows) % tuple(rows.ravel().tolist())


def simple_graph(n: int, first: Integers, second: Integers, weights: np.ndarray) -> Graph:
    """The graph that the output stands for: no loops, a repeated edge once, labels from 1."""
    kept = first != second
    pairs = (np.minimum(first, second) * n + np.maximum(first, second))[kept]
    order = np.argsort(pairs, kind="stable")
    pairs, weights = pairs[order], weights[kept][order]
    fresh = np.diff(pairs, prepend=-1) != 0
    conflicts = np.flatnonzero(~fresh[1:] & (weights[1:] != weights[:-1]))
    if len(conflicts):
        at = conflicts[0]
        raise InputError(
            f"vertices {pairs[at] // n + 1} and {pairs[at] % n + 1} are joined twice, with weights "
            f"{weights[at]:g} and {weights[at + 1]:g}: write the graph to a file with the rudy "
            "command, and read that with --duplicates"
        )
    tails, heads = np.divmod(pairs[fresh], n)
    return Graph.from_edges(n, tails, heads, weights[fresh], labels=range(1, n + 1))
