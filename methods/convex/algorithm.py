"""The steps that the three methods share: convexify, bound the root, search.

Convexity on a plane sum(x) = s does not depend on s. So at most k vertices are handled size by
size, which is tighter than adding vertices to fill the subset with.
"""

import math
from typing import Any, Literal, cast

from ksubgraph import Instance
from ksubgraph.core.errors import Unsupported
from methods.convex import native
from methods.convex.convexification import Quadratic, convex_everywhere, convex_on_plane
from methods.convex.native import Root
from methods.runtime.context import Context

Name = Literal["eigen", "eigen-plus", "qcr"]

# An eigenvalue computation cannot be interrupted, and beyond this size one takes seconds.
MOST_VERTICES = 2_000
# SCS looks at the clock after 25 eigendecompositions, and SCIP gets n^2 coefficients.
MOST_VERTICES_FOR_SOLVERS = 400
# Values and gradients are updated move by move, among terms of up to n k times the largest weight.
# This share of that is some thousand roundings, all in one direction.
DRIFT = 1e-13


def solve_convexified(
    instance: Instance, context: Context, name: Name, solver: str, root_only: bool
) -> None:
    most = MOST_VERTICES_FOR_SOLVERS if name == "qcr" or solver == "scip" else MOST_VERTICES
    if instance.n > most:
        raise Unsupported(f"it works on dense matrices, for at most {most:,} vertices")
    context.allow_for(DRIFT * instance.n * instance.k * instance.graph.largest_weight)
    plain = Quadratic.of(instance)
    q = convex_everywhere(plain) if name == "eigen" else convex_on_plane(plain)
    roots = _relax_each_size(q, instance, context)
    if name == "qcr":
        from methods.convex.multipliers import semidefinite_multipliers

        # The eigenvalue bound above stands if the limit ends the semidefinite programme. With at
        # most k vertices, it also tells for which size the multipliers matter most.
        size = max(2, min(roots[0].size, instance.n - 1))
        q = convex_on_plane(plain.shifted(semidefinite_multipliers(plain, size, context)))
        roots = _tighter_of_each_size(roots, _relax_each_size(q, instance, context))
    context.report_root_bound(roots[0].bound)
    context.report_counters(nodes=1)
    if not root_only:
        _search_each_size(roots, instance.n, context, solver)


def _relax_each_size(q: Quadratic, instance: Instance, context: Context) -> list[Root]:
    """The roots by falling bound. Each one's rounding is reported, and the highest bound."""
    fewer_may_pay = instance.question.at_most and instance.graph.weight_family == "signed"
    roots = []
    for size in range(instance.k, -1, -1) if fewer_may_pay else [instance.k]:
        roots.append(native.relax(q, size, context))
        context.report_solution(roots[-1].rounded())
    roots.sort(key=lambda root: -root.bound)
    context.report_bound(roots[0].bound)
    return roots


def _tighter_of_each_size(first: list[Root], second: list[Root]) -> list[Root]:
    """By falling bound. Multipliers made for one size can be worse than none at another."""
    falling = sorted(first + second, key=lambda root: -root.bound)
    lowest = {root.size: root for root in falling}
    return [root for root in falling if root is lowest[root.size]]


def _search_each_size(roots: list[Root], n: int, context: Context, solver: str) -> None:
    if solver == "scip":
        from methods.convex.scip import search
    else:
        from methods.convex.native import search

    # The one subset of no vertices, or of all, has been reported as its root's rounding.
    roots = [root for root in roots if 0 < root.size < n]
    nodes, searched = 0, -math.inf
    for position, root in enumerate(roots):
        if root.bound <= context.cutoff:
            break
        waiting = roots[position + 1].bound if position + 1 < len(roots) else -math.inf
        part = _OneSize(context, root.bound, max(searched, waiting), nodes)
        search(root, cast(Context, part))
        nodes, searched = part.nodes, max(searched, part.bound)
    context.report_bound(max(searched, context.cutoff))


class _OneSize:
    """The context as the search of one size sees it: its bounds hold for that size alone."""

    def __init__(self, context: Context, bound: float, elsewhere: float, nodes: int) -> None:
        self._context, self._elsewhere, self._earlier_nodes = context, elsewhere, nodes
        self.bound, self.nodes = bound, nodes

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    @property
    def proved(self) -> bool:
        return self.bound <= self._context.cutoff

    def report_bound(self, value: float) -> None:
        self.bound = min(self.bound, value)
        self._context.report_bound(max(self.bound, self._elsewhere, self._context.cutoff))

    def report_counters(self, nodes: int) -> None:
        self.nodes = self._earlier_nodes + nodes
        self._context.report_counters(nodes=max(self.nodes, 1))
