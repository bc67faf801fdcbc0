"""The best few subsets that a run has reported, and a bound on all others."""

import math
from bisect import insort
from collections.abc import Collection, Hashable
from typing import NamedTuple

from ksubgraph.core.tolerance import Tolerance


class Alternative(NamedTuple):
    """One of the best subsets, by the input's own labels."""

    value: float
    vertices: list[Hashable]


class Listed(NamedTuple):
    value: float
    subset: frozenset[int]


class Ranking:
    """Lists up to `top` distinct subsets, best first. Of equal ones the earlier comes first.

    `bound` is on those that are not listed. It is infinitely bad once there are none.
    """

    def __init__(self, top: int, tolerance: Tolerance) -> None:
        self.listed: list[Listed] = []
        self.bound = tolerance.sense * math.inf
        self._top, self._tolerance, self._sense = top, tolerance, tolerance.sense
        self._subsets: set[frozenset[int]] = set()

    def __contains__(self, subset: frozenset[int]) -> bool:
        return subset in self._subsets

    @property
    def threshold(self) -> float | None:
        """The value that a subset must beat to be listed, or None while there is room."""
        return self.listed[-1].value if len(self.listed) == self._top else None

    @property
    def is_whole(self) -> bool:
        """Whether every subset is listed."""
        return self.bound == -self._sense * math.inf

    def admits(self, value: float) -> bool:
        return (last := self.threshold) is None or self._sense * (value - last) > 0

    def settles(self, bound: float) -> bool:
        """Whether subsets with this bound have no claim to a place."""
        if (last := self.threshold) is None:
            return bound == -self._sense * math.inf
        return not self._tolerance.beats(bound, last)

    def refutes(self, value: float, vertices: Collection[int]) -> bool:
        """Whether this is a subset that the bound said could not exist."""
        if frozenset(vertices) in self:
            return False
        return self.is_whole or self._tolerance.beats(value, self.bound)

    def add(self, value: float, vertices: Collection[int]) -> bool:
        """Say whether the list has changed."""
        if (subset := frozenset(vertices)) in self or not self.admits(value):
            return False
        insort(self.listed, Listed(value, subset), key=lambda one: -self._sense * one.value)
        self._subsets.add(subset)
        if len(self.listed) > self._top:
            dropped = self.listed.pop()
            self._subsets.remove(dropped.subset)
            self.bound = self._sense * max(self._sense * self.bound, self._sense * dropped.value)
        return True

    def tighten(self, bound: float) -> bool:
        """Take a bound on the subsets that are not listed now, and say whether it is news."""
        if tighter := self._sense * (self.bound - bound) > 0:
            self.bound = bound
        return tighter
