"""`blocks`: find a subset, race the arguments, and write the proof of the one that leads."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.arrays import Integers
from methods.heuristics.greedy_steps import peel
from methods.heuristics.starts import load_sparse_starts
from methods.runtime.context import SECONDS_BETWEEN_COUNTS, Context, OutOfTime
from methods.sdp.lowrank import solver as lowrank
from methods.sparse.branching.tree import LoadTree
from methods.sparse.dolls.argument import RussianDolls, dolls_error
from methods.sparse.goal import Goal, Run
from methods.sparse.handover import Handover
from methods.sparse.knapsack.argument import Knapsack
from methods.sparse.race import Entrant, Race
from methods.sparse.subsets import Polisher

ARGUMENTS: tuple[Entrant, ...] = (Knapsack, LoadTree, RussianDolls, Handover)


def solve(
    instance: Instance,
    context: Context,
    *,
    arguments: Sequence[Entrant] = ARGUMENTS,
    heuristics: bool = True,
) -> None:
    graph, k = instance.graph, instance.k
    context.allow_for(dolls_error(graph, k))
    context.report_solution(start := peel(graph, k, context.out_of_time))
    with ThreadPoolExecutor(context.threads) as pool:
        run = Run(context, pool, heuristics)
        polish = Polisher(graph, k, run)

        def offer(subset: Integers) -> None:
            # The search rounds real weights, so it may return a subset that is a little worse.
            for found in (polish(subset), subset):
                if graph.value(found) > context.best_value:
                    context.report_solution(found)

        offer(start)
        race = Race(Goal(graph, k, lambda: context.cutoff, offer), run, arguments)
        _follow(race, run)
    if context.proof:
        run.proof.start("blocks")
        run.proof.add(*race.records())
        run.proof.finish()
    if context.out_of_time() and not context.proved:
        raise OutOfTime


def bound_root(instance: Instance, context: Context) -> None:
    """The better of the bounds by shares and by fully balanced loads."""
    solve(instance, context, arguments=[partial(LoadTree, root_only=True)], heuristics=False)
    if not context.out_of_time():
        assert context.ledger.bound is not None
        context.report_root_bound(context.reduction.reduced_value(context.ledger.bound))


def compile_kernels() -> None:
    """Run each argument alone on a small graph: in a race, most would not get a turn."""
    lowrank.compile_kernels()
    load_sparse_starts()
    n, rng = 12, np.random.default_rng(0)
    tails, heads = np.triu_indices(n, 1)
    instance = Instance(Graph.from_edges(n, tails, heads, rng.random(len(tails))), n // 2)
    for argument in ARGUMENTS:
        solve(instance, Context(instance), arguments=[argument])


def _follow(race: Race, run: Run) -> None:
    """Report the race's bounds until it ends, proves the subset or runs out of time."""
    context, reported, counted = run.context, np.inf, 0.0
    for _ in race.turns():
        if race.bound < reported:
            context.report_bound(reported := race.bound)
        if context.proved or context.out_of_time():
            break
        if context.elapsed > counted + SECONDS_BETWEEN_COUNTS:
            context.report_counters(nodes=run.nodes)
            counted = context.elapsed
    context.report_bound(race.bound)
    context.report_counters(nodes=run.nodes)
