"""The points that are still undecided, and a fractional choice x among them.

The objective is f(x) = c'x + x'Dx / 2. Moving x costs a column of D for each point that changes,
and nothing for the points that were chosen for good: they live on in `field` and `pairs`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ksubgraph.core.arrays import Flags, Floats, Integers
from methods.points.distances import EPSILON, Distances
from methods.points.rules import Rules

# Every x is a multiple of 1 / GRID, so that its sum is exact.
GRID = 2.0**30


@dataclass(frozen=True)
class Core:
    """Choose `need` of the points `ids`, to go with those `chosen`, whose weights sum to `banked`.

    `field` is Dx at each point and `pairs` is x'Dx / 2, both with the chosen points counted in.
    They have been updated by `terms` columns of D, with factors that sum to `mass` in size.
    `rules` are the constraints that still bind, if any do.
    """

    distances: Distances
    ids: Integers
    c: Floats
    x: Floats
    field: Floats
    chosen: Integers
    rules: Rules | None
    need: int = 0
    pairs: float = 0.0
    banked: float = 0.0
    terms: int = 0
    mass: float = 0.0

    @classmethod
    def empty(cls, distances: Distances, c: Floats, rules: Rules | None) -> Core:
        n = len(c)
        return cls(distances, np.arange(n), c, np.zeros(n), np.zeros(n), np.arange(0), rules)

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def gradient(self) -> Floats:
        return self.c + self.field

    @property
    def value(self) -> float:
        return self.pairs + self.banked + float(self.c @ self.x)

    @property
    def leaves_a_choice(self) -> bool:
        return 0 < self.need < len(self)

    @property
    def has_a_subset(self) -> bool:
        """Whether some subset has the right size and meets the quotas."""
        return self.need in (self.rules.sizes if self.rules else range(len(self) + 1))

    @property
    def clashes(self) -> int:
        """How many pairs that must stay apart the subset x holds, some counted twice."""
        return int(self.rules.clashes(self.x) @ self.x) if self.rules else 0

    def priced(self, scores: Floats, subset: Integers) -> Floats:
        """The scores, shifted so that each group's own threshold at this subset is the same."""
        return scores - self.rules.prices(scores, subset) if self.rules else scores

    def subset(self, taken: Integers) -> Integers:
        """The whole subset that has these points of the core."""
        return np.concatenate([self.chosen, self.ids[taken]])

    def rounding(self, magnitude: float) -> float:
        """More than the error of a tangent's bound, whose other terms sum to this `magnitude`."""
        k, steps = len(self.chosen) + self.need, self.terms + self.need + 8
        in_field = self.mass * self.distances.error + 4 * steps * EPSILON * k * self.distances.reach
        own = abs(self.banked) + float(np.abs(self.c) @ self.x)
        return (4 * k + self.mass) * in_field + 2 * steps * EPSILON * (magnitude + own)

    def moved(self, x: Floats) -> Core:
        changed = np.flatnonzero(x != self.x)
        if not len(changed):
            return self
        step = x[changed] - self.x[changed]
        field = self.field + self.distances.field(changed, step)
        return replace(
            self,
            x=x,
            field=field,
            need=round(float(x.sum())),
            pairs=self.pairs + float(step @ (self.field[changed] + field[changed])) / 2,
            terms=self.terms + len(changed),
            mass=self.mass + float(np.abs(step).sum()),
        )

    def at(self, taken: Integers) -> Core:
        """Moved to the subset of these points."""
        x = np.zeros(len(self))
        x[taken] = 1
        return self.moved(x)

    def only(self, keep: Flags) -> Core:
        """The other points stay as they are in x, where each must be 0 or 1."""
        if keep.all():
            return self
        kept, taken = np.flatnonzero(keep), np.flatnonzero(~keep & (self.x == 1))
        return replace(
            self,
            distances=self.distances.take(kept),
            ids=self.ids[kept],
            c=self.c[kept],
            x=self.x[kept],
            field=self.field[kept],
            chosen=self.subset(taken),
            rules=self.rules and self.rules.only(keep, taken),
            need=self.need - len(taken),
            banked=self.banked + float(self.c[taken].sum()),
        )

    def fixed(self, chosen: Flags, free: Flags) -> Core:
        """The core of the `free` points, with the `chosen` ones taken and the rest dropped."""
        x = balanced(np.where(free, self.x, chosen), self.gradient, free, self.need)
        involved = free | (x != self.x)
        return self.only(involved).moved(x[involved]).only(free[involved])

    def stored(self) -> Core:
        return replace(self, distances=self.distances.stored())


def balanced(x: Floats, gradient: Floats, free: Flags, need: int) -> Floats:
    """Restore the sum of x, by filling up the best free points or emptying the worst."""
    lacking = need - float(x.sum())
    if not lacking:
        return x
    sign = np.sign(lacking)
    room = (1 - x if lacking > 0 else x) * free
    able = np.flatnonzero(room)
    order = able[np.argsort(-sign * gradient[able])]
    x = x.copy()
    x[order] += sign * np.clip(abs(lacking) - np.cumsum(room[order]) + room[order], 0, room[order])
    return x


def largest(scores: Floats, count: int) -> Integers:
    """The places of the largest scores, in no order."""
    if count >= len(scores):
        return np.arange(len(scores))
    return np.argpartition(-scores, count)[:count]


def borderline(x: Floats, gradient: Floats, count: int) -> Flags:
    """The `count` best points that could gain weight, and as many of the worst that have some."""
    near = np.zeros(len(x), bool)
    for able, sign in ((x < 1, 1), (x > 0, -1)):
        places = np.flatnonzero(able)
        near[places[largest(sign * gradient[places], count)]] = True
    return near
