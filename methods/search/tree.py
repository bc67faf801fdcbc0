"""Best-first branch-and-bound on one or more threads, around any way of bounding a node."""

import heapq
import itertools
import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Integers
from ksubgraph.proofs.counting import rounding_margin
from ksubgraph.proofs.leaf import Subproblem, subproblem
from methods.runtime.context import Context, OutOfTime
from methods.runtime.proving import ProofWriter

# Memory for open nodes. Beyond it the search goes depth-first, which only slows the fall of the
# bound: the tree is the same.
MOST_OPEN_BYTES = 400 * 2**20
# What an open node takes besides its warm start and its leaf.
NODE_BYTES = 1000


@dataclass(frozen=True)
class Visit:
    """What bounding a node found. The node is closed if `bound` is within the cutoff.

    Otherwise its children choose and drop the free vertex at position `branch`, and get
    `warm_start`, which takes `size` bytes. `argument` holds the fields of a proof's leaf that
    shows the bound; without it, counting does. A visit cut short by the time limit has no `branch`.
    """

    bound: float
    branch: int | None = None
    warm_start: Any = None
    size: int = 0
    argument: dict[str, Any] | None = None


@dataclass(frozen=True)
class Node:
    """In `path`, i + 1 chooses vertex i and -(i + 1) drops it.

    `bound` is the best that an ancestor proved, and `leaf` is that ancestor's record for the proof.
    """

    path: tuple[int, ...]
    bound: float
    leaf: bytes = field(repr=False)
    warm_start: Any = None
    size: int = 0


# Bounds a node that still leaves a choice, and reports the subsets that it comes across. It is
# called from several threads if the search has them.
Visitor = Callable[[Node, Subproblem], Visit]


class Search:
    """Closes every node within `context.cutoff`, and reports the bound as it falls.

    `report` takes a subset of the instance, if the context numbers its vertices otherwise.
    """

    def __init__(
        self,
        instance: Instance,
        context: Context,
        visit: Visitor,
        report: Callable[[Integers], None] | None = None,
    ) -> None:
        self._problem = instance.matrix(), instance.vertex_weights, instance.k
        self._first_padding = instance.n - instance.padding
        self._margin = rounding_margin(instance.graph, instance.k)
        self._context, self._visit = context, visit
        self._report_subset = report or context.report_solution
        self._proof = ProofWriter(context)
        self._changed = threading.Condition()
        self._waiting: list[tuple[float, int, Node]] = []
        self._dive: list[Node] = []
        self._busy: dict[tuple[int, ...], Node] = {}
        self._ticket = itertools.count()
        self._bytes = self._nodes = 0
        self._stopped = self._root_only = False

    def run(self, threads: int = 1, bound: float = math.inf, *, root_only: bool = False) -> None:
        """Search from the root, for which counting shows `bound`. Raises `OutOfTime` if cut short.

        Even then the proof covers the whole tree: an open node stands under its ancestor's leaf.
        """
        self._root_only = root_only
        self._push(Node((), bound, self._leaf((), Visit(bound)) if bound < math.inf else b""))
        with ThreadPoolExecutor(threads) as pool:
            helpers = [pool.submit(self._work) for _ in range(threads - 1)]
            self._work()
            for helper in helpers:
                helper.result()
        unfinished = [*(node for *_, node in self._waiting), *self._dive]
        self._proof.add(*dict.fromkeys(node.leaf for node in unfinished))
        self._report()
        if unfinished and self._context.out_of_time():
            raise OutOfTime

    def _work(self) -> None:
        try:
            while node := self._take():
                children = self._expand(node)
                with self._changed:
                    del self._busy[node.path]
                    for child in children:
                        self._push(child)
                    self._report()
                    self._stopped |= self._root_only
                    self._changed.notify_all()
        finally:  # an error or Ctrl-C in one thread stops them all
            with self._changed:
                self._stopped = True
                self._changed.notify_all()

    def _take(self) -> Node | None:
        with self._changed:
            self._changed.wait_for(
                lambda: self._stopped or self._waiting or self._dive or not self._busy
            )
            if self._stopped or self._context.out_of_time() or not (self._waiting or self._dive):
                return None
            node = self._dive.pop() if self._dive else heapq.heappop(self._waiting)[2]
            self._bytes -= node.size
            self._busy[node.path] = node
            return node

    def _push(self, node: Node) -> None:
        self._bytes += node.size
        if self._bytes > MOST_OPEN_BYTES:
            self._dive.append(node)
        else:
            heapq.heappush(self._waiting, (-node.bound, -next(self._ticket), node))

    def _expand(self, node: Node) -> list[Node]:
        """The nodes that take this one's place: none, its children, or itself if time ran out."""
        if node.bound <= self._context.cutoff:
            self._proof.add(node.leaf)
            return []
        problem = subproblem(*self._problem, node.path)
        visit = self._settle(problem) or self._visit(node, problem)
        with self._changed:
            self._nodes += 1
        bound, leaf = node.bound, node.leaf
        if visit.bound < bound:
            bound, leaf = visit.bound, self._leaf(node.path, visit)
        if bound <= self._context.cutoff:
            self._proof.add(leaf)
            return []
        if visit.branch is None:
            return [Node(node.path, bound, leaf)]
        step = int(problem.free[visit.branch]) + 1
        size = NODE_BYTES + (visit.size + len(leaf)) // 2
        return [Node((*node.path, s), bound, leaf, visit.warm_start, size) for s in (-step, step)]

    def _settle(self, problem: Subproblem) -> Visit | None:
        """Close a node whose subsets are all alike."""
        if 0 < problem.need < len(problem.free) and problem.free[0] < self._first_padding:
            return None
        self._report_subset(np.r_[problem.chosen, problem.free[: problem.need]])
        return Visit(self._context.cutoff)

    def _leaf(self, path: tuple[int, ...], visit: Visit) -> bytes:
        # The checker adds in another order, so it is given room for the rounding of both.
        counting = {"argument": "counting", "bound": visit.bound + 2 * self._margin}
        return self._proof.leaf(path, visit.argument or counting)

    def _report(self) -> None:
        best_waiting = [node for *_, node in self._waiting[:1]]
        nodes = [*best_waiting, *self._dive, *self._busy.values()]
        self._context.report_bound(max([self._context.cutoff, *(node.bound for node in nodes)]))
        self._context.report_counters(nodes=self._nodes)
