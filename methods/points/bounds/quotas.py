"""Which subsets of a core are feasible, and the best of them for a linear function.

The points stand in a row. A quota limits how many are taken from one run of that row, and any two
runs are nested or disjoint. Such subsets are the bases of a matroid, so greedy choice is exact.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.core import GRID, Core, largest
from methods.runtime.compiled import kernel

# The columns of a table of quotas: the run, its limits, and the row of the next run around it.
START, END, LOW, HIGH, PARENT = range(5)


class Quotas(NamedTuple):
    """`homes[a]` is the smallest run around point a.

    The rows of `table` ascend by length. The last is the whole core, with the number to choose.
    """

    table: Integers
    homes: Integers

    @classmethod
    def of_groups(cls, core: Core) -> Quotas:
        """Those that the question sets. The core must have a subset."""
        if core.rules:
            return cls.of(core.rules.ranks, core.need, core.rules.runs)
        homes = np.zeros(len(core), np.int64)
        return cls(np.array([[0, len(core), core.need, core.need, -1]]), homes)

    @classmethod
    def of(cls, ranks: Integers, need: int, limits: Sequence[tuple[int, int, int, int]]) -> Quotas:
        """From each point's place in the row, and the start, end, low and high of each run."""
        rows = [*sorted(limits, key=lambda run: run[1] - run[0]), (0, len(ranks), need, need)]
        table = np.full((len(rows), 5), -1)
        table[:, :PARENT] = rows
        return cls(table, _nest(table, len(ranks))[ranks])

    @property
    def are_plain(self) -> bool:
        return len(self.table) == 1

    def best(self, scores: Floats) -> Integers:
        """The feasible subset of the largest sum. It is empty if none is feasible."""
        if self.are_plain:
            return largest(scores, self.table[0, LOW])
        order = np.argsort(-scores)
        return order[_fill(self.table, self.homes[order])]

    def totals(self, x: Floats) -> Floats:
        """The sum of x in each run."""
        return _add_up(self.table, np.bincount(self.homes, x, len(self.table)).astype(float))


def rounded(core: Core, x: Floats) -> Core:
    """Moved to the subset nearest to x that meets the quotas. The gradient breaks ties."""
    g = core.gradient
    ties = (g - g.max()) / (GRID * np.ptp(g) or 1.0)
    return core.at(Quotas.of_groups(core).best(x + ties))


def within_quotas(core: Core) -> Core:
    """The ascent keeps x within the quotas, but cannot bring it there."""
    return rounded(core, core.x) if core.rules and not core.rules.within_quotas(core.x) else core


@kernel
def _nest(table: Integers, count: int) -> Integers:
    """Fill in the parents, and return the smallest run at each rank."""
    homes = np.empty(count, np.int64)
    for run in range(len(table) - 1, -1, -1):
        if run < len(table) - 1:
            table[run, PARENT] = homes[table[run, START]]
        for rank in range(table[run, START], table[run, END]):
            homes[rank] = run
    return homes


@kernel
def _add_up(table: Integers, totals: Floats) -> Floats:
    for run in range(len(table) - 1):
        totals[table[run, PARENT]] += totals[run]
    return totals


@kernel
def _fill(table: Integers, homes: Integers) -> Integers:
    """For points from best to worst, the places of those taken; none if no subset is feasible.

    A run `holds` its own points taken and what the runs within it hold, or its low if that is more.
    A point is taken unless some run would then hold more than its high.
    """
    holds, taken = np.zeros(len(table), np.int64), np.empty(table[-1, LOW], np.int64)
    for run in range(len(table)):
        if max(holds[run], table[run, LOW]) > table[run, HIGH]:
            return taken[:0]
        if run < len(table) - 1:
            holds[table[run, PARENT]] += max(holds[run], table[run, LOW])
    count = 0
    for a in range(len(homes)):
        if count == len(taken):
            break
        top = homes[a]
        while table[top, LOW] <= holds[top] < table[top, HIGH]:
            top = table[top, PARENT]
        if holds[top] < table[top, LOW]:  # it has kept room for this point
            run = homes[a]
            while run != table[top, PARENT]:
                holds[run] += 1
                run = table[run, PARENT]
            taken[count], count = a, count + 1
    return taken[: count if count == len(taken) else 0]
