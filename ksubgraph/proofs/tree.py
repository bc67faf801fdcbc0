"""The argument of a search tree: its leaves cover every subset, and each has a bound."""

import math

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.graph import MOST_DENSE_VERTICES, Graph
from ksubgraph.core.instance import Instance
from ksubgraph.proofs.counting import eliminate, holds_better_subset, rounding_margin
from ksubgraph.proofs.leaf import subproblem
from ksubgraph.proofs.records import ProofError, Record, Records, finite
from ksubgraph.proofs.semidefinite import semidefinite_bound
from ksubgraph.proofs.symmetry import check_symmetry


def check(instance: Instance, records: Records) -> dict[str, float]:
    """Read an elimination and its leaves, and give the bound that each proves."""
    graph, k = as_maximisation(instance), instance.k
    elimination = records.take("elimination")
    if not len(elimination["kept"]) and (evident := _evident_optimum(graph, k)) is not None:
        return {"the elimination of vertices": evident}
    margin = rounding_margin(graph, k)
    kept = _check_elimination(graph, k, elimination)
    bounds = {"the elimination of vertices": finite(elimination["bound"]) + margin}

    core = graph.induced(kept)
    W, closed = core.matrix(), set[tuple[int, ...]]()
    while records.next_kind == "leaf":
        record, name = records.take("leaf"), f"leaf {len(bounds)}"
        try:
            bounds[name] = _leaf_bound(W, core.vertex_weights, k, record) + margin
        except ProofError as error:
            raise ProofError(f"{name} fails: {error}") from None
        _close(closed, tuple(record["path"]))
    records.expect("claim")
    if len(kept) and () not in closed:
        raise ProofError("the leaves do not cover every subset: one is missing")
    return bounds


def as_maximisation(instance: Instance) -> Graph:
    """A graph whose best subset of exactly k vertices is worth `sense` times the optimum."""
    question = instance.question
    graph = instance.graph.signed(question.sense)
    # Isolated vertices fill up a smaller subset. With no negative weight, any vertices will do.
    may_stop_short = question.at_most and graph.weight_family == "signed"
    return graph.padded(question.k) if may_stop_short else graph


def _evident_optimum(graph: Graph, k: int) -> float | None:
    """Where no pair is in question, the heaviest vertices are best, and there is no margin."""
    if 1 < k < graph.n and graph.edge_count:
        return None
    return graph.value(np.argsort(-graph.vertex_weights)[:k])


def _check_elimination(graph: Graph, k: int, record: Record) -> Integers:
    kept, bound = np.unique(record["kept"]), finite(record["bound"])
    if not np.isin(kept, np.arange(graph.n)).all() or len(kept) > MOST_DENSE_VERTICES:
        raise ProofError("it keeps vertices that the graph does not have, or too many")
    if len(kept) == graph.n > 0:
        return kept
    if not any(np.isin(alive, kept).all() for alive, _ in eliminate(graph, k, bound)):
        raise ProofError("the elimination of vertices fails: it drops one that may be needed")
    return kept


def _leaf_bound(W: Floats, c: Floats, k: int, record: Record) -> float:
    path = record["path"]
    if not all(type(step) is int and 0 < abs(step) <= len(W) for step in path):
        raise ProofError("it fixes a vertex that does not exist")
    if len({abs(step) for step in path}) < len(path):
        raise ProofError("it fixes a vertex twice")
    leaf = subproblem(W, c, k, path)
    if not 0 <= leaf.need <= len(leaf.free):
        return -math.inf
    if record["argument"] == "symmetry":
        check_symmetry(W, c, path, record["depth"], record["images"])
        return -math.inf
    if record["argument"] == "counting":
        if holds_better_subset(leaf, bound := finite(record["bound"])):
            raise ProofError("it holds a subset above its bound")
        return bound
    unit = finite(record["unit"])
    cuts = [
        (record[name], unit * record[f"mu{name[4:]}"].astype(float))
        for name in record
        if name.startswith("cuts")
    ]
    d, h = record["d"].astype(float), record["h"].astype(float)
    return finite(semidefinite_bound(leaf, d, h, cuts))


def _close(closed: set[tuple[int, ...]], path: tuple[int, ...]) -> None:
    """A node is closed when both of its children are. The root is the empty path."""
    while path and (sibling := (*path[:-1], -path[-1])) in closed:
        closed.remove(sibling)
        path = path[:-1]
    closed.add(path)
