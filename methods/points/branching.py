"""Best-first branch-and-bound on the tangent bound, within a core and under one shift.

Repeated points of equal weight are *twins*. Only subsets that take the first few of each kind are
searched, since any other is worth the same as one of those.
"""

import heapq
import itertools
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ksubgraph import Points
from ksubgraph.core.arrays import Flags, Floats, Integers
from ksubgraph.core.weights import Weights
from methods.points.bounds.ascent import ascend
from methods.points.bounds.plane import Plane, Selection
from methods.points.core import balanced
from methods.points.distances import Stored
from methods.points.evidence import Evidence
from methods.points.subsets.incumbent import Incumbent
from methods.points.subsets.swaps import offer
from methods.runtime.context import Context

# Memory for open nodes. Beyond it the search goes depth-first, which only slows the bound's fall.
MOST_OPEN_BYTES, NODE_BYTES = 300 * 2**20, 600
# Nodes that each thread is given at a time.
BATCH = 8


class Node(NamedTuple):
    """In `path`, i + 1 chooses point i and -(i + 1) drops it.

    An ancestor proved `bound`, by `leaf`. The parent's x was `amounts` on `support`.
    """

    path: tuple[int, ...]
    bound: float
    leaf: bytes
    support: Integers
    amounts: Floats


class Search:
    """`leaves` collects the proof's records of closed nodes, for the caller to write or discard."""

    def __init__(
        self,
        root: Plane,
        twins: Integers,
        incumbent: Incumbent,
        evidence: Evidence,
        context: Context,
    ) -> None:
        self.nodes, self.leaves = 0, list[bytes]()
        self._root, self._incumbent, self._evidence = root, incumbent, evidence
        self._twins, self._repeated = twins, np.bincount(twins)[twins] > 1
        self._context, self._ticket = context, itertools.count()
        self._waiting: list[tuple[float, int, Node]] = []
        self._dive: list[Node] = []
        x = root.core.x
        self._most_open = MOST_OPEN_BYTES // (NODE_BYTES + 16 * np.count_nonzero(x))
        self._push(Node((), root.bound, evidence.leaf((), x), np.flatnonzero(x), x[x > 0]))

    @property
    def bound(self) -> float:
        """On the subsets of the open nodes."""
        nodes = [*(node for *_, node in self._waiting[:1]), *self._dive]
        return max((node.bound for node in nodes), default=-np.inf)

    def open_leaves(self) -> list[bytes]:
        nodes = [*(node for *_, node in self._waiting), *self._dive]
        return list(dict.fromkeys(node.leaf for node in nodes))

    def advance(self, nodes: int) -> bool:
        """Visit about this many nodes, and say whether all are closed."""
        # Distances that are not stored use the threads themselves.
        threads = self._context.threads if isinstance(self._root.core.distances, Stored) else 1
        end = self.nodes + nodes
        with ThreadPoolExecutor(threads) as pool:
            while self.nodes < end and (self._waiting or self._dive):
                self._context.check_time()
                batch = self._take(1 if threads == 1 else BATCH * threads)
                try:
                    outcomes = list((map if threads == 1 else pool.map)(self._expand, batch))
                except BaseException:  # the bound must still cover them
                    self._dive += batch
                    raise
                for outcome in outcomes:
                    if isinstance(outcome, bytes):
                        self.leaves.append(outcome)
                    else:
                        for child in outcome:
                            self._push(child)
        return not (self._waiting or self._dive)

    def _take(self, count: int) -> list[Node]:
        count = min(count, len(self._waiting) + len(self._dive))
        dive, waiting = self._dive, self._waiting
        return [dive.pop() if dive else heapq.heappop(waiting)[2] for _ in range(count)]

    def _push(self, node: Node) -> None:
        if len(self._waiting) >= self._most_open:
            self._dive.append(node)
        else:
            heapq.heappush(self._waiting, (-node.bound, -next(self._ticket), node))

    def _expand(self, node: Node) -> bytes | list[Node]:
        """The leaf that closes the node, or its children."""
        core, cutoff = self._root.core, self._incumbent.cutoff
        if node.bound <= cutoff:
            return node.leaf
        self.nodes += 1
        chosen, dropped = self._decided(node.path)
        free, need = ~(chosen | dropped), core.need - int(chosen.sum())
        if not 0 < need < free.sum():
            if need in (0, free.sum()):
                self._incumbent.insist(core.subset(np.flatnonzero(~dropped if need else chosen)))
            return self._evidence.leaf(node.path, None)

        x = np.zeros(len(core))
        x[node.support] = node.amounts
        x = balanced(np.where(free, x, chosen), self._root.gradient, free, core.need)
        plane = ascend(Plane(core.moved(x), self._root.shift, free), cutoff, self._context)
        x = plane.core.x
        if plane.bound > cutoff and len(node.path) % 4 == 0 or not (x % 1).any():
            nearest = np.r_[np.flatnonzero(chosen), Selection(x, free, need).best]
            offer(plane.core.at(nearest), self._incumbent)
        bound, leaf = node.bound, node.leaf
        if plane.bound < bound:
            bound, leaf = plane.bound, self._evidence.leaf(node.path, x)
        if bound <= self._incumbent.cutoff:
            return leaf
        step, support = self._branching_point(x, free) + 1, np.flatnonzero(x).astype(np.int32)
        amounts = x[support]
        return [Node((*node.path, side), bound, leaf, support, amounts) for side in (-step, step)]

    def _decided(self, path: tuple[int, ...]) -> tuple[Flags, Flags]:
        steps = np.array(path, np.int64)
        chosen, dropped = np.zeros((2, len(self._twins)), bool)
        chosen[steps[steps > 0] - 1] = dropped[-steps[steps < 0] - 1] = True
        for step in steps[self._repeated[np.abs(steps) - 1]]:
            point = abs(step) - 1
            alike = self._twins == self._twins[point]
            if step > 0:
                chosen[:point] |= alike[:point]
            else:
                dropped[point:] |= alike[point:]
        return chosen, dropped

    def _branching_point(self, x: Floats, free: Flags) -> int:
        """The most fractional point; of twins, the one at which their total ends."""
        totals = np.bincount(self._twins, x * free)[self._twins]
        doubt = np.minimum(totals % 1, 1 - totals % 1) + 1e-3 * np.minimum(x, 1 - x) + 1e-12 * x
        point = int(np.where(free, doubt, -1).argmax())
        alike = np.flatnonzero(free & (self._twins == self._twins[point]))
        return int(alike[min(int(totals[point]), len(alike) - 1)])


def find_twins(weights: Weights, ids: Integers) -> Integers:
    """For each of these points, the place of the first that is the same and weighs the same."""
    describe = weights.coordinates.__getitem__ if isinstance(weights, Points) else weights.row
    firsts: dict[tuple[float, int], int] = {}
    twins = np.arange(len(ids))
    for place, point in enumerate(ids.tolist()):
        row = describe(point)
        first = firsts.setdefault((weights.vertex_weights[point], hash(row.tobytes())), place)
        if first < place and np.array_equal(row, describe(ids[first])):
            twins[place] = first
    return twins
