"""Nested clusters of a core's points, for the search to branch on how many each one gives.

Branching on single points gains nothing where a neighbour can stand in: the relaxation then
cheats by taking seven and a half points from one corner. Repeated points are the extreme case.
Runs must nest, so where groups keep their quotas and are not priced, a cluster is split among them.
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
            parts = np.array_split(cells, count // BLOCK + 1)
            cells = np.concatenate([core.distances.block(seeds, part).argmin(0) for part in parts])
        pairs = core.distances.block(seeds, seeds)[np.triu_indices(len(seeds), 1)]
        merges = linkage((pairs - pairs.min(initial=0)) / (core.distances.reach or 1), "average")
        order = leaves_list(merges)
        self._row = np.argsort(np.argsort(order)[cells], kind="stable")

        sizes = np.bincount(cells, minlength=len(seeds))
        ends = np.cumsum(sizes[order])[np.argsort(order)].tolist()
        starts = (ends - sizes).tolist()
        heights = np.r_[np.zeros(len(seeds)), merges[:, 2]]
        apart: Floats = np.zeros(len(heights))
        for left, right, height, _ in merges.tolist():
            for child in (int(left), int(right)):
                apart[child] = height - heights[child]
            starts.append(starts[int(left)])
            ends.append(ends[int(right)])
        runs = np.column_stack([starts, ends])
        if core.rules and core.rules.runs:
            runs, apart = self._split(core.rules.groups, runs, apart)
        self.ranks = np.argsort(self._row)
        # Single points come last, in case no cluster will do.
        self._starts = np.r_[runs[:, 0], np.arange(count)]
        self._ends = np.r_[runs[:, 1], np.arange(count) + 1]
        self._apart = np.r_[apart, np.zeros(count)] + 1e-12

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

    def _split(self, groups: Integers, runs: Integers, apart: Floats) -> tuple[Integers, Floats]:
        """Sort the row by group. Clusters with the same members in one add up their separations."""
        order = np.argsort(groups[self._row], kind="stable")
        self._row, first, parts, separations = self._row[order], 0, [], []
        for old_ranks in np.split(order, np.cumsum(np.bincount(groups))[:-1]):
            ends = first + np.searchsorted(old_ranks, runs)
            keys, same = np.unique(ends @ [len(order) + 1, 1], return_inverse=True)
            parts.append(np.column_stack(np.divmod(keys, len(order) + 1)))
            separations.append(np.bincount(same, apart))
            first += len(old_ranks)
        return np.concatenate(parts), np.concatenate(separations)
