"""An LP that grows by rows, in SCIP's LP solver, which restarts from its last basis.

It maximises c'z over 0 <= z <= u and rows l <= Az <= r. For any multipliers p of the rows,
c'z = p'Az + (c - A'p)'z, and each term has a largest value within these limits. So a bound computed
that way from the solver's duals holds however inexact they are.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM, ExprCons, Model, Variable, quicksum

from ksubgraph.core.arrays import Floats, Integers
from methods.mip.backends.scip import WALL_CLOCK, new_model
from methods.runtime.context import Context, OutOfTime

# Far below the violation that makes a cut, so that no cut is found twice.
FEASIBILITY = 1e-8
# The clock is read between batches of this many rows or columns.
BATCH = 2_000


class Row(NamedTuple):
    """`least <= sum of coefficient * z[column] <= most`. No column occurs twice."""

    terms: list[tuple[int, float]]
    most: float
    least: float = -math.inf


def pair_columns(n: int, first: int = 0) -> Integers:
    """A symmetric table of one column for each pair, numbered from `first` in sorted order."""
    table = np.zeros((n, n), np.int64)
    table[np.triu_indices(n, 1)] = first + np.arange(math.comb(n, 2))
    return table + table.T


def pair_values(z: Floats, columns: Integers) -> Floats:
    """The symmetric matrix of the pairs' values, with a zero diagonal."""
    y = z[columns]
    np.fill_diagonal(y, 0)
    return y


def among(vertices: Iterable[int], columns: Integers, sign: float) -> list[tuple[int, float]]:
    """The terms of `sign` times the sum of y over all pairs of these vertices."""
    return [(columns[i, j], sign) for i, j in combinations(vertices, 2)]


class Relaxation:
    def __init__(self, objective: Floats, upper: Floats, context: Context) -> None:
        self.objective, self.upper, self.context = objective, upper, context
        self.rows: list[Row] = []
        self._lp = LP(sense="maximize")
        self._lp.setIntParam(SCIP_LPPARAM.TIMING, WALL_CLOCK)
        self._lp.setIntParam(SCIP_LPPARAM.RANDOMSEED, context.seed)
        self._lp.setRealParam(SCIP_LPPARAM.FEASTOL, FEASIBILITY)
        for start in range(0, len(objective), BATCH):
            context.check_time()
            gains, most = (part[start : start + BATCH].tolist() for part in (objective, upper))
            self._lp.addCols([[] for _ in gains], gains, [0.0] * len(gains), most)

    def add(self, rows: Iterable[Row]) -> None:
        pending = iter(rows)
        while batch := list(islice(pending, BATCH)):
            self.context.check_time()
            self.rows += batch
            least = [max(row.least, -self._lp.infinity()) for row in batch]
            self._lp.addRows([row.terms for row in batch], least, [row.most for row in batch])

    def solve(self) -> tuple[Floats, float]:
        """An optimal point, and a bound that is its value but for the solver's errors."""
        self.context.check_time()
        self._lp.setRealParam(SCIP_LPPARAM.LPTILIM, min(self.context.remaining, 1e20))
        self._lp.solve()
        if not self._lp.isOptimal():
            # The solver's clock and ours may differ by a tick.
            if self.context.remaining < 0.05:
                raise OutOfTime
            raise RuntimeError("the LP solver found no optimum")
        return np.array(self._lp.getPrimal()), self.bound(self._lp.getDual())

    def bound(self, multipliers: Sequence[float]) -> float:
        total, reduced = 0.0, self.objective.tolist()
        for row, p in zip(self.rows, multipliers, strict=True):
            side = row.most if p > 0 else row.least
            if p and math.isfinite(side):
                total += p * side
                for column, coefficient in row.terms:
                    reduced[column] -= p * coefficient
        return total + float(np.maximum(reduced, 0) @ self.upper)

    def integer_model(self, binaries: int) -> tuple[Model, list[Variable]]:
        """The LP as it stands in a SCIP model, and its first columns, which are made binary."""
        model = new_model()
        model.setMaximize()
        z = [
            model.addVar(vtype="B" if j < binaries else "C", ub=most, obj=gain)
            for j, (gain, most) in enumerate(zip(self.objective, self.upper, strict=True))
        ]
        for terms, most, least in self.rows:
            self.context.check_time()
            total = quicksum(coefficient * z[column] for column, coefficient in terms)
            model.addCons(ExprCons(total, lhs=least if math.isfinite(least) else None, rhs=most))
        return model, z[:binaries]
