"""A beam search for points in many dimensions, where no single swap improves a fair subset.

There a distance is nearly `slope` times the squared Euclidean one, plus a term for each end; under
`cosine` exactly so. With m the mean of the relaxation's x and g its gradient, a subset is then
worth a constant plus sum(g) - slope |sum(p - m)|^2: its points should cancel. A partial subset is
only its sum, and one matrix product extends many partial subsets by every point.

A few more points turn a sum only a little. So after each such product the beam takes several steps
among the points that came out best for each subset, where it can afford to be far wider.
"""

import math
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.core import Core, largest
from methods.points.distances import Computed
from methods.runtime.context import Context

# Points whose distances give the slope.
SAMPLE = 200
# Entries of one matrix product, and points that are converted at a time.
ENTRIES, POINTS = 2**24, 2048
# A shortlist holds this share of the points, and serves for this many steps. The first points of a
# subset turn its sum too much for one.
SHORTLIST_SHARE, LEAST_SHORTLIST, STRIDE, FIRST_STEPS = 1 / 40, 200, 4, 3
# Between two products the beam is this many times as wide, and a subset has this many children.
WIDER, CHILDREN = 16, 8


class States(NamedTuple):
    """Partial subsets, best first. Each descends from the state `roots` of the last product."""

    members: Integers
    losses: Floats
    roots: Integers

    def first(self, count: int) -> "States":
        return States(self.members[:count], self.losses[:count], self.roots[:count])


class Beam:
    def __init__(self, core: Core, context: Context, rng: np.random.Generator) -> None:
        assert isinstance(core.distances, Computed)
        rows, support = core.distances.rows, np.flatnonzero(core.x)
        self._need, self._context = core.need, context
        mean = core.x[support] @ rows[support] / core.need
        sample = largest(core.gradient, SAMPLE)
        slope = _slope(core.distances.block(sample, sample), rows[sample] - mean)
        # In these units a subset's loss is |sum|^2 / 2 plus its costs, and fits single precision.
        unit = 2 * core.distances.reach or 1.0
        self._points: Floats = np.empty(rows.shape, np.float32)
        for first in range(0, len(rows), POINTS):
            run = slice(first, first + POINTS)
            self._points[run] = (rows[run] - mean) * np.sqrt(2 * slope / unit)
        costs = np.minimum((core.gradient.max() - core.gradient) / unit, 1e30)
        self._costs = (costs + np.einsum("ij,ij->i", self._points, self._points) / 2).astype("f4")
        self._keys = rng.integers(0, 2**62, len(rows))

    def search(self, width: int, count: int, seconds: float = math.inf) -> Integers:
        """The `count` best subsets that a beam ends with. It narrows to keep within `seconds`."""
        states = States(np.empty((1, 0), np.int64), np.zeros(1), np.zeros(1, np.int64))
        deadline = self._context.elapsed + seconds
        while left := self._need - states.members.shape[1]:
            started, roots = self._context.elapsed, states.first(width)
            steps = 1 if self._need - left < FIRST_STEPS else (left - 1) % STRIDE + 1
            states = self._stride(roots, steps, WIDER * width)
            now, strides = self._context.elapsed, math.ceil((left - steps) / STRIDE)
            affordable = len(roots.losses) * (deadline - now) / max((now - started) * strides, 1e-9)
            if len(roots.losses) == width:
                width = int(np.clip(affordable, 1, width))
        return states.members[:count]

    def _stride(self, roots: States, steps: int, width: int) -> States:
        shortlists, rises = self._shortlists(roots.members)
        states = roots._replace(roots=np.arange(len(shortlists)))
        places = _least(rises, max(CHILDREN, 4 * width // len(shortlists)))
        added = np.take_along_axis(shortlists, places, 1)
        rises = np.take_along_axis(rises, places, 1)
        states = self._extended(states, added, rises, width)
        for _ in range(steps - 1):
            states = self._extended(states, *self._children(states, shortlists), width)
        return states

    def _shortlists(self, members: Integers) -> tuple[Integers, Floats]:
        """For each subset, the points that raise its loss least, and by how much."""
        n = len(self._points)
        length = min(max(int(SHORTLIST_SHARE * n), LEAST_SHORTLIST), n - members.shape[1])
        points: Integers = np.empty((len(members), length), np.int32)
        rises: Floats = np.empty((len(members), length), np.float32)
        batch = max(ENTRIES // n, 1)
        table = np.empty((min(batch, len(members)), n), np.float32)
        for first in range(0, len(members), batch):
            self._context.check_time()
            some = members[first : first + batch]
            lines = np.matmul(self._sums(some), self._points.T, out=table[: len(some)])
            for state, line in enumerate(lines, first):
                line += self._costs
                line[members[state]] = np.inf
                points[state] = np.sort(np.argpartition(line, length - 1)[:length])
                rises[state] = line[points[state]]
        return points, rises

    def _children(self, states: States, shortlists: Integers) -> tuple[Integers, Floats]:
        """For each state, the best points of its root's shortlist, and their rises."""
        count = min(CHILDREN, shortlists.shape[1])
        added = np.empty((len(states.losses), count), np.int64)
        rises = np.empty(added.shape)
        order = np.argsort(states.roots, kind="stable")
        for family in np.split(order, np.flatnonzero(np.diff(states.roots[order])) + 1):
            self._context.check_time()
            points = shortlists[states.roots[family[0]]]
            table = (self._points[points] @ self._sums(states.members[family]).T).T
            table = np.add(table, self._costs[points], order="C")
            places = _least(table, count)
            added[family], rises[family] = points[places], np.take_along_axis(table, places, 1)
        return added, rises

    def _extended(self, states: States, added: Integers, rises: Floats, width: int) -> States:
        """The best distinct subsets that have one of its row of `added` points beside a state."""
        fresh = (states.members[:, None, -STRIDE:] != added[:, :, None]).all(axis=2)
        parents, points = np.nonzero(fresh)[0], added[fresh]
        losses = states.losses[parents] + rises[fresh]
        order = np.argsort(losses)
        # The same points in another order are the same subset.
        keys = self._keys[states.members].sum(axis=1)[parents[order]] + self._keys[points[order]]
        kept = order[np.sort(np.unique(keys, return_index=True)[1])[:width]]
        members = np.column_stack([states.members[parents[kept]], points[kept]])
        return States(members, losses[kept], states.roots[parents[kept]])

    def _sums(self, members: Integers) -> Floats:
        return self._points[members].sum(axis=1)


def _least(table: Floats, count: int) -> Integers:
    """The places of the least entries in each row, as many as there are up to `count`."""
    count = min(count, table.shape[1])
    return np.argpartition(table, count - 1, axis=1)[:, :count]


def _slope(D: Floats, points: Floats) -> float:
    """The least-squares fit of D to squared distances, once terms for each end are taken out."""
    offsets = points - points.mean(axis=0)
    scale = float(np.abs(offsets).max()) or 1.0
    gram = (offsets / scale) @ (offsets / scale).T
    D = D - D.mean(axis=0)
    D -= D.mean(axis=1, keepdims=True)
    for matrix in (D, gram):
        np.fill_diagonal(matrix, 0)
    return max(float(-(D * gram).sum() / (2 * (gram * gram).sum() or 1.0)), 0.0) / scale**2
