"""Solve sizes 2, 3, ... k in turn. That is quick where the best subsets are nearly cliques."""

import math
import threading
from collections.abc import Iterator

import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.arrays import Integers
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs.counting import rounding_margin
from methods.heuristics.rows import flags_of, rows_of
from methods.sparse.dolls import search
from methods.sparse.goal import TURN, Goal, Run
from methods.sparse.ordering import from_the_core

# Beyond this size the search has no chance. Its stack has an entry for each size and vertex.
LARGEST_SIZE, LARGEST_STACK = 100, 20_000_000
WORK_PER_EDGE = 300


def dolls_error(graph: Graph, k: int) -> float:
    """Each size passes on its rounding error, in the search and again in the checker."""
    return 2 * (k + 1) * rounding_margin(graph, k) if k <= LARGEST_SIZE else 0.0


class RussianDolls:
    def __init__(self, goal: Goal, run: Run) -> None:
        self.bound = math.inf
        self._goal, self._run = goal, run
        self._lock = threading.Lock()

    def turns(self) -> Iterator[float]:
        goal, threads = self._goal, self._run.context.threads
        if not 2 <= goal.k <= min(LARGEST_SIZE, LARGEST_STACK / goal.graph.n):
            return
        self._order, graph = from_the_core(goal.graph)
        self._graph, self._tolerance = graph, Tolerance.of(Instance(graph, goal.k))
        optima = self._optima = np.zeros(goal.k + 1)
        self._best: Integers = np.array([graph.vertex_weights.argmax()])
        optima[1] = graph.value(self._best)
        heaviest = float(graph.weights.max(initial=0))
        self._dolls = search.Dolls(rows_of(graph), optima, heaviest, threads)
        stacks = [search.empty_stack(graph.n, goal.k) for _ in range(threads)]
        yield WORK_PER_EDGE * graph.edge_count
        for size in range(2, goal.k + 1):
            self._size, self._cutoff = size, -math.inf
            self._keep(self._extended(self._best))
            for lane, stack in enumerate(stacks):
                stack.tally[search.NEED], stack.tally[search.ROOT] = size, size - 1 + lane
            busy = stacks
            while busy:
                yield self._run.side_by_side(self._advance, busy) + graph.edge_count
                busy = [stack for stack in busy if not self._is_exhausted(stack)]
            optima[size] = (
                goal.cutoff() if size == goal.k else self._tolerance.rounded(self._cutoff)
            )
            if (bound := self._bound_from(size)) < self.bound:
                self.bound, self._solved = bound, size

    def records(self) -> Iterator[bytes]:
        optima, order = self._optima[2 : self._solved + 1], self._order.astype(np.int32)
        # The checker adds in another order, so it is given room for the rounding of both.
        margins = [(s + 1) * rounding_margin(self._graph, s) for s in range(2, self._solved + 1)]
        optima = optima + margins
        yield self._run.proof.encode("dolls", optima=optima, order=order)

    def _bound_from(self, size: int) -> float:
        """On average, `size` of a subset's vertices hold their part of its pairs."""
        k = self._goal.k
        if size < k and (self._graph.vertex_weights < 0).any():
            return math.inf
        return float(self._optima[size] * (k * (k - 1) / (size * (size - 1))))

    def _extended(self, subset: Integers) -> Integers:
        graph = self._graph
        gains = graph.adjacency @ flags_of(graph.n, subset) + graph.vertex_weights
        gains[subset] = -np.inf
        return np.append(subset, gains.argmax())

    def _keep(self, subset: Integers) -> None:
        if self._size == self._goal.k:
            self._goal.offer(self._order[subset])
        elif (cutoff := self._tolerance.cutoff(self._graph.value(subset))) > self._cutoff:
            self._best, self._cutoff = subset, cutoff

    def _advance(self, stack: search.Stack) -> float:
        cutoff = self._goal.cutoff() if self._size == self._goal.k else self._cutoff
        outcome, work = search.advance(self._dolls, stack, self._size, cutoff, TURN)
        with self._lock:
            if outcome == search.FOUND:
                self._keep(search.found_subset(stack, self._size))
            self._run.nodes += int(stack.tally[search.NODES])
            stack.tally[search.NODES] = 0
        return work

    def _is_exhausted(self, stack: search.Stack) -> bool:
        return stack.tally[search.NEED] == self._size and stack.tally[search.ROOT] >= self._graph.n
