"""Best-first branch-and-bound on the tangent bound, within a core and under one shift."""

import heapq
import itertools
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.bounds.ascent import PRECISION, ascend, stepped
from methods.points.bounds.plane import Plane
from methods.points.bounds.pricing import Pricing
from methods.points.bounds.quotas import Quotas
from methods.points.clusters import Clusters
from methods.points.core import Core
from methods.points.distances import Stored
from methods.points.evidence import Evidence
from methods.points.subsets.incumbent import Incumbent
from methods.points.subsets.swaps import offer
from methods.runtime.context import Context

# Memory for open nodes. Beyond it the search goes depth-first, which only slows the bound's fall.
MOST_OPEN_BYTES, NODE_BYTES = 300 * 2**20, 800
# Nodes that each thread is given at a time.
BATCH = 8


class Branch(NamedTuple):
    """The run from `start` to `end` gives `more` than `most` points, or else at most that many."""

    start: int
    end: int
    most: int
    more: bool

    @property
    def limits(self) -> tuple[int, int, int, int]:
        low, high = (self.most + 1, self.end - self.start) if self.more else (0, self.most)
        return self.start, self.end, low, high


class Node(NamedTuple):
    """An ancestor proved `bound`, by `leaf`. The parent's x was `amounts` on `support`.

    `prices` are the parent's too, and empty unless the groups are priced.
    """

    path: tuple[Branch, ...]
    bound: float
    leaf: bytes
    support: Integers
    amounts: Floats
    prices: Floats


