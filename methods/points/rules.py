"""What the groups and the pairs to keep apart still ask of the points of a core."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ksubgraph.core.arrays import Flags, Floats, Integers
from ksubgraph.core.question import Question


@dataclass(frozen=True)
class Rules:
    """Take `low[j]..high[j]` more points of group j, and no row of `apart` whole.

    The last group holds the points that no quota binds. Each point is apart from `opposed` of those
    that were chosen for good.
    """

    groups: Integers
    low: Integers
    high: Integers
    apart: Integers
    opposed: Integers

    @classmethod
    def of(cls, question: Question, n: int) -> Rules | None:
        groups = np.full(n, len(question.groups))
        for group, members in enumerate(question.groups):
            groups[list(members)] = group
        low, high = np.array([*question.quotas, (0, n)]).T
        apart = np.array(question.apart, np.int64).reshape(-1, 2)
        return cls(groups, low, high, apart, np.zeros(n, np.int64))._binding()

    def only(self, keep: Flags, taken: Integers) -> Rules | None:
        """For the points to `keep`, once those `taken` are chosen. None if nothing is left."""
        counts, x = self.counts(taken), np.zeros(len(keep))
        x[taken] = 1
        apart = (np.cumsum(keep) - 1)[self.apart[keep[self.apart].all(axis=1)]]
        low, high = self.low - counts, self.high - counts
        return Rules(self.groups[keep], low, high, apart, self.clashes(x)[keep])._binding()

    def without_quotas(self) -> Rules | None:
        return replace(self, low=np.zeros_like(self.low), high=self._sizes)._binding()

    def _binding(self) -> Rules | None:
        binds = (self.low > 0) | (self.high < self._sizes)
        binds[-1] = False
        if not (binds.any() or len(self.apart) or self.opposed.any()):
            return None
        numbers = np.where(binds, np.cumsum(binds) - 1, binds.sum())
        low, high = np.r_[self.low[binds].clip(0), 0], np.r_[self.high[binds], len(self.groups)]
        return replace(self, groups=numbers[self.groups], low=low, high=high)

    @cached_property
    def _sizes(self) -> Integers:
        return np.bincount(self.groups, minlength=len(self.low))

    @cached_property
    def ranks(self) -> Integers:
        """Each point's place in a row where every group is a run."""
        return np.argsort(np.argsort(self.groups, kind="stable"))

    @cached_property
    def runs(self) -> list[tuple[int, int, int, int]]:
        """The start, end, low and high of each group that binds, in that row."""
        ends = np.cumsum(self._sizes)
        table = np.column_stack([ends - self._sizes, ends, self.low, self.high])
        return [tuple(run) for run in table[:-1].tolist()]

    @property
    def sizes(self) -> range:
        """How many points the quotas let a subset have."""
        most = np.minimum(self.high, self._sizes)
        return range(self.low.sum(), most.sum() + 1) if (self.low <= most).all() else range(0)

    def counts(self, subset: Integers) -> Integers:
        return np.bincount(self.groups[subset], minlength=len(self.low))

    def within_quotas(self, x: Floats) -> bool:
        totals = np.bincount(self.groups, x, len(self.low))
        return bool(((self.low <= totals) & (totals <= self.high)).all())

    def clashes(self, x: Floats | Flags) -> Integers:
        """For each point, how many points of the subset x, or chosen for good, it is apart from."""
        partners = self.apart[:, ::-1][x[self.apart] == 1]
        return self.opposed + np.bincount(partners, minlength=len(x))

    def thresholds(self, scores: Floats, subset: Integers) -> tuple[Floats, Floats]:
        """For each point: the worst member that it may replace, and the best that may replace it.

        Between groups, a swap must go from one above its low to one below its high.
        """
        counts, others = self.counts(subset), scores.copy()
        others[subset] = -np.inf
        last_in, first_out = np.full(len(counts), np.inf), np.full(len(counts), -np.inf)
        np.minimum.at(last_in, self.groups[subset], scores[subset])
        np.maximum.at(first_out, self.groups, others)
        gives, takes = counts > self.low, counts < self.high
        last_in[takes] = last_in[takes].clip(max=last_in[gives].min(initial=np.inf))
        first_out[gives] = first_out[gives].clip(min=first_out[takes].max(initial=-np.inf))
        return last_in[self.groups], first_out[self.groups]

    def prices(self, scores: Floats, subset: Integers) -> Floats:
        """What to take off each score, for the groups to compete on equal terms with the subset."""
        return self.thresholds(scores, subset)[0].clip(max=scores.max())
