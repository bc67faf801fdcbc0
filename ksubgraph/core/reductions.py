"""Turn an instance into a variant that a method handles, and its answers back.

`reduce_to` stacks the steps. Each makes a new instance from the last, and says by `Reduction.then`
how its values and subsets map back.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import Unsupported
from ksubgraph.core.forbidding import Forbidding, forbidding, with_pairs_at
from ksubgraph.core.graph import Graph
from ksubgraph.core.instance import Instance
from ksubgraph.core.restriction import restrict
from ksubgraph.core.taming import floor_for, raised

# `signed` is about edge weights: whoever handles vertex weights handles both their signs.
# `points` is about how weights are stored: any other method gets them as a `Graph`.
# No method sees a required or forbidden vertex, and there is no reduction for `groups`.
Variant = Literal["minimize", "at_most", "vertex_weights", "signed", "points", "apart", "groups"]
Renumbering = Callable[[list[int]], list[int]]

# Two of the reductions give every pair a weight; at this size that is 12 million edges.
MOST_COMPLETED_VERTICES = 5_000


@dataclass(frozen=True)
class Reduction:
    """`instance` stands for `original`: a subset's value there is `factor * value + offset`.

    That holds to within `error`, in the original's units. If weights were tamed, to `floor` times
    the sense, a subset that holds one of them looks better than it is, but still not best.
    If pairs are kept `apart` by a weight, `instance` allows subsets that `original` does not. Its
    values are then the original's, times the sense. So it does if it is `relaxed`: it then lacks a
    constraint, and only its bounds carry over.
    """

    original: Instance
    instance: Instance
    factor: float = 1
    offset: float = 0
    error: float = 0
    floor: float = -math.inf
    apart: Forbidding | None = None
    relaxed: bool = False
    ways_back: tuple[Renumbering, ...] = ()

    def then(
        self,
        instance: Instance,
        *,
        factor: float = 1,
        offset: float = 0,
        error: float = 0,
        back: Renumbering | None = None,
    ) -> Reduction:
        """One more step. Its arguments relate `instance` to the last one, not to the original."""
        return replace(
            self,
            instance=instance,
            factor=factor * self.factor,
            offset=factor * self.offset + offset,
            error=self.error + error / abs(self.factor),
            ways_back=(back, *self.ways_back) if back else self.ways_back,
        )

    def original_subset(self, vertices: Iterable[int]) -> list[int]:
        subset = [int(vertex) for vertex in vertices]
        for back in self.ways_back:
            subset = back(subset)
        return sorted(subset)

    def original_value(self, value: float) -> float:
        return (value - self.offset) / self.factor

    def reduced_value(self, value: float) -> float:
        return self.factor * value + self.offset


def restricted(instance: Instance) -> Reduction:
    """The first step for every method: without the vertices that are required or ruled out.

    Raises `Infeasible` for a clash that counting shows.
    """
    reduction = Reduction(instance, instance)
    if not instance.question.constrained:
        return reduction
    part, kept, constant, error = restrict(instance)
    required = instance.question.require
    # The checker's margins grow with k and with the part's bound, which the constant may cancel.
    error *= 2 + part.k
    return reduction.then(
        part, offset=-constant, error=error, back=lambda subset: [*required, *kept[subset].tolist()]
    )


def reduce_to(
    handles: Collection[Variant],
    start: Instance | Reduction,
    check_time: Callable[[], None] = lambda: None,
    known: float | None = None,
) -> Reduction:
    """Apply only those reductions that a method with these abilities needs, and tame the weights.

    Given the `known` value of a subset, they are tamed as far as it allows, whether wild or not.
    `start` is the instance, or what `restricted` has made of it.
    """
    reduction = restricted(start) if isinstance(start, Instance) else start
    instance = reduction.instance

    def unhandled() -> set[Variant]:
        return _variants(reduction.instance) - set(handles)

    def apply(step: Callable[[Reduction], Reduction]) -> None:
        nonlocal reduction
        if reduction.instance is not instance:  # a method that needs no step gets its turn
            check_time()
        reduction = step(reduction)

    if "groups" in unhandled():
        raise Unsupported("it cannot keep to the quotas of groups; memetic and mip1 can")
    if "points" in _variants(instance):
        if not unhandled():
            return reduction
        apply(_list_pairs)
    if "minimize" in unhandled():
        apply(_negate)
    if "apart" in unhandled():
        apply(_weigh_apart)
    apply(partial(_tame, known=known, check_time=check_time))
    # Folding and shifting count on exactly k vertices.
    if reduction.instance.question.at_most and unhandled():
        apply(_fix_size)
    if "vertex_weights" in unhandled():
        apply(_fold_vertex_weights)
    if "signed" in unhandled():
        apply(_shift)
    return reduction


def _variants(instance: Instance) -> set[Variant]:
    weights, question = instance.weights, instance.question
    present: dict[Variant, bool] = {
        "minimize": question.minimize,
        "at_most": question.at_most,
        "vertex_weights": weights.has_vertex_weights,
        "signed": weights.has_negative_edges,
        "points": not isinstance(weights, Graph),
        "apart": bool(question.apart),
        "groups": bool(question.groups),
    }
    return {variant for variant, is_present in present.items() if is_present}


def _list_pairs(reduction: Reduction) -> Reduction:
    return reduction.then(_on(reduction.instance.weights.as_graph(), reduction.instance))


def _negate(reduction: Reduction) -> Reduction:
    instance = reduction.instance
    question = replace(instance.question, minimize=False)
    negated = Instance.of(instance.graph.signed(-1), question, instance.padding)
    return reduction.then(negated, factor=-1)


def _weigh_apart(reduction: Reduction) -> Reduction:
    instance, question = reduction.instance, reduction.instance.question
    graph = instance.graph.signed(instance.sense)
    constant = -instance.sense * reduction.offset
    apart = forbidding(graph, question, constant)
    graph = with_pairs_at(graph, question, apart.weight).signed(instance.sense)
    weighed = Instance.of(graph, replace(question, apart=()), instance.padding)
    return replace(reduction.then(weighed), apart=apart._replace(worst=apart.worst + constant))


def _tame(reduction: Reduction, known: float | None, check_time: Callable[[], None]) -> Reduction:
    instance = reduction.instance
    graph = instance.graph.signed(instance.sense)
    if known is not None:
        known = instance.sense * reduction.reduced_value(known)
    floor = floor_for(graph, instance.question, check_time, known)
    if floor == -math.inf:
        return reduction
    tamed = raised(graph, floor).signed(instance.sense)
    return replace(reduction.then(_on(tamed, instance)), floor=floor)


def _fix_size(reduction: Reduction) -> Reduction:
    """Add k isolated vertices to fill the subset with, unless more vertices never do harm.

    Under a constraint they may not be allowed, whatever their weights.
    """
    instance = reduction.instance
    graph, question = instance.graph, replace(instance.question, at_most=False)
    harmful = any((question.sense * w < 0).any() for w in (graph.weights, graph.vertex_weights))
    if not harmful and not question.constrained:
        return reduction.then(Instance.of(graph, question))
    padded = Instance.of(graph.padded(question.k), question, padding=question.k)
    return reduction.then(padded, back=lambda subset: [v for v in subset if v < graph.n])


def _fold_vertex_weights(reduction: Reduction) -> Reduction:
    """A chosen vertex lies in k - 1 pairs. Scaling by k - 1 keeps integers integral."""
    instance = reduction.instance
    if instance.k == 1:
        raise ValueError("a single vertex has no pair to fold its weight into")
    factor = max(instance.k - 1, 1)
    c = instance.vertex_weights
    matrix = factor * _all_pairs(instance.graph, "vertex weights") + c[:, None] + c
    graph = _from_matrix(matrix, np.zeros(instance.n), instance.graph)
    return reduction.then(_on(graph, instance), factor=factor, error=_rounding(instance))


def _shift(reduction: Reduction) -> Reduction:
    instance = reduction.instance
    lift = -float(instance.graph.weights.min())
    matrix = _all_pairs(instance.graph, "negative weights") + lift
    graph = _from_matrix(matrix, instance.vertex_weights, instance.graph)
    offset = lift * math.comb(instance.k, 2)
    return reduction.then(_on(graph, instance), offset=offset, error=_rounding(instance))


def _rounding(instance: Instance) -> float:
    """The most that a subset's value can change by a few roundings in the weight of each pair."""
    return 2.0**-50 * instance.k**2 * instance.graph.largest_weight


def _on(graph: Graph, like: Instance) -> Instance:
    return Instance.of(graph, like.question, like.padding)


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
