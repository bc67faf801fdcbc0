"""`tangent`: bound every size that a subset may have, and solve those that may hold the best."""

import math

import numpy as np

from ksubgraph import Instance, Points
from ksubgraph.core.errors import Infeasible, Unsupported
from methods.points.bounds.ascent import ascend
from methods.points.bounds.plane import Plane
from methods.points.bounds.quotas import within_quotas
from methods.points.core import balanced, largest
from methods.points.evidence import Evidence
from methods.points.narrowing import Narrowing
from methods.points.start import (
    best_within_quotas,
    first_subset,
    lifted,
    sizes_to_try,
    unchecked_core,
)
from methods.points.subsets.incumbent import Incumbent
from methods.runtime.context import Context, OutOfTime


def solve(instance: Instance, context: Context, *, root_only: bool = False) -> None:
    if context.reduction.original.minimize:
        raise Unsupported("it only maximises: the least sum of distances is a convex problem")
    sizes = Sizes(instance, context)
    try:
        sizes.solve(root_only)
    except OutOfTime:
        sizes.finish()
        raise
    sizes.finish()
    if sizes.are_empty:
        raise Infeasible("a search shows that the pairs cannot all be kept apart")


class Sizes:
    """Keeps a bound for each size. Only at most k, with a negative weight or a pair, has more."""

    def __init__(self, instance: Instance, context: Context) -> None:
        self._instance, self._context, self._nodes = instance, context, 0
        self._core = core = unchecked_core(instance, context)
        self._incumbent, self._evidence = Incumbent(instance, core, context), Evidence(context)
        heaviest = -np.sort(-core.c)[: instance.k]
        sums = np.r_[0, np.cumsum(heaviest + 2.0**-50 * instance.k * np.abs(heaviest))]
        self._bounds = {
            size: float(sums[size]) + size * (size - 1) / 2 * core.distances.reach * (1 + 1e-9)
            for size in sizes_to_try(instance, core)
        }

    def solve(self, root_only: bool) -> None:
        instance, context = self._instance, self._context
        least, most = min(self._bounds), max(self._bounds)
        self._incumbent.offer(best_within_quotas(self._core, self._core.c, most))
        if least < most:
            self._incumbent.insist(best_within_quotas(self._core, self._core.c, least))
        if not isinstance(instance.weights, Points):
            self._core, lift = lifted(self._core, context)
            self._evidence.lift(lift)
        self._incumbent.offer(first := first_subset(self._core, most))
        self._core = self._core.at(first)
        unvisited = set(self._bounds)
        while unvisited:
            size = max(unvisited, key=self._bounds.__getitem__)
            unvisited.remove(size)
            if self._bounds[size] <= self._incumbent.cutoff:
                break
            if size in (0, instance.n):
                self._incumbent.insist(np.arange(size))
                self._lower(size, -math.inf)
                continue
            others = [s for s in unvisited if self._bounds[s] > self._incumbent.cutoff]
            self._move_to(size, others)
            self._solve_size(size, root_only, last=not others)
        if root_only and not self.are_empty:
            context.report_root_bound(self._bound)

    def finish(self) -> None:
        self._incumbent.flush()
        self._report_bound()
        self._context.report_counters(nodes=max(self._nodes, 1))
        self._evidence.finish()

    @property
    def are_empty(self) -> bool:
        """Whether the bounds show that no subset meets the constraints."""
        return self._bound <= self._incumbent.floor

    @property
    def _bound(self) -> float:
        return max(self._incumbent.cutoff, *self._bounds.values())

    def _move_to(self, size: int, others: list[int]) -> None:
        """Give x this sum. Scaled to each of the other sizes, it gives a plane for that too."""
        core = self._core
        x = balanced(core.x, core.gradient, np.ones(len(core), bool), size)
        core = within_quotas(core.moved(x))
        if others:
            plane = Plane(core)
            core = ascend(plane, self._incumbent.cutoff, self._context).core
        bounds = {}
        for other in others:
            self._context.check_time()
            scale = other / size
            g = core.c + scale * core.field
            best = g[largest(g, other)]
            margin = max(scale, 1) ** 2 * core.rounding(float(np.abs(best).sum()))
            bounds[other] = min(self._bounds[other], best.sum() - scale**2 * core.pairs + margin)
        self._evidence.size(core.x, others)
        self._core = core
        self._bounds |= bounds

    def _solve_size(self, size: int, root_only: bool, last: bool) -> None:
        tools = self._incumbent, self._evidence, self._context
        narrowing = Narrowing(
            self._core, self._instance.weights, *tools, lambda bound: self._lower(size, bound)
        )
        if last:  # so that the coordinates of the points that it drops are freed
            del self._core
        try:
            narrowing.narrow(branch=not root_only)
            if not root_only and not narrowing.closed:
                narrowing.search()
        finally:
            self._nodes += narrowing.nodes

    def _lower(self, size: int, bound: float) -> None:
        self._bounds[size] = min(self._bounds[size], bound)
        self._report_bound()

    def _report_bound(self) -> None:
        if not self.are_empty:
            self._context.report_bound(self._bound)
