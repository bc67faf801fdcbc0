"""Section 3 of the paper: the heuristics and the branching rule around the bound."""

from collections import Counter

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.errors import Unsupported
from ksubgraph.proofs.leaf import Subproblem
from methods.heuristics.greedy_steps import two_step_greedy
from methods.runtime.context import Context
from methods.sdp.regularised.bounding import Bounding
from methods.sdp.regularised.schedule import schedule_for
from methods.search.expansion import Expansion, Visit
from methods.search.frontier import Node
from methods.search.tree import Tree

# BiqCrunch's own limit. An eigendecomposition cannot be interrupted, and beyond this size one
# would run well past the time limit.
MOST_VERTICES = 1024


def solve(instance: Instance, context: Context, *, triangles: bool, root_only: bool) -> None:
    if instance.n > MOST_VERTICES:
        padding = f" ({instance.padding:,} are added for at most k)" if instance.padding else ""
        raise Unsupported(
            f"it factorises a dense matrix at every step, so it takes at most {MOST_VERTICES:,} "
            f"vertices, not {instance.n:,}{padding}"
        )
    context.report_solution(two_step_greedy(instance.graph, instance.k))
    visitor = NodeVisitor(instance, context, triangles=triangles, in_full=root_only)
    expand = Expansion(instance, context, visitor)
    tree = Tree(context, expand.root())
    tree.grow(expand, once=root_only)
    tree.conclude()


class NodeVisitor:
    """Bounds a node, rounds its fractional values, and picks the vertex to branch on."""

    def __init__(
        self, instance: Instance, context: Context, *, triangles: bool, in_full: bool = False
    ) -> None:
        self._context, self._triangles, self._in_full = context, triangles, in_full
        self._schedule = schedule_for(instance.graph)
        self._first_padding = instance.n - instance.padding
        self._totals: Counter[str] = Counter()

    def __call__(self, node: Node, problem: Subproblem) -> Visit:
        context, at_root = self._context, not node.path
        bounding = Bounding(
            problem,
            self._schedule,
            context,
            triangles=self._triangles,
            in_full=self._in_full,
            on_bound=context.report_bound if at_root else None,
        )
        for x in bounding.rounds():
            context.report_solution(rounded(problem, x))
            self._totals["rounds"] += 1
        self._totals.update(evaluations=bounding.evaluations, cuts=bounding.cuts_added)
        context.report_counters(**self._totals)
        if context.out_of_time():
            return Visit(bounding.bound)
        if at_root:
            context.report_root_bound(bounding.bound)
        # Padding comes last among the free vertices, so positions among the others stay right.
        x = x[problem.free < self._first_padding]
        return Visit(bounding.bound, branch=int(np.abs(x - 0.5).argmin()))


def rounded(problem: Subproblem, x: Floats) -> Integers:
    """The chosen vertices, filled up with the free ones of largest fractional value."""
    largest = np.argsort(-x, kind="stable")[: problem.need]
    return np.concatenate([problem.chosen, problem.free[largest]])
