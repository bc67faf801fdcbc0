"""A beam search for points in many dimensions, where no single swap improves a fair subset.

There a distance is nearly `slope` times the squared Euclidean one, plus a term for each end; under
`cosine` exactly so. With m the mean of the relaxation's x and g its gradient, a subset is then
worth a constant plus sum(g) - slope |sum(p - m)|^2: its points should cancel. A partial subset is
only its sum, and one matrix product extends every partial subset by every point.
"""

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.core import Core, largest
from methods.points.distances import Computed
from methods.runtime.compiled import kernel
from methods.runtime.context import Context

# Points whose distances give the slope.
SAMPLE = 200
# Partial subsets and points in one matrix product.
STATES, POINTS = 512, 2048
# Extensions kept for each state of a wide beam.
CHILDREN = 6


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

    def search(self, width: int, count: int) -> Integers:
        """The `count` best subsets that a beam of this width ends with, one in each row."""
        members: Integers = np.empty((1, 0), np.int64)
        losses = np.zeros(1)
        sums: Floats = np.zeros((1, self._points.shape[1]), np.float32)
        for _ in range(self._need):
            children = min(max(CHILDREN, 2 * width // len(members)), len(self._points))
            added, rises = self._extensions(members, sums, children)
            parents = np.repeat(np.arange(len(members)), children)
            totals = losses[parents] + rises
            order = np.argsort(totals)[: np.count_nonzero(np.isfinite(totals))]
            # The same points in another order are the same subset.
            keys = self._keys[members].sum(axis=1)[parents[order]] + self._keys[added[order]]
            kept = order[np.sort(np.unique(keys, return_index=True)[1])[:width]]
            members = np.column_stack([members[parents[kept]], added[kept]])
            losses, sums = totals[kept], sums[parents[kept]] + self._points[added[kept]]
        return members[:count]

    def _extensions(self, members: Integers, sums: Floats, count: int) -> tuple[Integers, Floats]:
        """For each state in turn, the `count` points that raise its loss least, and by how much."""
        added = np.zeros((len(sums), count), np.int64)
        rises = np.full((len(sums), count), np.inf, np.float32)
        for state in range(0, len(sums), STATES):
            batch = slice(state, state + STATES)
            for first in range(0, len(self._points), POINTS):
                self._context.check_time()
                products = sums[batch] @ self._points[first : first + POINTS].T
                _keep_least(
                    products, self._costs, first, members[batch], added[batch], rises[batch]
                )
        return added.ravel(), rises.ravel()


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


@kernel
def _keep_least(
    products: Floats, costs: Floats, first: int, members: Integers, added: Integers, rises: Floats
) -> None:
    """Merge the points from `first` on into each state's ascending list of rises."""
    last, own = rises.shape[1] - 1, costs[first:]
    for s in range(len(products)):
        line, worst = products[s], rises[s, last]
        for a in range(len(line)):
            rise = line[a] + own[a]
            if rise < worst and not _holds(members[s], first + a):
                place = last
                while place and rises[s, place - 1] > rise:
                    rises[s, place], added[s, place] = rises[s, place - 1], added[s, place - 1]
                    place -= 1
                rises[s, place], added[s, place] = rise, first + a
                worst = rises[s, last]


@kernel
def _holds(members: Integers, point: int) -> bool:
    found = False
    for member in members:
        found |= member == point
    return found
