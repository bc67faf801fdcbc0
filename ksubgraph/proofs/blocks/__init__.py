"""The argument of `blocks`: an elimination, then one of four arguments for what it leaves."""

import math

import numpy as np

from ksubgraph.core.arrays import Integers
from ksubgraph.core.graph import Graph
from ksubgraph.core.instance import Instance
from ksubgraph.proofs.blocks.branching import branching_bound
from ksubgraph.proofs.blocks.dolls import dolls_bound
from ksubgraph.proofs.blocks.partition import partition_bound
from ksubgraph.proofs.check import check_part
from ksubgraph.proofs.counting import eliminate, rounding_margin
from ksubgraph.proofs.records import ProofError, Records, finite
from ksubgraph.proofs.tree import as_maximisation


def check(instance: Instance, records: Records) -> dict[str, float]:
    return _bounds(as_maximisation(instance), instance.k, records, within_block=False)


def _bounds(graph: Graph, k: int, records: Records, within_block: bool) -> dict[str, float]:
    """Named bounds that between them cover every subset of k vertices."""
    record = records.take("elimination")
    kept, bound = record["kept"], finite(record["bound"])
    if kept.shape != np.intersect1d(kept, np.arange(graph.n)).shape:
        raise ProofError("it keeps a vertex twice, or one that the graph does not have")
    passes = eliminate(graph, k, bound)
    if len(kept) < graph.n and not any(np.isin(alive, kept).all() for alive, _ in passes):
        raise ProofError("the elimination of vertices fails: it drops one that may be needed")
    bounds = {"the elimination of vertices": bound + rounding_margin(graph, k)}
    if len(kept) < max(k, 1):
        return bounds

    def block_bound(block: Graph, size: int) -> float:
        return max(_bounds(block, size, records, within_block=True).values())

    core = _in_order(graph, kept)
    match records.next_kind:
        case "partition" if not within_block:
            bounds["the knapsack over blocks"] = partition_bound(core, k, records, block_bound)
        case "dolls":
            bounds["the search by sizes"] = dolls_bound(core, k, records.take("dolls"))
        case "ksubgraph-proof":
            bounds["the proof of the core"] = check_part(Instance(core, k), records).bound
        case _:
            bounds |= branching_bound(core, k, records)
    if any(math.isnan(bound) or bound == math.inf for bound in bounds.values()):
        raise ProofError("a bound is not a finite number")
    return bounds


def _in_order(graph: Graph, kept: Integers) -> Graph:
    """The subgraph on these vertices, numbered in the order in which they are listed."""
    core, number = graph.induced(np.sort(kept)), np.argsort(kept)
    ends, own = (number[core.tails], number[core.heads]), graph.vertex_weights[kept]
    return Graph.from_edges(core.n, *ends, core.weights, vertex_weights=own)
