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

# Beyond this size the search has no chance. Its stack has an entry for each size and vertex.
LARGEST_SIZE, LARGEST_STACK = 100, 20_000_000


def dolls_error(graph: Graph, k: int) -> float:
    """Each size passes on its rounding error, in the search and again in the checker."""
    size = min(k, LARGEST_SIZE)
    return 2 * (size + 1) * rounding_margin(graph, size)


class RussianDolls:
    def __init__(self, goal: Goal, run: Run) -> None:
        self.bound = math.inf
        self._goal, self._run = goal, run
        self._lock = threading.Lock()

    def turns(self) -> Iterator[float]:
        goal, threads = self._goal, self._run.context.threads
        if not 2 <= goal.k <= min(LARGEST_SIZE, LARGEST_STACK / goal.graph.n):
            return
        graph = goal.graph
        self._tolerance = Tolerance.of(Instance(graph, goal.k))
        optima = self._optima = np.zeros(goal.k + 1)
        self._best: Integers = np.array([graph.vertex_weights.argmax()])
        optima[1] = graph.value(self._best)
        heaviest = float(graph.weights.max(initial=0))
        self._dolls = search.Dolls(rows_of(graph), optima, heaviest, threads)
        stacks = [search.empty_stack(graph.n, goal.k) for _ in range(threads)]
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
        graph, sizes = self._goal.graph, range(2, self._solved + 1)
        # The checker adds in another order, so it is given room for the rounding of both.
        optima = [self._optima[size] + (size + 1) * rounding_margin(graph, size) for size in sizes]
        yield self._run.proof.encode("dolls", optima=np.array(optima))

    def _bound_from(self, size: int) -> float:
        """What the optimum for a smaller size says about k."""
        graph, k, optimum = self._goal.graph, self._goal.k, self._optima[size]
        # The later vertices of a subset each add at most their edges to earlier ones.
        stars = np.bincount(graph.heads, np.maximum(graph.weights, 0), graph.n)
        bound = optimum + np.sort(graph.vertex_weights + stars)[graph.n - k + size :].sum()
        if (graph.vertex_weights >= 0).all():  # on average, `size` vertices hold their part
            bound = min(bound, optimum * (k * (k - 1) / (size * (size - 1))))
        return float(bound)

    def _extended(self, subset: Integers) -> Integers:
        graph = self._goal.graph
        gains = graph.adjacency @ flags_of(graph.n, subset) + graph.vertex_weights
        gains[subset] = -np.inf
        return np.append(subset, gains.argmax())

    def _keep(self, subset: Integers) -> None:
        if self._size == self._goal.k:
            self._goal.offer(subset)
        elif (cutoff := self._tolerance.cutoff(self._goal.graph.value(subset))) > self._cutoff:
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
        return (
            stack.tally[search.NEED] == self._size
            and stack.tally[search.ROOT] >= self._goal.graph.n
        )
