"""The tangent plane at x, which lies above every subset however far x is from the maximum.

A shift u adds u'x(1 - x) / 2 to f, which changes no subset's value. While M = diag(u) - D is
positive semidefinite on the directions that keep the sum, a subset y is worth exactly

    f(x) + u'x(1 - x) / 2 + g'(y - x) - (y - x)'M(y - x) / 2,    with g = c + Dx + u (1/2 - x).

Dropping the last term leaves a linear function, whose best subset has the largest entries of g.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Flags, Floats
from methods.points.core import Core, largest


class Shift(NamedTuple):
    """v'Mv is at least `stiffness[i] * v[i]**2 - blur`, for each i and each step v = y - x."""

    u: Floats
    stiffness: Floats
    blur: float = 0.0

    @classmethod
    def none(cls, count: int) -> Shift:
        return cls(np.zeros(count), np.zeros(count))

    def only(self, keep: Flags) -> Shift:
        return Shift(self.u[keep], self.stiffness[keep], self.blur)


class Selection:
    """The best `need` of the free points by their scores: the one step that knows what is feasible.

    It must leave a choice: some free point is in, and some is out.
    """

    def __init__(self, scores: Floats, free: Flags, need: int) -> None:
        self._scores, places = scores, np.flatnonzero(free)
        self.best = places[largest(scores[places], need)]
        self._others = free.copy()
        self._others[self.best] = False

    @property
    def threshold(self) -> float:
        """The score of the last point that is in."""
        return float(self._scores[self.best].min())

    def losses(self) -> tuple[Floats, Floats]:
        """By how much the best sum falls if a point must be in, and if it must be out."""
        first_out = self._scores[self._others].max()
        scores = self._scores
        return np.maximum(self.threshold - scores, 0), np.maximum(scores - first_out, 0)


class Plane:
    """`bound` covers the subsets of the core that agree with its x outside the `free` points.

    It is `excess` above the relaxation's value at x, which the ascent drives to 0.
    """

    def __init__(self, core: Core, shift: Shift, free: Flags | None = None) -> None:
        self.core, self.shift, x = core, shift, core.x
        self.free = np.ones(len(core), bool) if free is None else free
        self.gradient = g = core.gradient + shift.u * (0.5 - x)
        loose = x * self.free
        self.selection = Selection(g, self.free, round(float(loose.sum())))
        best = self.selection.best
        self.excess = float(g[best].sum() - g @ loose)
        sizes = np.abs(g) + np.abs(shift.u)
        self.margin = core.rounding(float(sizes[best].sum() + sizes @ x))
        self.bound = core.value + float(shift.u @ (x - x * x)) / 2 + self.excess + self.margin

    def settled(self, cutoff: float) -> tuple[Flags, Flags]:
        """The points that every subset above `cutoff` has, and those that none has."""
        x, (_, stiffness, blur) = self.core.x, self.shift
        if_in, if_out = self.selection.losses()
        room = self.bound + self.margin + blur - cutoff
        dropped = if_in + stiffness * (1 - x) ** 2 / 2 >= room
        return (if_out + stiffness * x**2 / 2 >= room) & ~dropped, dropped
