"""A block's profile: for each size, a bound on what that many of its vertices are worth."""

import math
from collections.abc import Iterator

import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.tolerance import Tolerance
from methods.heuristics.greedy_steps import peel
from methods.sparse.branching.tree import LoadTree
from methods.sparse.dolls.argument import RussianDolls
from methods.sparse.goal import Goal, Run
from methods.sparse.handover import Handover
from methods.sparse.race import Race

# A proof gives the tail's part of an edge in these units.
WHOLE = 2**14
# Counting takes a table with a number for each vertex and size. The proof's format fixes this.
MOST_COUNTED = 1000
# More than the checker's margin, so that it rounds a profile down at least as far.
CAUTION = 1e-9


class Entry:
    """The search for one size of one block, where only a subset above `floor` is of use."""

    def __init__(self, part: Graph, size: int, floor: float, run: Run) -> None:
        self.floor, self.value = floor, -math.inf
        self._part, self._tolerance = part, Tolerance.of(Instance(part, size))
        self._offer(peel(part, size))
        goal = Goal(part, size, self.cutoff, self._offer)
        self.race = Race(goal, run, [LoadTree, RussianDolls, Handover])
        self.turns, self.ended = self.race.turns(), False

    @property
    def bound(self) -> float:
        return self._tolerance.rounded(self.race.bound)

    def cutoff(self) -> float:
        floor, step = self.floor, self._tolerance.step
        if step > 2 * self._tolerance.slack(floor):  # the bound will be rounded to a whole step
            floor = self._tolerance.cutoff(floor // step * step)
        return max(floor, self._tolerance.cutoff(self.value))

    def _offer(self, subset: Integers) -> None:
        if (value := self._part.value(subset)) > self.value:
            self.subset, self.value = subset, value


class Profile:
    """`part` is a block whose vertex weights include the edges that leave it.

    Equal blocks share one profile. `shares` splits the part's edges, and `subsets` attain `bounds`.
    """

    def __init__(self, part: Graph, shares: Integers, k: int) -> None:
        self.part, self._shares = part, shares
        self.bounds = counted_bounds(part, shares, k)
        self.subsets: dict[int, Integers] = {part.n: np.arange(part.n)}
        self._entries: dict[int, Entry] = {}
        self._proofs: dict[int, Race] = {}

    def guess(self, size: int) -> Integers:
        """A good subset of this size, without a search."""
        if size in self.subsets:
            return self.subsets[size]
        return self._entries[size].subset if size in self._entries else peel(self.part, size)

    def tighten(self, size: int, floor: float, run: Run) -> float:
        """Take a turn at lowering one bound to `floor` or attaining it, and return the work."""
        entry = self._entries.get(size)
        if entry is None or entry.ended:
            entry = self._entries[size] = Entry(self.part, size, floor, run)
        entry.floor = max(entry.floor, floor)
        work = next(entry.turns, None)
        if entry.bound < self.bounds[size]:
            self.bounds[size], self._proofs[size] = entry.bound, entry.race
        entry.ended = work is None
        if entry.value + CAUTION * abs(entry.value) >= self.bounds[size] or (
            entry.ended and (entry.value > entry.floor or entry.floor <= floor < self.bounds[size])
        ):
            self.subsets[size] = entry.subset
        return work or 0.0

    def records(self, run: Run) -> Iterator[bytes]:
        yield run.proof.encode("profile", shares=self._shares, sizes=list(self._proofs))
        for race in self._proofs.values():
            yield from race.records()


def loads_of(graph: Graph, shares: Integers) -> Floats:
    weights = np.maximum(graph.weights, 0)
    parts = weights * (shares / WHOLE)
    at_tails = np.bincount(graph.tails, parts, graph.n)
    return graph.vertex_weights + at_tails + np.bincount(graph.heads, weights - parts, graph.n)


def counted_bounds(part: Graph, shares: Integers, k: int) -> Floats:
    """For each size up to k, the least bound by loads, by what is taken and by what is left out."""
    m, own = part.n, part.vertex_weights
    bounds = np.r_[0, np.cumsum(np.sort(loads_of(part, shares))[::-1][:k])]
    if m <= MOST_COUNTED:
        W, sizes = np.maximum(part.matrix(), 0), np.arange(1, len(bounds))
        # Row r holds half of each vertex's r heaviest edges.
        stars = np.vstack([np.zeros(m), np.cumsum(-np.sort(-W, axis=0), axis=0) / 2])
        taken = np.cumsum(-np.sort(-own - stars[sizes - 1]), axis=1)[sizes - 1, sizes - 1]
        losses = np.sort(own + 2 * stars[m] - stars[np.maximum(m - sizes - 1, 0)])
        left_out = np.c_[np.zeros(len(sizes)), np.cumsum(losses, axis=1)][sizes - 1, m - sizes]
        bounds[1:] = np.minimum.reduce([bounds[1:], taken, (own + stars[m]).sum() - left_out])
    if m <= k:
        bounds[m] = part.value(np.arange(m))
    if step := part.granularity:
        doubt = CAUTION * (np.abs(part.weights).sum() + np.abs(own).sum())
        bounds[1:] = np.minimum(bounds[1:], (bounds[1:] + doubt) // step * step)
    return bounds
