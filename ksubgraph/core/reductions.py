"""Turn an instance into a variant that a method handles, and its answers back."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import Unsupported
from ksubgraph.core.graph import Graph
from ksubgraph.core.instance import Instance

# `signed` is about edge weights: whoever handles vertex weights handles both their signs.
# `points` is about how weights are stored: any other method gets them as a `Graph`.
Variant = Literal["minimize", "at_most", "vertex_weights", "signed", "points"]

# Two of the reductions give every pair a weight; at this size that is 12 million edges.
MOST_COMPLETED_VERTICES = 5_000


@dataclass(frozen=True)
class Reduction:
    """`instance` stands for `original`: a subset's value there is `factor * value + offset`."""

    original: Instance
    instance: Instance
    factor: float = 1
    offset: float = 0

    def original_subset(self, vertices: Iterable[int]) -> list[int]:
        return sorted(int(vertex) for vertex in vertices if vertex < self.original.n)

    def original_value(self, value: float) -> float:
        return (value - self.offset) / self.factor

    def reduced_value(self, value: float) -> float:
        return self.factor * value + self.offset


def reduce_to(handles: Collection[Variant], instance: Instance) -> Reduction:
    """Apply only those reductions that a method with these abilities needs."""
    reduction = Reduction(instance, instance)
    if _variants(instance) <= set(handles):
        return reduction
    if not isinstance(instance.weights, Graph):
        reduction = Reduction(instance, Instance.of(instance.weights.as_graph(), instance.question))
    fold = instance.weights.has_vertex_weights and "vertex_weights" not in handles
    if instance.minimize and "minimize" not in handles:
        reduction = _negate(reduction)

    def must_shift() -> bool:
        return reduction.instance.graph.has_negative_edges and "signed" not in handles

    # Folding and shifting count on exactly k vertices.
    if instance.at_most and ("at_most" not in handles or fold or must_shift()):
        reduction = _fix_size(reduction)
    if fold:
        reduction = _fold_vertex_weights(reduction)
    if must_shift():
        reduction = _shift(reduction)
    return reduction


def _variants(instance: Instance) -> set[Variant]:
    weights, question = instance.weights, instance.question
    present: dict[Variant, bool] = {
        "minimize": question.minimize,
        "at_most": question.at_most,
        "vertex_weights": weights.has_vertex_weights,
        "signed": weights.has_negative_edges,
        "points": not isinstance(weights, Graph),
    }
    return {variant for variant, is_present in present.items() if is_present}


def _negate(reduction: Reduction) -> Reduction:
    graph = reduction.instance.graph
    negated = replace(graph, weights=-graph.weights, vertex_weights=0.0 - graph.vertex_weights)
    instance = replace(reduction.instance, graph=negated, minimize=False)
    return replace(reduction, instance=instance, factor=-1)


def _fix_size(reduction: Reduction) -> Reduction:
    """Add k isolated vertices to fill the subset with, unless more vertices never do harm."""
    instance = replace(reduction.instance, at_most=False)
    graph, k = instance.graph, instance.k
    if any((instance.sense * w < 0).any() for w in (graph.weights, graph.vertex_weights)):
        vertex_weights = np.concatenate([graph.vertex_weights, np.zeros(k)])
        padded = replace(
            graph, n=graph.n + k, vertex_weights=vertex_weights, labels=range(graph.n + k)
        )
        instance = replace(instance, graph=padded, padding=k)
    return replace(reduction, instance=instance)


def _fold_vertex_weights(reduction: Reduction) -> Reduction:
    """A chosen vertex lies in k - 1 pairs. Scaling by k - 1 keeps integers integral."""
    instance = reduction.instance
    if instance.k == 1:
        raise ValueError("a single vertex has no pair to fold its weight into")
    factor = max(instance.k - 1, 1)
    c = instance.vertex_weights
    matrix = factor * _all_pairs(instance.graph, "vertex weights") + c[:, None] + c
    graph = _from_matrix(matrix, np.zeros(instance.n), instance.graph)
    return replace(
        reduction, instance=replace(instance, graph=graph), factor=reduction.factor * factor
    )


def _shift(reduction: Reduction) -> Reduction:
    instance = reduction.instance
    lift = -float(instance.graph.weights.min())
    matrix = _all_pairs(instance.graph, "negative weights") + lift
    graph = _from_matrix(matrix, instance.vertex_weights, instance.graph)
    offset = lift * (instance.k * (instance.k - 1) // 2)
    return replace(reduction, instance=replace(instance, graph=graph), offset=offset)


def _all_pairs(graph: Graph, cause: str) -> Floats:
    if graph.n > MOST_COMPLETED_VERTICES:
        raise Unsupported(
            f"it takes {cause} only by giving every pair a weight, and {graph.n:,} vertices are "
            f"more than the {MOST_COMPLETED_VERTICES:,} allowed for that"
        )
    return graph.matrix()


def _from_matrix(matrix: Floats, vertex_weights: Floats, like: Graph) -> Graph:
    tails, heads = (ends.astype(np.int32) for ends in np.nonzero(np.triu(matrix, 1)))
    return Graph(like.n, tails, heads, matrix[tails, heads], vertex_weights, like.labels)
