"""`sdp-lowrank`: find a good subset, eliminate vertices, and search among the rest."""

import math
from contextlib import nullcontext

import numpy as np
from threadpoolctl import threadpool_limits

from ksubgraph import Graph, Instance
from ksubgraph.core.arrays import Integers
from ksubgraph.core.errors import Unsupported
from ksubgraph.proofs.counting import eliminate
from ksubgraph.proofs.leaf import subproblem
from methods.heuristics.bound import cheap_bound
from methods.runtime.context import Context, Inconclusive, OutOfTime
from methods.runtime.proving import ProofWriter
from methods.sdp.lowrank.bounding import TIGHTENING, Relaxation
from methods.sdp.lowrank.combinatorial import FewSearch
from methods.sdp.lowrank.incumbent import Incumbent
from methods.sdp.lowrank.limits import MOST_BRANCHED, MOST_VERTICES
from methods.sdp.lowrank.plan import Plan
from methods.search.checkpoint import SavedSearch
from methods.search.running import run_search
from methods.search.symmetry import may_be_symmetric

# The elimination looks at the clock between passes: the first takes a second with this many edges.
MOST_EDGES = 3_000_000
SECONDS_PER_EDGE = 5e-7


def solve(
    instance: Instance, context: Context, *, root_only: bool = False, heuristics: bool = True
) -> None:
    if instance.graph.edge_count > MOST_EDGES and instance.n > MOST_VERTICES:
        raise Unsupported(
            f"beyond {MOST_VERTICES:,} vertices it takes {MOST_EDGES:,} edges, and this has "
            f"{instance.graph.edge_count:,}"
        )
    proof = ProofWriter(context)
    try:
        # Threads work on different nodes: the matrices of one are too small to share.
        with threadpool_limits(1) if context.threads > 1 else nullcontext():
            _solve(instance, context, proof, heuristics, root_only)
    except (OutOfTime, Inconclusive):
        proof.finish()
        raise
    proof.finish()


def compile_kernels() -> None:
    """Call every kernel on a small graph, whose own solving would need only some of them."""
    n, rng = 20, np.random.default_rng(0)
    tails, heads = np.triu_indices(n, 1)
    instance = Instance(Graph.from_edges(n, tails, heads, rng.normal(size=len(tails))), n // 2)
    solve(instance, Context(instance))
    problem = subproblem(instance.matrix(), instance.vertex_weights, instance.k, ())
    FewSearch(problem, 0.0).estimated_work(0.0, 0)
    relaxation = Relaxation(problem, None, rng)
    for _ in range(3):
        relaxation.advance(TIGHTENING._replace(products=1))
    relaxation.certificate()
    relaxation.closing().rehearse()
    child = subproblem(instance.matrix(), instance.vertex_weights, instance.k, (1,))
    Relaxation(child, relaxation.branch(1)[1], rng)


def _solve(
    instance: Instance, context: Context, proof: ProofWriter, heuristics: bool, root_only: bool
) -> None:
    search = context.checkpoint.resume(context) if context.checkpoint else None
    if search:
        kept, bound = np.array(search.kept), math.inf
    else:
        Incumbent(instance, context, heuristics).start(np.random.default_rng(context.seed))
        kept, bound = _eliminate(instance, context)
    if root_only:
        kept = np.arange(instance.n)
    context.report_counters(eliminated=instance.n - len(kept))
    if not len(kept):
        proof.begin(kept, context.cutoff)
        context.report_root_bound(bound)
        context.report_bound(context.cutoff)
        context.report_counters(nodes=1)
        return
    if context.out_of_time() and not search:
        proof.begin(kept[:0], bound)
        raise OutOfTime
    if len(kept) > MOST_VERTICES:
        raise Unsupported(
            f"it takes {MOST_VERTICES:,} vertices after elimination, and this has {len(kept):,}"
        )
    search = search or SavedSearch.new(context, kept)
    branches = not root_only and len(kept) <= MOST_BRANCHED
    core = instance.graph.induced(kept) if branches else None
    symmetric = core is not None and may_be_symmetric(core.matrix(), core.vertex_weights)
    proof.begin(kept, search.elimination, symmetric=symmetric)
    brief = branches and bool(context.checkpoint or context.crew)
    plan = Plan(kept, bound, heuristics, root_only, search.certified, brief, symmetric)
    run_search(context, plan.expansion, search, bound, root_only=not branches)
    if not (branches or root_only or context.proved):
        raise Inconclusive(f"it bounds, but does not branch, beyond {MOST_BRANCHED:,} vertices")


def _eliminate(instance: Instance, context: Context) -> tuple[Integers, float]:
    """The vertices that may be in a better subset, and the counting bound on all subsets."""
    kept: Integers = np.arange(instance.n)
    bound, edges = math.inf, instance.graph.edge_count
    # A proof needs the first pass, even if that overruns the limit.
    if edges > MOST_EDGES and context.remaining < SECONDS_PER_EDGE * edges and not context.proof:
        context.report_bound(cheap_bound(instance, kept, context.out_of_time))
        raise OutOfTime
    for remaining, best in eliminate(instance.graph, instance.k, context.cutoff):
        kept = remaining
        # Later passes bound only the subsets that may still be better.
        bound = best if bound == math.inf else min(bound, max(best, context.cutoff))
        context.report_bound(bound)
        if context.out_of_time():
            break
    return kept, bound
