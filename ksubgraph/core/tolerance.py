"""The one tolerance: when two values are equal, and when a bound meets a value."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ksubgraph.core.instance import Instance

RELATIVE = 1e-6


@dataclass(frozen=True)
class Tolerance:
    """Comparisons for one instance. Its fields are in every record, so reports need no graph.

    `granularity` is the gcd of integer weights, or 0 for real ones. `sense` is 1 when maximising
    and -1 when minimising.
    """

    largest_weight: float
    granularity: int = 0
    sense: int = 1

    @classmethod
    def of(cls, instance: Instance) -> Tolerance:
        return cls(instance.graph.largest_weight, instance.graph.granularity, instance.sense)

    def scale(self, value: float) -> float:
        """The size against which a difference from `value` is measured."""
        return max(abs(value), self.largest_weight) or 1.0

    def slack(self, value: float) -> float:
        """The largest difference from `value` that counts as none."""
        return RELATIVE * self.scale(value)

    def beats(self, value: float, other: float) -> bool:
        """Whether `value` is better than `other` by more than the tolerance."""
        return self.sense * (value - other) > self.slack(other)

    def gap(self, value: float, bound: float) -> float:
        return abs(bound - value) / self.scale(value)

    def doubt(self, value: float, bound: float) -> float:
        """By how much a subset could still beat `value`. It is 0 if no other value fits between."""
        return 0.0 if abs(bound - value) < self.granularity else abs(bound - value)

    def rounded(self, bound: float) -> float:
        """The bound, tightened to a value that a subset can have.

        Where the tolerance is as wide as the steps between values, rounding gains nothing.
        """
        slack = self.slack(bound)
        if 2 * slack >= self.granularity:
            return bound
        steps = math.floor((self.sense * bound + slack) / self.granularity)
        return self.sense * steps * self.granularity

    def cutoff(self, value: float) -> float:
        """The weakest bound that safely meets `value`: a search may close any node within it."""
        slack = self.slack(value)
        # One step beyond `value` the scale, and so the slack in `rounded`, can be twice as large.
        step = self.granularity - 1.5 * self.slack(abs(value) + self.granularity)
        if self.granularity:  # one huge weight is no reason to overlook a better integer
            slack = min(slack, max(self.granularity, RELATIVE * abs(value)))
        return value + self.sense * max(step, slack / 2)
