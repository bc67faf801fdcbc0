"""Which subsets of a core count: limits on how many points they take from runs of one row.

The runs are nested or disjoint, so these subsets are the bases of a matroid. Pairs that must stay
apart set no limit of their own. They bar a point once its partner is taken for certain.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.instance import Instance
from ksubgraph.proofs.records import ProofError
from ksubgraph.proofs.tangent.pairs import EPSILON

# A subset has from `low` to `high` of the points ranked start..end - 1: (start, end, low, high).
Run = tuple[int, int, int, int]


class Constraints:
    """The groups and pairs of an instance. The last group holds the points that are in none."""

    def __init__(self, instance: Instance) -> None:
        question, n = instance.question, instance.n
        self._instance, self._groups = instance, np.full(n, len(question.groups))
        for group, members in enumerate(question.groups):
            self._groups[list(members)] = group
        self._low, self._high = np.array([*question.quotas, (0, n)]).T
        self._apart = np.array(question.apart, np.int64).reshape(-1, 2)
        most = np.minimum(self._high, self._counts(np.arange(n)))
        self.sizes = range(self._low.sum(), most.sum() + 1)

    def value(self, subset: Integers) -> float:
        """`sense * value`, or minus infinity if the subset is not feasible."""
        if self._instance.infeasibility(subset.tolist()):
            return -math.inf
        return self._instance.sense * self._instance.weights.value(subset)

    def partners(self, points: Integers) -> Integers:
        """Those that must stay apart from one of these."""
        return self._apart[:, ::-1][np.isin(self._apart, points)]

    def limits(self, free: Integers, chosen: Integers, need: int) -> Limits:
        """On `need` of the `free` points. A group that may give none or all of them has no run."""
        have, sizes = self._counts(chosen), self._counts(free)
        low, high = self._low - have, self._high - have
        binds = (low > 0) | (high < sizes)
        if not binds.any():
            return Limits(np.arange(len(free)), need, [])
        row = np.argsort(np.where(binds, np.arange(len(binds)), len(binds))[self._groups[free]])
        ends = np.cumsum(sizes * binds)
        return Limits(row, need, np.column_stack([ends - sizes, ends, low, high])[binds].tolist())

    def _counts(self, points: Integers) -> Integers:
        return np.bincount(self._groups[points], minlength=len(self._low))


class Limits(NamedTuple):
    """`row` lists the places of a core's points. `groups` are disjoint, and start the row."""

    row: Integers
    need: int
    groups: Sequence[Run]
    branches: Sequence[Run] = ()

    @property
    def are_feasible(self) -> bool:
        if not 0 < self.need <= len(self.row):
            return False
        return len(self.best(np.zeros(len(self.row)))) == self.need

    def along(self, row: Integers) -> Limits:
        """The same limits in another row, which may reorder points only within each group."""
        for start, end, *_ in self.groups:
            if not np.array_equal(np.sort(row[start:end]), np.sort(self.row[start:end])):
                raise ProofError("the tree does not rank the points group by group")
        return self._replace(row=row)

    def charges(self, prices: Floats) -> tuple[Floats, float]:
        """Each point's price, given one for each group, and the most that a subset pays in all."""
        each, most = np.zeros(len(self.row)), 0.0
        for (start, end, low, high), price in zip(self.groups, prices.tolist(), strict=True):
            each[self.row[start:end]] = price
            most += (
                max(price * max(low, 0), price * high) + len(prices) * EPSILON * abs(price) * high
            )
        return each, most

    def best(self, g: Floats) -> Integers:
        """The places of the subset with the largest sum of g; none if there is no subset.

        From the shortest run up, each takes the best points that it must, and bars the worst that
        it cannot take. No later run could regret that.
        """
        if not self.groups and not self.branches:
            return largest(g, self.need)
        scores, count = g[self.row], len(self.row)
        taken, undecided = np.zeros(count, bool), np.ones(count, bool)
        runs = sorted([*self.groups, *self.branches], key=lambda run: run[1] - run[0])
        for start, end, low, high in [*runs, (0, count, self.need, self.need)]:
            have, able = int(taken[start:end].sum()), start + np.flatnonzero(undecided[start:end])
            if max(have, low) > high or have + len(able) < low:
                return self.row[:0]
            able, must = able[np.argsort(-scores[able])], max(low - have, 0)
            taken[able[:must]] = True
            undecided[able[:must]] = undecided[able[high - have :]] = False
        return self.row[taken]

    def losses(self, g: Floats, best: Integers) -> tuple[Floats, Floats]:
        """How far the best sum falls with each point in, and with it out. Branches are ignored.

        In a matroid the best such subset is one swap away: within a group, or from one that is
        above its low to one that is below its high.
        """
        inside = np.zeros(len(g), bool)
        inside[best] = True
        rest = (self.groups[-1][1] if self.groups else 0, len(g), 0, len(g))
        last_in, first_out = np.empty(len(g)), np.empty(len(g))
        gives, takes = np.empty(len(g), bool), np.empty(len(g), bool)
        for start, end, low, high in [*self.groups, rest]:
            members = self.row[start:end]
            own, scores = inside[members], g[members]
            last_in[members] = scores[own].min(initial=np.inf)
            first_out[members] = scores[~own].max(initial=-np.inf)
            gives[members], takes[members] = own.sum() > low, own.sum() < high
        cheapest, dearest = (
            last_in[gives].min(initial=np.inf),
            first_out[takes].max(initial=-np.inf),
        )
        last_in[takes] = np.minimum(last_in[takes], cheapest)
        first_out[gives] = np.maximum(first_out[gives], dearest)
        return np.where(inside, 0, last_in - g), np.where(inside, g - first_out, 0)


def largest(g: Floats, count: int) -> Integers:
    return np.argpartition(g, len(g) - max(count, 1))[len(g) - count :]
