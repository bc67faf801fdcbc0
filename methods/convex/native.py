"""The relaxation at the root, and the compiled search below it."""

import math
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.convex import kernels
from methods.convex.convexification import Quadratic
from methods.runtime.context import Context

# The root is solved to this share of its value, well within the tolerance on bounds...
ROOT_ACCURACY = 1e-8
# ...or, where the objective is so flat that this takes too long, for this many rounds.
MOST_ROOT_ROUNDS = 200
ROOT_MOVES_PER_ROUND = 2_000
# A call of the search gets this number over n^2 of nodes: some milliseconds between looks at the
# clock, and enough to hide the cost of the call.
WORK_PER_CALL = 4_000_000
SECONDS_BETWEEN_REPORTS = 0.1


class Root(NamedTuple):
    """The relaxation for subsets of one size: its objective, its minimiser, and their bound."""

    q: Quadratic
    size: int
    x: Floats
    bound: float

    def rounded(self) -> Integers:
        return np.argsort(-self.x, kind="stable")[: self.size]


def relax(q: Quadratic, size: int, context: Context) -> Root:
    n = len(q.b)
    x, free, best = np.full(n, size / n), np.arange(n, dtype=np.int64), -math.inf
    for _ in range(MOST_ROOT_ROUNDS):
        context.check_time()
        value, gradient = _evaluate(q, x)
        accuracy = ROOT_ACCURACY * max(1.0, abs(value))
        value, bound = kernels.descend(
            q.H, x, gradient, free, value, math.nan, accuracy, ROOT_MOVES_PER_ROUND
        )
        best = max(best, bound)
        if value - best <= accuracy:
            break
    return Root(q, size, x, q.unit * best)


def search(root: Root, context: Context) -> None:
    """Close every node below the root, which must allow more than one subset."""
    q = root.q
    value, gradient = _evaluate(q, root.x)
    path = kernels.path_from(root.x, gradient, value, root.bound / q.unit)
    budget = max(1, WORK_PER_CALL // len(q.b) ** 2)
    reported_at = context.elapsed
    while True:
        outcome = kernels.search(q.H, path, context.cutoff / q.unit, budget)
        depth, nodes = path.position
        if outcome == kernels.FOUND:
            context.report_solution(np.flatnonzero(path.x[depth] > 0.5))
        elif outcome == kernels.EXHAUSTED:
            context.report_counters(nodes=nodes)
            context.report_bound(context.cutoff)
            return
        late = context.out_of_time()
        if late or context.elapsed > reported_at + SECONDS_BETWEEN_REPORTS:
            reported_at = context.elapsed
            # Every subset not yet ruled out lies under a node of the path with a child to come.
            open_bounds = q.unit * path.bound[: depth + 1][path.children[: depth + 1] > 0]
            context.report_counters(nodes=nodes)
            context.report_bound(open_bounds.max(initial=context.cutoff))
        if late:
            context.check_time()


def _evaluate(q: Quadratic, x: Floats) -> tuple[float, Floats]:
    product = q.H @ x
    return float(x @ (product + q.b)), 2 * product + q.b
