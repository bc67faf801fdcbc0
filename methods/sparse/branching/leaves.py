"""The nodes of the tree, and the fewest of them that prove its bound."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from methods.runtime.proving import ProofWriter

LEAVES_PER_RECORD = 10_000


class Node(NamedTuple):
    """Nodes sort with the largest bound first."""

    negated_bound: float
    path: tuple[int, ...]
    level: float
    vertex: int


def leaf_records(visited: list[Node], bound: float, proof: ProofWriter) -> Iterator[bytes]:
    """The leaves depth first. Paths may be thousands of steps long, so each gives only its end."""
    leaves = _leaves(visited, bound)
    while some := list(islice(leaves, LEAVES_PER_RECORD)):
        yield proof.encode(
            "leaves",
            lengths=np.array([len(dropped) for dropped, _ in some], np.int32),
            dropped=np.array([vertex for dropped, _ in some for vertex in dropped], np.int32),
            levels=np.array([level for _, level in some]),
        )


def _leaves(visited: list[Node], bound: float) -> Iterator[tuple[list[int], float]]:
    """Each highest node within the bound: the vertices newly dropped on the way, and its level.

    The child that drops a vertex comes first, and implies the sibling that chooses it.
    """
    nodes = {node.path: node for node in visited}
    stack: list[tuple[int, ...]] = [()]
    while stack:
        node, dropped = nodes[stack.pop()], []
        while -node.negated_bound > bound:
            stack.append((*node.path, node.vertex + 1))
            dropped.append(node.vertex)
            node = nodes[(*node.path, -node.vertex - 1)]
        yield dropped, node.level
