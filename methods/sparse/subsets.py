"""Good subsets, early: every argument is shortest when the optimum is already known."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.arrays import Integers
from methods.heuristics.evolution import Evolution
from methods.heuristics.swap import SwapSearch
from methods.runtime.context import Context, OutOfTime
from methods.runtime.ledger import Event
from methods.sparse.goal import Goal, Run

# Searches are short, so that they fit between the arguments' turns.
POLISHING_MOVES, GENERATION_MOVES, POPULATION = 300, 2000, 10
# A goal that outlasts this many of them is hard, and gets the long searches of `memetic` itself.
SHORT_GENERATIONS = 50
WORK_PER_MOVE, WORK_PER_NEIGHBOUR, WORK_PER_EDGE, WORK_PER_GENERATION = 300, 30, 10, 500_000
# Its first starts take a decomposition of the graph, which an easy goal need not wait for.
FIRST_WORK, MOST_FIRST_WORK = 500, 200_000_000


class Polisher:
    """Improves subsets by a short tabu search."""

    def __init__(self, graph: Graph, k: int, run: Run) -> None:
        self._search = SwapSearch(graph, k) if run.heuristics else None
        self._seed = run.context.seed

    def __call__(self, subset: Integers) -> Integers:
        if self._search is None:
            return subset
        return self._search.improve(subset, POLISHING_MOVES, self._seed)[0]


def search_for_subsets(goal: Goal, run: Run) -> Iterator[float]:
    """`memetic`, a generation at a time. It yields the work of each."""
    graph, k = goal.graph, goal.k

    def pass_on(event: Event) -> None:
        if event.kind == "solution" and inner.best_value > goal.cutoff():
            goal.offer(np.array(event.payload))

    if k == graph.n:
        return
    yield min(FIRST_WORK * graph.edge_count, MOST_FIRST_WORK)
    # The search breaks ties by halving ranges of numbers, which a numbering by cores would skew.
    shuffle = np.random.default_rng(run.context.seed).permutation(graph.n)
    goal, order = goal.among(shuffle), np.argsort(shuffle)[::-1]
    instance = Instance(goal.graph, k)
    outer = run.context
    inner = Context(instance, outer.remaining, seed=outer.seed, listener=pass_on, within=outer)
    degree = np.diff(graph.adjacency.indptr)[:k].mean()
    per_move = WORK_PER_MOVE + WORK_PER_NEIGHBOUR * degree
    overhead = WORK_PER_GENERATION + WORK_PER_EDGE * graph.edge_count
    stages = (min(GENERATION_MOVES, graph.n**2) + k, SHORT_GENERATIONS), (None, None)
    with suppress(OutOfTime):
        for moves, generations in stages:
            evolution, counted = Evolution(instance, inner, moves), 0
            for _ in islice(evolution.generations(order, POPULATION), generations):
                before, counted = counted, evolution.counters()["moves"]
                yield (counted - before) * per_move + overhead