class Search:
    """`records` collects the proof of the closed nodes, for the caller to write or discard."""

    def __init__(
        self, root: Plane, incumbent: Incumbent, evidence: Evidence, context: Context
    ) -> None:
        bound, self._pricing = root.bound, None
        prices: Floats = np.zeros(0)
        if _pays_to_price(root.core, incumbent):
            self._pricing = Pricing(root)
            root, prices = Plane(self._pricing.core, root.shift), self._pricing.none
        self._root, self._incumbent, self._evidence = root, incumbent, evidence
        self._context, self._clusters, self._ticket = context, Clusters(root), itertools.count()
        self.nodes, self.records = 0, [evidence.tree(self._clusters.ranks, bool(self._pricing))]
        pairs = root.core.rules.apart if root.core.rules else np.empty((0, 2), np.int64)
        self._pairs, self._apart = pairs, self._clusters.ranks[pairs]
        self._waiting: list[tuple[float, int, Node]] = []
        self._dive: list[Node] = []
        self._most_open = MOST_OPEN_BYTES // (NODE_BYTES + 16 * np.count_nonzero(root.core.x))
        x = root.core.x
        for child in self._children((), bound, evidence.leaf((), x, prices), x, prices):
            self._push(child)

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
                self.nodes += len(batch)
                try:
                    outcomes = list((map if threads == 1 else pool.map)(self._expand, batch))
                except BaseException:  # the bound must still cover them
                    self._dive += batch
                    raise
                self.records += [leaf for leaf in outcomes if isinstance(leaf, bytes)]
                for children in outcomes:
                    for child in children if isinstance(children, list) else ():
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
        root, cutoff = self._root, self._incumbent.cutoff
        if node.bound <= cutoff:
            return node.leaf
        quotas = self._quotas(node.path)
        if not len(feasible := quotas.best(root.gradient)):
            return self._evidence.leaf(node.path, None, node.prices)
        if len(_singled_out(node.path)) == len(feasible):
            self._incumbent.insist(root.core.subset(feasible))
            return self._evidence.leaf(node.path, None, node.prices)

        start, prices = self._start(node), node.prices
        if self._pricing:
            excess = PRECISION * (node.bound - cutoff)
            start, prices = self._pricing.settled(start, quotas, prices, excess)
        plane = ascend(Plane(start, root.shift, quotas), cutoff, self._context)
        # The ascent lowers the bound at these prices, but lets x leave the groups' quotas.
        bound, leaf, x = node.bound, node.leaf, start.x if self._pricing else plane.core.x
        if plane.bound > cutoff:
            there = plane.core.at(quotas.best(x))
            offer(replace(there, c=root.core.c, banked=root.core.banked), self._incumbent)
        if plane.bound < bound:
            bound, leaf = plane.bound, self._evidence.leaf(node.path, plane.core.x, prices)
        if bound <= self._incumbent.cutoff:
            return leaf
        return self._children(node.path, bound, leaf, x, prices)

    def _quotas(self, path: tuple[Branch, ...], *more: tuple[int, int, int, int]) -> Quotas:
        """A path that singles out a point also bars those that must stay apart from it."""
        core, limits = self._root.core, [*(branch.limits for branch in path), *more]
        if core.rules:
            barred = self._partners(_singled_out(path)).tolist()
            limits += [*core.rules.runs, *((rank, rank + 1, 0, 0) for rank in barred)]
        return Quotas.of(self._clusters.ranks, core.need, limits)

    def _partners(self, ranks: set[int]) -> Integers:
        return np.unique(self._apart[:, ::-1][np.isin(self._apart, list(ranks))])

    def _start(self, node: Node) -> Core:
        """The parent's x, pushed just into the node by a steep slope on the last branch's run."""
        core, u, ranks = self._root.core, self._root.shift.u, self._clusters.ranks
        start, end, most, more = node.path[-1]
        x = np.zeros(len(core))
        x[node.support] = node.amounts
        core = (self._pricing.charged(core, node.prices) if self._pricing else core).moved(x)
        stop = (start, end, 0, most + 1) if more else (start, end, most, end - start)
        quotas = self._quotas(node.path[:-1], stop)
        g = core.gradient + u * (0.5 - x)
        slope = 2 * (np.ptp(g) + 4 * core.distances.reach + 2 * np.abs(u).max()) or 1.0
        g += (slope if more else -slope) * ((start <= ranks) & (ranks < end))
        if len(self._apart):
            g -= slope * np.isin(ranks, self._partners(_singled_out(node.path[-1:])))
        excess = min(PRECISION * (node.bound - self._incumbent.cutoff), slope / 4)
        return stepped(core, u, quotas, g, excess)

    def _children(
        self, path: tuple[Branch, ...], bound: float, leaf: bytes, x: Floats, prices: Floats
    ) -> list[Node]:
        support = np.flatnonzero(x).astype(np.int32)
        run = self._most_opposed(x) or self._clusters.most_fractional(x)
        if run is None or any(branch[:3] == run for branch in path):
            # Rounding keeps the node open. Deciding on single points ends at single subsets.
            decided = {branch.start for branch in path if branch.end == branch.start + 1}
            ranks = self._clusters.ranks[np.argsort(-x)].tolist()
            rank = next(rank for rank in ranks if rank not in decided)
            run = rank, rank + 1, 0
        branches, amounts = [Branch(*run, more) for more in (False, True)], x[support]
        return [Node((*path, branch), bound, leaf, support, amounts, prices) for branch in branches]

    def _most_opposed(self, x: Floats) -> tuple[int, int, int] | None:
        """The run of the one point whose pairs x breaks most, if it breaks any."""
        excess = (x[self._pairs].sum(axis=1) - 1).clip(min=0)
        if not excess.any():
            return None
        rank = int(np.bincount(self._apart.ravel(), excess.repeat(2)).argmax())
        return rank, rank + 1, 0


def _pays_to_price(core: Core, incumbent: Incumbent) -> bool:
    """Prices only approach what quotas say exactly, which does not do to show a node empty."""
    stored = isinstance(core.distances, Stored)
    return bool(stored and core.rules and core.rules.runs and incumbent.value > -np.inf)


def _singled_out(path: tuple[Branch, ...]) -> set[int]:
    """The ranks of the points that the path chooses one by one."""
    return {start for start, end, _, more in path if more and end == start + 1}
