"""Prices in place of the groups' quotas, so that a search can branch on clusters across groups.

Charging each point its group's price, and paying back the most that a group within its quota could
be charged, lowers no feasible subset's value. So any prices give a bound. Good ones come from the
alternating direction method of multipliers: x pays a quadratic penalty for totals that stray from
a target within the quotas, and what they still stray by is added to the prices.
"""

from dataclasses import replace

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.bounds.ascent import FINEST, STEPS_PER_POINT
from methods.points.bounds.plane import Plane
from methods.points.bounds.quotas import Quotas
from methods.points.bounds.steps import Limits, level_out
from methods.points.core import Core
from methods.points.distances import Stored
from methods.runtime.compiled import kernel

# The penalty, in distances between nearest neighbours. A larger one moves prices faster than x.
PENALTY = 2.0
# Rounds end once no total strays or moves by more than this, or else after this many.
STRAYING, MOST_ROUNDS = 1e-3, 300


class Pricing:
    """For the stored core of a plane. `core` is that without its quotas."""

    def __init__(self, plane: Plane) -> None:
        core, rules = plane.core, plane.core.rules
        assert rules
        assert isinstance(core.distances, Stored)
        self.core, self._u = replace(core, rules=rules.without_quotas()), plane.shift.u
        self._groups, self._quotas = rules.groups, np.array([rules.low, rules.high], float)
        D, reach = core.distances.matrix, core.distances.reach
        curvatures = 2 * D - np.diag(D) - np.diag(D)[:, None] + self._u + self._u[:, None]
        nearest = np.where(curvatures > 1e-6 * reach, curvatures, reach or 1.0).min(axis=1)
        self._penalty = PENALTY * float(np.median(nearest)) / 2
        together = (rules.groups == rules.groups[:, None]) & (rules.groups < len(rules.runs))
        self._D = D - self._penalty * together

    @property
    def none(self) -> Floats:
        return np.zeros(self._quotas.shape[1] - 1)

    def charged(self, core: Core, prices: Floats) -> Core:
        """`self.core`, at any x, with these prices in its weights."""
        paid_back = float((prices * self._quotas[:, :-1]).max(axis=0).sum())
        c = self.core.c - np.r_[prices, 0][self._groups]
        return replace(core, c=c, banked=self.core.banked + paid_back)

    def settled(
        self, core: Core, quotas: Quotas, prices: Floats, excess: float
    ) -> tuple[Core, Floats]:
        """From a charged core, the x and the prices at which the groups keep their quotas."""
        x, prices = core.x.copy(), np.r_[prices, 0]
        g = core.gradient + self._u * (0.5 - x)
        level = max(excess / min(core.need, len(x) - core.need), FINEST * core.distances.reach)
        limits = quotas.table, quotas.homes, quotas.totals(x)
        groups = self._groups, self._quotas, prices
        _alternate(self._D, self._u, limits, groups, x, g, self._penalty, level)
        return self.charged(core.moved(x), prices[:-1]), prices[:-1]


def load_pricing(plane: Plane) -> None:
    """Compile the kernel, given any plane with groups."""
    pricing = Pricing(Plane(plane.core.stored()))
    pricing.settled(pricing.core, Quotas.of_groups(pricing.core), pricing.none, 0.0)


@kernel
def _alternate(
    D: Floats,
    u: Floats,
    limits: Limits,
    groups: tuple[Integers, Floats, Floats],
    x: Floats,
    g: Floats,
    penalty: float,
    level: float,
) -> None:
    """Changes x and the prices. D has the penalty in it, and g only the prices."""
    group_of, quotas, prices = groups
    totals, targets = np.zeros(len(prices)), np.zeros(len(prices))
    charges = np.zeros(len(prices))
    for turn in range(MOST_ROUNDS):
        totals[:] = 0
        for a in range(len(x)):
            totals[group_of[a]] += x[a]
        worst = 0.0
        for j in range(len(prices) - 1):
            old = prices[j] + penalty * (totals[j] - targets[j]) if turn else prices[j]
            target = min(max(totals[j] + prices[j] / penalty, quotas[0, j]), quotas[1, j])
            worst = max(worst, abs(totals[j] - target), abs(target - targets[j]))
            prices[j] += penalty * (totals[j] - target)
            targets[j], charges[j] = target, prices[j] + penalty * (totals[j] - target) - old
        if worst < STRAYING:
            return
        for a in range(len(x)):
            g[a] -= charges[group_of[a]]
        level_out(D, u, limits, x, g, level, STEPS_PER_POINT * len(x))
