"""Check that a proof's leaves cover every subset, and that each is within the claimed bound."""

import math
import os
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.graph import MOST_DENSE_VERTICES, Graph
from ksubgraph.core.instance import Instance
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs.counting import eliminate, holds_better_subset, rounding_margin
from ksubgraph.proofs.leaf import subproblem
from ksubgraph.proofs.records import FORMAT, DamagedProof, ProofError, Record, read_records
from ksubgraph.proofs.semidefinite import semidefinite_bound


@dataclass(frozen=True)
class Verdict:
    """The subset `vertices` has `value`, and none beats `bound`. It is `optimal` if they meet."""

    value: float
    bound: float
    optimal: bool
    leaves: int
    vertices: list[Hashable]


def verify_proof(instance: Instance, path: str | os.PathLike[str]) -> Verdict:
    """What the file proves about the instance. Raises `ProofError` if it fails its own claim."""
    records = read_records(path)
    try:
        with np.errstate(all="ignore"):  # an overflow ends as a bound that is not finite
            return _verify(instance, records)
    except DamagedProof:
        raise
    except ProofError:
        for _ in records:  # if damage is the cause, a checksum further on says so
            pass
        raise
    except MemoryError:
        raise ProofError("checking it takes more memory than there is") from None
    except StopIteration:
        raise DamagedProof(f"{path} ends before its claim: its run did not finish it") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise DamagedProof(f"{path} is damaged: a record is malformed ({error!r})") from None


def _verify(instance: Instance, records: Iterator[Record]) -> Verdict:
    _check_header(instance, next(records))
    # Reading one ahead tests a record's checksum first: a damaged bound could cost a long search.
    records = (record for record, _ in pairwise(chain(records, [{}])))
    graph, k = _as_maximisation(instance), instance.k
    margin = rounding_margin(graph, k)
    if instance.graph.granularity and margin < 1:  # halves of whole numbers, with sums below 2^49
        margin = 0.0
    elimination = next(records)
    kept = _check_elimination(graph, k, elimination)
    bounds = {"the elimination of vertices": _finite(elimination["bound"]) + margin}

    core = graph.induced(kept)
    W, closed = core.matrix(), set[tuple[int, ...]]()
    while (record := next(records))["record"] == "leaf":
        name = f"leaf {len(bounds)}"
        try:
            bounds[name] = _leaf_bound(W, core.vertex_weights, k, record) + margin
        except ProofError as error:
            raise ProofError(f"{name} fails: {error}") from None
        _close(closed, tuple(record["path"]))
    if len(kept) and () not in closed:
        raise ProofError("the leaves do not cover every subset: one is missing")
    if next(records, None) is not None:
        raise ProofError("there are records after the claim")
    return _check_claim(instance, record, bounds)


def _check_header(instance: Instance, header: Record) -> None:
    if (version := header["format"]) != FORMAT:
        raise DamagedProof(f"the proof has format {version!r}; this release reads {FORMAT}")
    # Nothing rests on these; they make a plainer message than a failing leaf would.
    for name in ("n", "k", "at_most", "minimize"):
        if header[name] != (given := getattr(instance, name)):
            raise ProofError(f"the proof is for {name} = {header[name]!r}, not {given}")


def _as_maximisation(instance: Instance) -> Graph:
    """A graph whose best subset of exactly k vertices is worth `sense` times the optimum."""
    graph = instance.graph
    weights, c = instance.sense * graph.weights, instance.sense * graph.vertex_weights
    # Isolated vertices fill up a smaller subset. With no negative weight, any vertices will do.
    if instance.at_most and ((weights < 0).any() or (c < 0).any()):
        c = np.r_[c, np.zeros(instance.k)]
    return Graph(len(c), graph.tails, graph.heads, weights, c, range(len(c)))


def _check_elimination(graph: Graph, k: int, record: Record) -> Integers:
    kept, bound = np.unique(record["kept"]), _finite(record["bound"])
    if not np.isin(kept, np.arange(graph.n)).all() or len(kept) > MOST_DENSE_VERTICES:
        raise ProofError("it keeps vertices that the graph does not have, or too many")
    if len(kept) == graph.n > 0 or (k == 0 and bound >= 0):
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
    if record["argument"] == "counting":
        if holds_better_subset(leaf, bound := _finite(record["bound"])):
            raise ProofError("it holds a subset above its bound")
        return bound
    unit = _finite(record["unit"])
    cuts = [
        (record[name], unit * record[f"mu{name[4:]}"].astype(float))
        for name in record
        if name.startswith("cuts")
    ]
    d, h = record["d"].astype(float), record["h"].astype(float)
    return _finite(semidefinite_bound(leaf, d, h, cuts))


def _close(closed: set[tuple[int, ...]], path: tuple[int, ...]) -> None:
    """A node is closed when both of its children are. The root is the empty path."""
    while path and (sibling := (*path[:-1], -path[-1])) in closed:
        closed.remove(sibling)
        path = path[:-1]
    closed.add(path)


def _check_claim(instance: Instance, claim: Record, bounds: dict[str, float]) -> Verdict:
    subset, tolerance = claim["subset"].tolist(), Tolerance.of(instance)
    if fault := instance.infeasibility(subset):
        raise ProofError(fault)
    value = instance.value(subset)
    allowed = 0 if tolerance.granularity else tolerance.slack(value)
    if abs(_finite(claim["value"]) - value) > allowed:
        raise ProofError(f"the subset has value {value}, not the claimed {claim['value']}")
    proved = {name: instance.sense * bound for name, bound in bounds.items() if bound > -math.inf}
    for name, bound in proved.items():
        if tolerance.beats(tolerance.rounded(bound), _finite(claim["bound"])):
            raise ProofError(f"{name} fails: it proves {bound}, not the claimed {claim['bound']}")
    bound = tolerance.rounded(instance.sense * max(bounds.values()))
    vertices = [instance.labels[vertex] for vertex in subset]
    return Verdict(value, bound, not tolerance.beats(bound, value), len(bounds) - 1, vertices)


def _finite(number: Any) -> float:
    if not math.isfinite(number):
        raise ProofError(f"it holds the number {number}")
    return float(number)
