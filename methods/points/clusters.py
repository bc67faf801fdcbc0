"""Nested clusters of a core's points, for the search to branch on how many each one gives.

Branching on single points gains nothing where a neighbour can stand in: the relaxation then
cheats by taking seven and a half points from one corner. Repeated points are the extreme case.
"""

import numpy as np
from scipy.cluster.hierarchy import leaves_list, linkage

from ksubgraph.core.arrays import Floats, Integers
from methods.points.bounds.plane import Plane
from methods.points.core import largest

# Up to this many points are clustered. With more, the borderline ones are, and the others each
# join the nearest of those.
MOST_CLUSTERED, SEEDS, BLOCK = 2500, 400, 4096


class Clusters:
    """Point a stands at `ranks[a]` in a row, where each cluster is a run. So is each point."""

    def __init__(self, plane: Plane) -> None:
        core, count = plane.core, len(plane.core)
        seeds: Integers = np.arange(count)
        cells = seeds
        if count > MOST_CLUSTERED:
            seeds = largest(plane.nearness(), SEEDS)
            runs = np.array_split(cells, count // BLOCK + 1)
            cells = np.concatenate([core.distances.block(seeds, run).argmin(0) for run in runs])
        pairs = core.distances.block(seeds, seeds)[np.triu_indices(len(seeds), 1)]
        merges = linkage((pairs - pairs.min(initial=0)) / (core.distances.reach or 1), "average")
        order = leaves_list(merges)
        self._row = np.argsort(np.argsort(order)[cells], kind="stable")
        self.ranks = np.argsort(self._row)

        sizes = np.bincount(cells, minlength=len(seeds))
        ends = np.cumsum(sizes[order])[np.argsort(order)].tolist()
        starts = (ends - sizes).tolist()
        heights = np.r_[np.zeros(len(seeds)), merges[:, 2]]
        apart = np.zeros(len(heights))
        for left, right, height, _ in merges.tolist():
            for child in (int(left), int(right)):
                apart[child] = height - heights[child]
            starts.append(starts[int(left)])
            ends.append(ends[int(right)])
        # The whole core is left out, and single points come last in case no cluster will do.
        self._starts = np.r_[starts[:-1], np.arange(count)]
        self._ends = np.r_[ends[:-1], np.arange(count) + 1]
        self._apart = np.r_[apart[:-1], np.zeros(count)] + 1e-12

    def most_fractional(self, x: Floats) -> tuple[int, int, int] | None:
        """The run whose rounding should cost most, and its sum of x rounded down."""
        sums = np.zeros(len(x) + 1)
        np.cumsum(x[self._row], out=sums[1:])
        totals = sums[self._ends] - sums[self._starts]
        fractions = totals - np.floor(totals)
        costs = fractions * (1 - fractions) * self._apart
        run = int(costs.argmax())
        if not costs[run]:
            return None
        return int(self._starts[run]), int(self._ends[run]), int(totals[run])
