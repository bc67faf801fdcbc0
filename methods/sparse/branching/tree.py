"""The search over nodes that balanced loads bound."""

import heapq
import math
import threading
from collections.abc import Iterator

import numpy as np

from methods.sparse.branching import node
from methods.sparse.branching.leaves import Node, leaf_records
from methods.sparse.goal import TURN, Goal, Run

# From the best open node, a thread dives until the bound has fallen by this part of the gap.
# Neighbouring nodes share most of their split, but the overall bound waits for the dive.
DIVE = 0.05
# Beyond this many open nodes, dives go all the way, so that no more are stored.
MOST_OPEN = 300_000
# What Python spends on a node, and on an edge in setting up.
WORK_PER_NODE, WORK_PER_EDGE = 40_000, 100
# The root's bound is complete when two rounds gain less than this part of it.
ROOT_PROGRESS = 1e-10


class Dive:
    """One thread's descent: the nodes of `stack` are above `depth`."""

    def __init__(self, space: node.Workspace) -> None:
        self.space, self.depth = space, math.inf
        self.stack: list[Node] = []


class LoadTree:
    def __init__(self, goal: Goal, run: Run, *, root_only: bool = False) -> None:
        self.bound = math.inf
        self._goal, self._run, self._root_only = goal, run, root_only
        self._open: list[Node] = []
        self._dives: list[Dive] = []
        self._visited: list[Node] = []  # kept only for a proof
        self._closed_bound = -math.inf
        self._lock = threading.Lock()

    def turns(self) -> Iterator[float]:
        graph, k = self._goal.graph, self._goal.k
        self._network, split = node.network_of(graph, k)
        self._dives.append(Dive(node.workspace_of(split, k)))
        yield WORK_PER_EDGE * graph.edge_count
        if self._root_only:
            yield from self._balance_root(self._dives[0].space)
            return
        work = self._visit((), Node(-math.inf, (), math.inf, -1), self._dives[0])
        while True:
            waiting = [*self._open[:1], *(one for dive in self._dives for one in dive.stack)]
            self.bound = max([self._closed_bound, *(-one.negated_bound for one in waiting)])
            if not waiting:
                return
            yield work
            while len(self._dives) < min(self._run.context.threads, len(self._open)):
                self._dives.append(Dive(node.workspace_of(self._dives[0].space.split, k)))
            work = self._run.side_by_side(self._advance, self._dives)

    def records(self) -> Iterator[bytes]:
        yield self._run.proof.encode("branching", bound=self.bound)
        yield from leaf_records(self._visited, self.bound, self._run.proof)

    def _balance_root(self, space: node.Workspace) -> Iterator[float]:
        level, gain, path = math.inf, math.inf, np.zeros(0, np.int64)
        self._run.nodes += 1
        while gain > 0:
            bound, level, _, work = node.bound_node(self._network, space, path, level, -math.inf)
            gain = self.bound - bound - ROOT_PROGRESS * abs(bound)
            if bound < self.bound:
                self.bound, self._visited = bound, [Node(-bound, (), level, -1)]
            yield work

    def _advance(self, dive: Dive) -> float:
        work = 0.0
        while work < TURN and (parent := self._next(dive)):
            if -parent.negated_bound <= self._goal.cutoff():
                self._close(parent)
                continue
            for step in (-parent.vertex - 1, parent.vertex + 1):
                work += self._visit((*parent.path, step), parent, dive)
        return work

    def _next(self, dive: Dive) -> Node | None:
        with self._lock:
            if not dive.stack and self._open:
                dive.stack.append(best := heapq.heappop(self._open))
                fall = DIVE if len(self._open) < MOST_OPEN else 1
                dive.depth = (fall - 1) * best.negated_bound + fall * self._goal.cutoff()
        return dive.stack.pop() if dive.stack else None

    def _visit(self, path: tuple[int, ...], parent: Node, dive: Dive) -> float:
        """Bound a child, file it, and return the work that it took."""
        goal, network, space = self._goal, self._network, dive.space
        steps, vertex = np.array(path, np.int64), -1
        bound, level, prefix, work = node.bound_node(
            network, space, steps, parent.level, goal.cutoff()
        )
        if bound > goal.cutoff():
            if node.round_node(network, space, prefix, level) > goal.cutoff():
                with self._lock:
                    goal.offer(space.subset.copy())
            if np.count_nonzero(steps > 0) < goal.k:
                vertex = node.branching_vertex(network, space, prefix, level)
        if bound > -parent.negated_bound:  # its balancing ended sooner than the parent's
            bound, level = -parent.negated_bound, parent.level
        child = Node(-bound, path, level, vertex)
        with self._lock:
            self._run.nodes += 1
            if self._run.context.proof:
                self._visited.append(child)
        if vertex < 0 or bound <= goal.cutoff():
            self._close(child)
        elif bound > dive.depth:
            dive.stack.append(child)
        else:
            with self._lock:
                heapq.heappush(self._open, child)
        return work + WORK_PER_NODE

    def _close(self, leaf: Node) -> None:
        with self._lock:
            self._closed_bound = max(self._closed_bound, -leaf.negated_bound)
