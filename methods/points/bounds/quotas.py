"""Which subsets of a core are feasible, and the best of them for a linear function.

The points stand in a row. A quota limits how many are taken from one run of that row, and any two
runs are nested or disjoint. For such a family, filling the smallest runs first is exact.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.points.core import largest
from methods.runtime.compiled import kernel

# The columns of a table of quotas: the run, its limits, and the row of the next run around it.
START, END, LOW, HIGH, PARENT = range(5)
OPEN, TAKEN, BARRED = range(3)


class Quotas(NamedTuple):
    """Point a stands at `ranks[a]`, and `homes[a]` is the smallest run around it.

    The rows of `table` ascend by length. The last is the whole core, with the number to choose.
    """

    table: Integers
    ranks: Integers
    homes: Integers

    @classmethod
    def any(cls, count: int, need: int) -> Quotas:
        """Any `need` points will do."""
        homes = np.zeros(count, np.int64)
        return cls(np.array([[0, count, need, need, -1]]), homes, homes)

    @classmethod
    def of(cls, ranks: Integers, need: int, limits: Sequence[tuple[int, int, int, int]]) -> Quotas:
        """From the start, end, low and high of each run."""
        rows = [*sorted(limits, key=lambda run: run[1] - run[0]), (0, len(ranks), need, need)]
        table = np.full((len(rows), 5), -1)
        table[:, :PARENT] = rows
        return cls(table, ranks, _nest(table, len(ranks))[ranks])

    @property
    def are_plain(self) -> bool:
        return len(self.table) == 1

    def best(self, scores: Floats) -> Integers:
        """The feasible subset of the largest sum. It is empty if none is feasible."""
        if self.are_plain:
            return largest(scores, self.table[0, LOW])
        order = np.argsort(-scores)
        return order[_fill(self.table, self.ranks[order]) == TAKEN]

    def losses(self, scores: Floats, best: Integers) -> tuple[Floats, Floats]:
        """At least how much the best sum falls if a point must be in, and if it must be out."""
        others = np.ones(len(scores), bool)
        others[best] = False
        last_in, first_out = scores[best].min(), scores[others].max()
        return np.maximum(last_in - scores, 0) * others, np.maximum(scores - first_out, 0) * ~others

    def totals(self, x: Floats) -> Floats:
        """The sum of x in each run."""
        return _add_up(self.table, np.bincount(self.homes, x, len(self.table)).astype(float))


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
def _fill(table: Integers, ranks: Integers) -> Integers:
    """For points from best to worst: each run takes what it must, and bars what it cannot take."""
    states = np.zeros(len(ranks), np.int64)
    for run in range(len(table)):
        start, end, count = table[run, START], table[run, END], 0
        for a in range(len(ranks)):
            count += start <= ranks[a] < end and states[a] == TAKEN
        feasible = count <= table[run, HIGH]
        for a in range(len(ranks)):
            if start <= ranks[a] < end and states[a] == OPEN:
                count += 1
                if count <= table[run, LOW]:
                    states[a] = TAKEN
                elif count > table[run, HIGH]:
                    states[a] = BARRED
        if count < table[run, LOW] or not feasible:
            return np.zeros(len(ranks), np.int64)
    return states
