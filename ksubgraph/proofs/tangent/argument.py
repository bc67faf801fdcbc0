"""Bound each size that a subset may have: by counting at first, then as the records show."""

import math
from dataclasses import replace

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.graph import Graph
from ksubgraph.core.instance import Instance
from ksubgraph.core.taming import raised
from ksubgraph.core.weights import Weights
from ksubgraph.proofs.check import check_part
from ksubgraph.proofs.records import ProofError, Record, Records, finite
from ksubgraph.proofs.tangent.concavity import MOST_STORED, check_shift, lift_matrix
from ksubgraph.proofs.tangent.leaves import check_tree
from ksubgraph.proofs.tangent.limits import Constraints
from ksubgraph.proofs.tangent.pairs import EPSILON, Pairs, numbers, places
from ksubgraph.proofs.tangent.planes import (
    Core,
    Curvature,
    bound_of_excluded,
    bound_of_other_size,
    plane,
)


def check(instance: Instance, records: Records) -> dict[str, float]:
    if records.next_kind == "floor":  # raising weights lowers no value, so any floor is sound
        floor = finite(records.take("floor")["floor"])
        if floor >= 0 or instance.minimize or not isinstance(instance.weights, Graph):
            raise ProofError(f"it cannot raise these weights to {floor}")
        instance = Instance.of(raised(instance.weights, floor), instance.question)
    weights, pairs = instance.weights, Pairs(instance.weights)
    constraints, c = Constraints(instance), weights.vertex_weights
    bounds = _by_counting(instance, pairs, constraints)
    leaves: list[float] = []
    if records.next_kind == "claim":
        return {"counting": max(bounds.values())}
    if instance.minimize:
        raise ProofError("tangent planes bound no minimum")
    if pairs.points is None:
        c = c + lift_matrix(pairs, records.take("lift")) / 2
    core = Core.whole(pairs, constraints, c)
    while records.next_kind == "size":
        record = records.take("size")
        x = core.x_of(record)
        core = replace(core.moved(x), need=int(x.sum()))
        if x.sum() not in bounds or not 0 < core.need < instance.n:
            raise ProofError(f"it argues about subsets of {x.sum()} points")
        for size in places(record, "others", instance.k + 1).tolist():
            bounds[size] = min(bounds[size], bound_of_other_size(core, size))
        narrowed = _Narrowing(core, weights)
        narrowed.read(records)
        bounds[core.need] = min(bounds[core.need], narrowed.bound)
        leaves += [min(leaf, bounds[core.need]) for leaf in narrowed.leaves]
    named = {f"leaf {number}": bound for number, bound in enumerate(leaves, 1)}
    worst = max(bounds, key=bounds.__getitem__)
    return named | {f"the bound on subsets of {worst} points": bounds[worst]}


def _by_counting(instance: Instance, pairs: Pairs, constraints: Constraints) -> dict[int, float]:
    """For each size that may be best, its heaviest points with all their pairs at full reach."""
    weights, k = instance.weights, instance.k
    harmless = not instance.minimize and weights.weight_family != "signed"
    sizes = [size for size in instance.question.sizes if size in constraints.sizes]
    if harmless and not instance.question.apart:  # any smaller subset can take one point more
        sizes = sizes[-1:]
    heaviest = np.sort(instance.sense * weights.vertex_weights)[::-1][:k]
    sums = np.r_[0, np.cumsum(heaviest + 2 * EPSILON * k * np.abs(heaviest))]
    reach = 0 if instance.minimize and not weights.has_negative_edges else pairs.reach
    bounds = {size: float(sums[size]) + math.comb(size, 2) * reach for size in sizes}
    if instance.n in bounds:
        bounds[instance.n] = constraints.value(np.arange(instance.n))
    return bounds


class _Narrowing:
    """The records on one size. Between them, `excluded` and `rest` bound all its subsets."""

    def __init__(self, core: Core, weights: Weights) -> None:
        self.excluded, self.rest, self.leaves = -math.inf, math.inf, list[float]()
        self._core, self._weights, self._ended = core, weights, False
        self._curvature = Curvature.none(len(core.free))

    @property
    def bound(self) -> float:
        return max(self.excluded, self.rest)

    def read(self, records: Records) -> None:
        steps = {"plane": self._plane, "fix": self._fix, "shift": self._shift}
        while (kind := records.next_kind or "") in steps:
            record = records.take(kind)
            try:
                steps[kind](record)
            except ProofError as error:
                raise ProofError(f"a {kind} fails: {error}") from None
            if self._ended:
                return
        if kind == "part":
            self.rest = min(self.rest, self._part(records))
        if records.next_kind == "tree":
            self.leaves = check_tree(self._core, self._curvature.u, records)
            self.rest = min(self.rest, max(self.leaves))

    def _plane(self, record: Record) -> None:
        self._core = self._core.moved(self._core.x_of(record))
        self.rest = min(self.rest, plane(self._core, self._curvature.u, self._core.limits).bound)

    def _shift(self, record: Record) -> None:
        self._curvature = check_shift(self._core, record)

    def _fix(self, record: Record) -> None:
        core, (u, stiffness, blur) = self._core, self._curvature
        chosen, free = (places(record, name, len(core.free)) for name in ("chosen", "free"))
        if np.isin(chosen, free).any():
            raise ProofError("a point is both chosen and free")
        excluded = bound_of_excluded(core, self._curvature, chosen, free)
        if not excluded < math.inf:
            raise ProofError("it gives no bound")
        self.excluded = max(self.excluded, min(excluded, self.rest))
        self._core = core = core.fixed(chosen, free)
        self._curvature = Curvature(u[free], stiffness[free], blur)
        clash = np.isin(core.chosen, core.constraints.partners(core.chosen)).any()
        if core.need in (0, len(free)):
            self.rest = core.constraints.value(np.r_[core.chosen, core.free[: core.need]])
            self._ended = True
        elif clash or not core.limits.are_feasible:
            self.rest, self._ended = -math.inf, True

    def _part(self, records: Records) -> float:
        """A proof of its own on the core, whose vertex weights are off by amounts counted here."""
        core, count = self._core, len(self._core.free)
        gains = numbers(records.take("part"), "gains", count)
        if count > MOST_STORED or (np.diff(core.free) <= 0).any() or np.abs(gains).max() > 1e100:
            raise ProofError("its part is too large, or out of order")
        D: Floats = core.pairs.block(core.free, core.free)
        within = D @ core.x
        lost = core.gradient - within + np.diag(D) / 2 - gains
        offset = core.value - core.x @ (core.gradient - within / 2) + core.need * lost.max()
        sizes = core.need * (np.abs(core.gradient).max() + np.abs(gains).max())
        edges = self._weights.induced(core.free).as_graph()
        part = Graph(count, edges.tails, edges.heads, edges.weights, gains, range(count))
        verdict = check_part(Instance(part, core.need), records)
        return float(verdict.bound + offset + 3 * core.margin(sizes))
