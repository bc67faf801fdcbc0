"""The best subset so far, which reaches the context no more often than is worth its checking."""

import math
import threading

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Integers
from methods.points.core import Core
from methods.runtime.context import Context

# The context checks every point and adds up every pair of a subset, at about this many seconds
# each. Once that takes longer than is negligible, reports are kept to a share of the time.
SECONDS_PER_POINT, SECONDS_PER_PAIR = 5e-7, 3e-9
NEGLIGIBLE_SECONDS, REPORTING_SHARE = 1e-4, 0.02


class Incumbent:
    """It ignores a subset that breaks the rules of the whole `core`. Call `flush` at the end.

    Every subset is above `floor`, which is the cutoff until one is known.
    """

    def __init__(self, instance: Instance, core: Core, context: Context) -> None:
        self.value, self._rules, self._at_most = -math.inf, core.rules, instance.at_most
        k, reach = instance.k, core.distances.reach
        self.floor = -2 * (k * max(-float(core.c.min()), 0) + k * k * reach) or -1.0
        self._context = context
        self._cost = SECONDS_PER_POINT * k + SECONDS_PER_PAIR * k**2 / 2
        self._waiting: Integers | None = None
        self._reported_at, self._lock = 0.0, threading.RLock()

    @property
    def cutoff(self) -> float:
        """As `Context.cutoff`, but it counts a subset that is still waiting."""
        if self._waiting is None or self.value == -math.inf:
            return max(self._context.cutoff, self.floor)
        context, reduction = self._context, self._context.reduction
        own = context.ledger.tolerance.cutoff(reduction.original_value(self.value), context.error)
        return max(context.cutoff, reduction.reduced_value(own))

    def offer(self, subset: Integers, value: float = -math.inf, error: float = 0.0) -> None:
        """Take a subset whose value is within `error` of `value`, if it may be the best."""
        with self._lock:
            if value + error < self.value:
                return
            if not self._allows(subset):
                if self._at_most:
                    self.insist(self._thinned(subset))
                return
            if self._cost < NEGLIGIBLE_SECONDS:
                self._waiting = subset
            elif value - error >= self.value:
                self._waiting, self.value = subset, value - error
                due = self._reported_at + self._cost / REPORTING_SHARE
                if self._context.elapsed < due and self._context.remaining > 2 * self._cost:
                    return
            self.flush()

    def insist(self, subset: Integers) -> None:
        """Have a subset valued exactly, so that a search may close its node."""
        with self._lock:
            if self._allows(subset):
                self._context.report_solution(subset)
            self.value = max(self.value, self._context.best_value)

    def flush(self) -> None:
        with self._lock:
            if self._waiting is not None:
                self.insist(self._waiting)
                self._waiting, self._reported_at = None, self._context.elapsed

    def _allows(self, subset: Integers) -> bool:
        if not (rules := self._rules):
            return True
        counts = rules.counts(subset)
        within = (rules.low <= counts) & (counts <= rules.high)
        return bool(within.all() and not np.isin(rules.apart, subset).all(axis=1).any())

    def _thinned(self, subset: Integers) -> Integers:
        """Without the members that break most pairs, until none is broken."""
        assert self._rules
        broken = self._rules.apart[np.isin(self._rules.apart, subset).all(axis=1)]
        while len(broken):
            worst = np.bincount(broken.ravel()).argmax()
            subset, broken = subset[subset != worst], broken[(broken != worst).all(axis=1)]
        return subset
