"""Subsets that keep to the quotas of groups, searched for around any start."""

import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.arrays import Integers
from methods.heuristics.quota_walk import Quotas, QuotaWalk

# A walk in a larger graph keeps to a pool of about this many vertices, or these many for each
# chosen one. A move scans the pool, and the next walk draws another around its own start.
POOL, POOL_PER_CHOSEN_VERTEX = 600, 4


class Pools:
    """`order` lists the vertices from the least promising, as peeling does. It breaks ties."""

    def __init__(self, instance: Instance, order: Integers) -> None:
        self._graph, self._k, question = instance.graph, instance.k, instance.question
        group_of = np.full(instance.n, len(question.groups))
        for number, group in enumerate(question.groups):
            group_of[list(group)] = number
        lows, highs = np.array([*question.quotas, (0, instance.k)]).T.copy()
        self._quotas, self._order = Quotas(group_of, lows, highs), order[::-1]
        self.size = min(instance.n, max(POOL, POOL_PER_CHOSEN_VERTEX * instance.k))

    def walk(self, start: Integers, rng: np.random.Generator) -> tuple[QuotaWalk, Integers]:
        """A walk, and the vertices that its own numbers stand for."""
        graph, quotas = self._graph, self._quotas
        wanted = np.zeros(graph.n, bool)
        wanted[start] = True
        pool = np.arange(graph.n)
        if graph.n > 2 * self.size:
            pool = np.union1d(start, self._around(graph.vertex_weights + graph.adjacency @ wanted))
            graph, quotas = graph.induced(pool), quotas._replace(group_of=quotas.group_of[pool])
        return QuotaWalk(graph, self._k, quotas, wanted[pool], rng), pool

    def _around(self, gains: np.ndarray) -> Integers:
        """The best of all, and of each group enough to fill it."""
        ranked = self._order[np.argsort(-gains[self._order], kind="stable")]
        group_of, _, highs = self._quotas
        by_group = ranked[np.argsort(group_of[ranked], kind="stable")]
        groups = group_of[by_group]
        rank_in_group = np.arange(len(groups)) - np.searchsorted(groups, groups)
        shares = np.maximum(np.minimum(highs, self._k), self.size // (2 * len(highs)))
        return np.r_[ranked[: self.size // 2], by_group[rank_in_group < shares[groups]]]


def load_quota_walk() -> None:
    instance = Instance(Graph.from_edges(3, [0], [1]), 2).asking(groups=[[0, 1]], per_group=(0, 1))
    order = np.arange(3)
    Pools(instance, order).walk(order[:2], np.random.default_rng(0))[0].advance(1)
