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
from methods.points.bounds.quotas import Quotas
from methods.points.core import Core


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


class Plane:
    """`bound` covers the subsets of the core that meet the quotas, of which `best` is the highest.

    It is `excess` above the relaxation's value at x, which the ascent drives to 0.
    """

    def __init__(
        self, core: Core, shift: Shift | None = None, quotas: Quotas | None = None
    ) -> None:
        self.core, x = core, core.x
        self.shift = shift = shift or Shift.none(len(core))
        self.quotas = quotas or Quotas.of_groups(core)
        self.gradient = g = core.gradient + shift.u * (0.5 - x)
        self.best = self.quotas.best(g)
        self.excess = float(g[self.best].sum() - g @ x)
        sizes = np.abs(g) + np.abs(shift.u)
        self.margin = core.rounding(float(sizes[self.best].sum() + sizes @ x))
        self.bound = core.value + float(shift.u @ (x - x * x)) / 2 + self.excess + self.margin

    def settled(self, cutoff: float) -> tuple[Flags, Flags]:
        """The points that every subset above `cutoff` has, and those that none has."""
        x, (_, stiffness, blur) = self.core.x, self.shift
        if_in, if_out = self._losses()
        room = self.bound + self.margin + blur - cutoff
        dropped = if_in + stiffness * (1 - x) ** 2 / 2 >= room
        chosen = (if_out + stiffness * x**2 / 2 >= room) & ~dropped
        if rules := self.core.rules:
            dropped |= (rules.clashes(chosen) > 0) & ~chosen
        return chosen, dropped

    def prices(self) -> Floats | float:
        """The gradient at which each point would enter the best subset."""
        g, rules = self.gradient, self.core.rules
        return rules.prices(g, self.best) if rules else float(g[self.best].min())

    def slack(self) -> Floats:
        """How far each point is, without the shift, from wanting to leave 0 or 1."""
        x, above = self.core.x, self.core.gradient - self.prices()
        return np.where(x == 0, -above, above * (x == 1)).clip(min=0)

    def nearness(self) -> Floats:
        """Largest for the most fractional points, and least for those with most slack."""
        x = self.core.x
        return np.minimum(x, 1 - x) * self.core.distances.reach - self.slack()

    def _losses(self) -> tuple[Floats, Floats]:
        """How much the plane's best falls if a point must be in, and if it must be out."""
        g, others = self.gradient, np.ones(len(self.core), bool)
        others[self.best] = False
        if rules := self.core.rules:
            last_in, first_out = rules.thresholds(g, self.best)
        else:
            last_in, first_out = g[self.best].min(), g[others].max()
        return np.where(others, last_in - g, 0), np.where(others, 0, g - first_out)
