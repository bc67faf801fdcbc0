"""The subsets that have the `chosen` points and `need` of the `free` ones, and planes above them.

For a subset y, any x of the same sum and any u, with v = y - x and M = diag(u) - D,

    f(y) = f(x) + u'x(1 - x) / 2 + g'v - v'Mv / 2,    where g = c + Dx + u (1/2 - x).
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.records import ProofError, Record, finite
from ksubgraph.proofs.tangent.limits import Constraints, Limits, largest
from ksubgraph.proofs.tangent.pairs import EPSILON, Pairs, numbers, places

# A record gives x in multiples of 1 / GRID, so that its sum is exact.
GRID = 2**30


class Curvature(NamedTuple):
    """What has been checked of u: v'Mv >= 0, and v'Mv >= stiffness[i] v[i]^2 - blur for each i."""

    u: Floats
    stiffness: Floats
    blur: float = 0.0

    @classmethod
    def none(cls, count: int) -> Curvature:
        return cls(np.zeros(count), np.zeros(count))


@dataclass(frozen=True)
class Core:
    """`Dx` is given at the free points. It and `quadratic`, x'Dx / 2, count the chosen ones in.

    `columns` of D have been added to Dx so far, with factors that sum to `mass` in size.
    `matrix` holds D among the free points, once they are few. Values may be charged `prices` at
    the free points, against a `refund` that no feasible subset's charge exceeds.
    """

    pairs: Pairs
    constraints: Constraints
    c: Floats
    free: Integers
    chosen: Integers
    need: int
    x: Floats
    Dx: Floats
    quadratic: float = 0.0
    columns: int = 0
    mass: float = 0.0
    matrix: Floats | None = None
    prices: Floats | float = 0.0
    refund: float = 0.0

    @classmethod
    def whole(cls, pairs: Pairs, constraints: Constraints, c: Floats) -> Core:
        n = len(c)
        return cls(pairs, constraints, c, np.arange(n), np.arange(0), 0, np.zeros(n), np.zeros(n))

    @property
    def gradient(self) -> Floats:
        return self.c[self.free] - self.prices + self.Dx

    @property
    def value(self) -> float:
        own = self.c[self.chosen].sum() + (self.c[self.free] - self.prices) @ self.x
        return self.quadratic + float(own) + self.refund

    @property
    def limits(self) -> Limits:
        return self.constraints.limits(self.free, self.chosen, self.need)

    def x_of(self, record: Record) -> Floats:
        support, x = places(record, "support", len(self.free)), np.zeros(len(self.free))
        amounts = numbers(record, "amounts", len(support))
        if record["amounts"].dtype.kind != "i" or not ((amounts >= 0) & (amounts <= GRID)).all():
            raise ProofError("its x is not within 0..1")
        x[support] = amounts / GRID
        return x

    def moved(self, x: Floats) -> Core:
        changed = np.flatnonzero(x != self.x)
        step = (x - self.x)[changed]
        if self.matrix is None:
            Dx = self.Dx + self.pairs.times(self.free, self.free[changed], step)
        else:
            Dx = self.Dx + step @ self.matrix[changed]
        quadratic = self.quadratic + float(step @ (self.Dx + Dx)[changed]) / 2
        columns, mass = self.columns + len(step), self.mass + float(np.abs(step).sum())
        return replace(self, x=x, Dx=Dx, quadratic=quadratic, columns=columns, mass=mass)

    def fixed(self, chosen: Integers, free: Integers) -> Core:
        """Take the points at the places `chosen`, keep those at `free`, and drop the rest."""
        x = np.zeros(len(self.x))
        x[free], x[chosen] = self.x[free], 1
        there = self.moved(x)
        return replace(
            there,
            free=self.free[free],
            chosen=np.r_[self.chosen, self.free[chosen]],
            need=self.need - len(chosen),
            x=x[free],
            Dx=there.Dx[free],
            matrix=None if self.matrix is None else self.matrix[np.ix_(free, free)],
        )

    def stored(self) -> Core:
        if self.matrix is not None:
            return self
        return replace(self, matrix=self.pairs.block(self.free, self.free))

    def margin(self, size: float) -> float:
        """More than the rounding error of a bound whose last sums have terms of this total size."""
        k, depth = len(self.chosen) + self.need, self.columns + len(self.chosen) + self.need + 8
        in_Dx = self.mass * self.pairs.error + 2 * depth * EPSILON * k * self.pairs.reach
        own = np.abs(self.c[self.chosen]).sum() + np.abs(self.c[self.free]) @ self.x
        own += 2 * self.need * np.abs(self.prices).max() + abs(self.refund)
        return float((3 * k + self.mass) * in_Dx + depth * EPSILON * (size + own))


class Plane(NamedTuple):
    """No subset is above `bound`, which is the plane's height at the subset `best`."""

    bound: float
    g: Floats
    best: Integers


def plane(core: Core, u: Floats, limits: Limits) -> Plane:
    """Above the subsets that keep the limits, of which there must be one."""
    x = core.x
    if x.sum() != core.need:
        raise ProofError(f"its x sums to {x.sum()}, not {core.need}")
    g = core.gradient + u * (0.5 - x)
    best = limits.best(g)
    sizes = np.abs(g) + np.abs(u)
    height = core.value + u @ (x * (1 - x)) / 2 + g[best].sum() - g @ x
    return Plane(finite(height + core.margin(sizes[best].sum() + sizes @ x)), g, best)


def bound_of_excluded(core: Core, curvature: Curvature, chosen: Integers, free: Integers) -> float:
    """Bound the subsets that lack a `chosen` point, or have one that is not chosen or `free`."""
    limits, wrong = core.limits, np.ones(len(core.free))
    bound, g, best = plane(core, curvature.u, limits)
    wrong[chosen] = 0
    with_point, without = limits.losses(g, best)
    loss = np.where(wrong, with_point, without) + curvature.stiffness * (wrong - core.x) ** 2 / 2
    # A feasible subset with a point that is apart from a chosen one lacks that one.
    barred = np.isin(core.free, core.constraints.partners(core.free[chosen]))
    loss[barred & (wrong == 1)] = np.inf
    loss[free] = np.inf
    return float(bound + curvature.blur - (1 - 1e-12) * loss.min(initial=np.inf))


def bound_of_other_size(core: Core, size: int) -> float:
    """The plane at the multiple of x that sums to this size. No point may be fixed."""
    t = size / core.need
    g = core.c + t * core.Dx
    top = g[largest(g, size)]
    margin = max(t, 1) ** 2 * core.margin(np.abs(top).sum())
    return finite(top.sum() - t * t * core.quadratic + margin)
