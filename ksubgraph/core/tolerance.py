"""The one tolerance: when two values are equal, and when a bound meets a value."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from ksubgraph.core.graph import Graph
from ksubgraph.core.instance import Instance

RELATIVE = 1e-6
# A solver resolves a thousandth of a tolerance that is measured against its largest weight.
HARMLESS_WIDENING = 1000


@dataclass(frozen=True)
class Tolerance:
    """Comparisons for one instance. Its fields are in every record, so reports need no graph.

    `smallest_weight` is the least absolute weight other than 0. `granularity` is the gcd of integer
    weights, or 0 for real ones. `sense` is 1 when maximising and -1 when minimising.
    `decimal_step` only rounds bounds, which a record holds ready rounded.
    """

    smallest_weight: float
    granularity: int = 0
    sense: int = 1
    decimal_step: Fraction = Fraction(0)

    @classmethod
    def of(cls, instance: Instance) -> Tolerance:
        weights = instance.weights
        step = weights.decimal_step if isinstance(weights, Graph) else Fraction(0)
        return cls(weights.smallest_weight, weights.granularity, instance.question.sense, step)

    @classmethod
    def from_fields(cls, record: Mapping[str, Any]) -> Tolerance:
        """The tolerance of a record, in which a missing number may be absent, None or NaN.

        An older record has no `smallest_weight`, and gets a stand-in that widens nothing.
        """
        granularity, smallest = int(record["granularity"]), _number(record, "smallest_weight")
        if smallest is None:
            size = abs(_number(record, "value") or 1.0)
            smallest = granularity or min(size, record["largest_weight"])
        return cls(smallest, granularity, -1 if record["minimize"] else 1)

    @cached_property
    def step(self) -> float:
        """Any two values differ by a multiple of this; 0 if no such number is known."""
        return self.granularity or float(self.decimal_step)

    def scale(self, value: float) -> float:
        """The size against which a gap at `value` is measured."""
        return max(abs(value), self.smallest_weight) or 1.0

    def slack(self, value: float) -> float:
        """The largest difference from `value` that counts as none."""
        # Integers that are all huge can still cancel, down to their gcd.
        return RELATIVE * (max(abs(value), self.granularity or self.smallest_weight) or 1.0)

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
        if 2 * slack >= self.step or math.isnan(bound):
            return bound
        steps = self.sense * math.floor((self.sense * bound + slack) / self.step)
        return steps * self.granularity if self.granularity else float(steps * self.decimal_step)

    def beside(self, value: float, bound: float) -> float:
        """The bound, or `value` where they are the same decimal but for the rounding of a sum."""
        return (
            value if not self.granularity and abs(bound - value) < RELATIVE * self.step else bound
        )

    def counted(self, error: float, bound: float) -> float:
        """The numerical `error` of a bound, or 0 where the tolerance leaves room for it anyway."""
        slack = self.slack(bound)
        absorbed = slack if 2 * slack < self.step else slack / 10  # `rounded` adds `slack`
        if slack < self.step:  # where values are exact, it must never make up a whole step
            absorbed = min(absorbed, self.step - slack)
        return error if error > absorbed else 0.0

    def loosened(self, bound: float, error: float) -> float:
        """The bound, weakened as far as its error could hide a value that a subset can have."""
        if not self.counted(error, bound):
            return bound
        safe = self.rounded(bound + self.sense * error)
        return float(safe) if self.sense * (safe - bound) > 0 else bound

    def cutoff(self, value: float, error: float = 0.0) -> float:
        """The weakest bound that safely meets `value`: a search may close any node within it.

        It leaves room for the `error` that will be added to the bound, as far as there is any.
        """
        # One step beyond `value` the scale, and so the slack in `rounded`, can be twice as large.
        step = self.step - 1.5 * self.slack(abs(value) + self.step)
        room = max(step, self.slack(value) / 2)
        return value + self.sense * max(
            room - self.counted(error, value + self.sense * room), room / 4
        )


def optimal_by_wide_scale(record: Mapping[str, Any]) -> bool:
    """Whether an older record is `optimal` only because its scale was the largest weight."""
    value, bound = _number(record, "value"), _number(record, "bound")
    is_older = _number(record, "smallest_weight") is None
    if not is_older or record["status"] != "optimal" or value is None or bound is None:
        return False
    tolerance = Tolerance.from_fields(record)
    wide, step = RELATIVE * max(abs(value), record["largest_weight"]), tolerance.granularity
    if tolerance.beats(bound, value) and tolerance.doubt(value, bound):
        return abs(bound - value) <= wide  # further apart, it was not optimal by any scale
    if 2 * wide < step or 0 < step == 2 * abs(bound - value):
        return False  # the bound was rounded, or is the cutoff of a search that lost no step
    # The two meet, but the solver's own error went uncounted, and could hide a better subset.
    return wide > HARMLESS_WIDENING * tolerance.slack(value)


def _number(record: Mapping[str, Any], name: str) -> float | None:
    number = record.get(name)
    return None if number is None or math.isnan(number) else number
