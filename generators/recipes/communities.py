"""Random networks with the structure of real ones: heavy-tailed degrees, and communities.

Each vertex has an *activity*, and is drawn in proportion to it. Activities and the communities'
sizes follow power laws. As in families.py, only operations that IEEE 754 rounds exactly are used,
so a seed gives the same graph on every platform and library version.
"""

import math
from collections.abc import Callable

import numpy as np

from generators.basics.stream import MODULUS, Stream
from ksubgraph.core.arrays import Integers
from ksubgraph.core.graph import Graph

# The exponents of the power laws. Those of real networks' degrees are mostly between 2 and 3.
ACTIVITY_EXPONENT, COMMUNITY_EXPONENT, TEAM_EXPONENT = 2.5, 2.5, 3.5
# The largest community has this many times the vertices of the smallest.
COMMUNITY_RANGE = 50
SMALLEST_FIELD, LARGEST_TEAM = 20, 40
# More than a team's mean number of pairs.
PAIRS_PER_TEAM = 7
_ACTIVITY_STEPS, _EXPONENT_BITS = 16, 16


def communities(n: int, edges: int, mixing: float, seed: int) -> Graph:
    """Exactly this many edges: `mixing` percent drawn anywhere, the others within a community."""
    # A community has room for twice its edges, so that drawing new ones always ends.
    people = _Population(n, 4 * edges // n + 2, seed)

    def within(count: int) -> tuple[Integers, Integers]:
        first = people.anyone(count)
        return first, people.colleagues(first)

    def anywhere(count: int) -> tuple[Integers, Integers]:
        return people.anyone(count), people.anyone(count)

    pairs = _filled(np.zeros(0, np.int64), edges - round(edges * mixing / 100), within, n)
    return Graph.from_edges(
        n, *np.divmod(_filled(pairs, edges, anywhere, n), n), labels=range(1, n + 1)
    )


def teams(n: int, count: int, mixing: float, seed: int) -> Graph:
    """A pair weighs the number of teams that it shares, as co-authors do.

    Each member is drawn from the first one's community, or with `mixing` percent from anywhere.
    """
    people = _Population(n, SMALLEST_FIELD, seed)
    sizes = _power_law(people.stream, count, TEAM_EXPONENT, 2, LARGEST_TEAM)
    pairs = [np.zeros(0, np.int64)]
    for size, alike in zip(*np.unique(sizes, return_counts=True), strict=True):
        leaders = people.anyone(alike)
        others = people.colleagues(np.repeat(leaders, size - 1))
        outsiders = people.stream.raw(len(others)) < MODULUS * mixing / 100
        others[outsiders] = people.anyone(int(outsiders.sum()))
        members = np.sort(np.c_[leaders, others.reshape(alike, -1)])
        members[:, 1:][np.diff(members) == 0] = -1  # whoever is drawn twice counts once
        first, second = (members[:, places] for places in np.triu_indices(size, 1))
        pairs.append((first * n + second)[(first >= 0) & (second >= 0)])
    edges, weights = np.unique(np.concatenate(pairs), return_counts=True)
    return Graph.from_edges(n, *np.divmod(edges, n), weights, labels=range(1, n + 1))


class _Population:
    """Communities are runs of consecutive vertices. The last one takes what is left over."""

    def __init__(self, n: int, smallest: int, seed: int) -> None:
        self.stream = stream = Stream(seed)
        most = _ACTIVITY_STEPS * math.isqrt(n)
        activities = _power_law(stream, n, ACTIVITY_EXPONENT, _ACTIVITY_STEPS, most)
        self._before = np.r_[0, np.cumsum(activities)]
        largest = COMMUNITY_RANGE * smallest
        ends = np.cumsum(_power_law(stream, n // smallest, COMMUNITY_EXPONENT, smallest, largest))
        self._borders = np.r_[0, ends[ends <= n - smallest], n]

    def anyone(self, count: int) -> Integers:
        return self._drawn(np.zeros(count, np.int64), np.full(count, self._borders[-1]))

    def colleagues(self, vertices: Integers) -> Integers:
        """For each vertex, one of its community."""
        community = np.searchsorted(self._borders, vertices, side="right")
        return self._drawn(self._borders[community - 1], self._borders[community])

    def _drawn(self, firsts: Integers, ends: Integers) -> Integers:
        high, low = self.stream.raw(2 * len(firsts)).reshape(-1, 2).T.astype(np.int64)
        offsets = (high << 31 | low) % (self._before[ends] - self._before[firsts])
        return np.searchsorted(self._before, self._before[firsts] + offsets, side="right") - 1


def _filled(
    pairs: Integers, total: int, draw: Callable[[int], tuple[Integers, Integers]], n: int
) -> Integers:
    """Add the first new pairs that are drawn, each as i * n + j, until there are `total`."""
    while len(pairs) < total:
        first, second = draw(total // 2 + 100)
        drawn = (np.minimum(first, second) * n + np.maximum(first, second))[first != second]
        pairs = np.r_[pairs, drawn]
        pairs = pairs[np.sort(np.unique(pairs, return_index=True)[1])[:total]]
    return pairs


def _power_law(stream: Stream, count: int, exponent: float, least: int, most: int) -> Integers:
    """least / u^a for uniform u and a = 1 / (exponent - 1), which square roots build bit by bit."""
    root, power = (stream.raw(count) + 1.0) / MODULUS, np.ones(count)
    bits = int(2**_EXPONENT_BITS / (exponent - 1))
    for place in reversed(range(_EXPONENT_BITS)):
        root = np.sqrt(root)
        if bits >> place & 1:
            power *= root
    return np.minimum(least / power, most).astype(np.int64)
