"""One step of branch-and-bound: close a node or split it, around any way of bounding it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Integers
from ksubgraph.proofs.counting import rounding_margin
from ksubgraph.proofs.leaf import Subproblem, subproblem
from ksubgraph.proofs.records import encode_record
from methods.runtime.context import Context
from methods.search.frontier import Frontier, Node, node_size
from methods.search.symmetry import Mirror, mirrors


@dataclass(frozen=True)
class Visit:
    """What bounding a node found. The node is closed if `bound` is within the cutoff.

    Otherwise its children choose and drop the free vertex at position `branch`, and get
    `warm_start`, which takes `size` bytes. `argument` holds the fields of a proof's leaf that
    shows the bound; without it, counting does. A visit cut short by the time limit has no `branch`.
    """

    bound: float
    branch: int | None = None
    warm_start: Any = None
    size: int = 0
    argument: dict[str, Any] | None = None


# Bounds a node that still leaves a choice, and reports the subsets that it comes across. It is
# called from several threads if the search has them.
Visitor = Callable[[Node, Subproblem], Visit]


class Expansion:
    """Keeps no state between nodes, so any thread or machine may expand any of them.

    `report` takes a subset of the instance, if the context numbers its vertices otherwise. With
    `certify`, nodes carry their records for a proof. With `symmetric`, a child that drops a vertex
    drops those like it too.
    """

    def __init__(
        self,
        instance: Instance,
        context: Context,
        visit: Visitor,
        report: Callable[[Integers], None] | None = None,
        *,
        certify: bool = False,
        symmetric: bool = False,
    ) -> None:
        self._symmetric = symmetric
        self._problem = instance.matrix(), instance.vertex_weights, instance.k
        self._value, self._first_padding = instance.value, instance.n - instance.padding
        self._margin = rounding_margin(instance.graph, instance.k)
        self._context, self._visit, self._certify = context, visit, certify
        self._report_subset = report or context.report_solution

    def root(self, bound: float = math.inf) -> Frontier:
        """The whole search, for which counting shows `bound`."""
        leaf = self._leaf((), Visit(bound)) if bound < math.inf else b""
        return Frontier((Node((), bound, leaf),))

    def __call__(self, node: Node) -> Frontier:
        """What takes this node's place: its leaf, its children, or itself if time ran out."""
        if node.bound <= self._context.cutoff:
            return Frontier(closed=(node.leaf,) * self._certify)
        problem = subproblem(*self._problem, node.path)
        visit = self._settle(problem) or self._visit(node, problem)
        bound, leaf = node.bound, node.leaf
        if visit.bound < bound:
            bound, leaf = visit.bound, self._leaf(node.path, visit)
        if bound <= self._context.cutoff:
            return Frontier(closed=(leaf,) * self._certify, visited=1)
        if visit.branch is None:
            return Frontier((Node(node.path, bound, leaf),), visited=1)
        step, size = int(problem.free[visit.branch]) + 1, node_size(visit.size, leaf)
        dropping, mirrored = (*node.path, -step), []
        for vertex, images in self._mirrors(problem, step - 1):
            argument = {"argument": "symmetry", "depth": len(node.path), "images": images}
            mirrored.append(self._leaf((*dropping, vertex + 1), Visit(bound, argument=argument)))
            dropping += (-vertex - 1,)
        paths = [dropping, (*node.path, step)]
        children = tuple(Node(path, bound, leaf, visit.warm_start, size) for path in paths)
        return Frontier(children, tuple(mirrored) * self._certify, visited=1)

    def _mirrors(self, problem: Subproblem, vertex: int) -> list[Mirror]:
        """No more than leave enough vertices to choose from."""
        if not self._symmetric:
            return []
        W, c, _ = self._problem
        real = [m for m in mirrors(W, c, problem, vertex) if m.vertex < self._first_padding]
        return real[: len(problem.free) - 1 - problem.need]

    def _settle(self, problem: Subproblem) -> Visit | None:
        """Close a node whose subsets are all alike."""
        if 0 < problem.need < len(problem.free) and problem.free[0] < self._first_padding:
            return None
        self._report_subset(subset := np.r_[problem.chosen, problem.free[: problem.need]])
        cutoff = self._context.cutoff
        # The cutoff rests on the original weights. The checker sees tamed ones, which are higher.
        seen = max(cutoff, self._value(subset)) if self._certify else cutoff
        return Visit(cutoff, argument=self._counting(seen))

    def _counting(self, bound: float) -> dict[str, Any]:
        """The checker adds in another order, so it is given room for the rounding of both."""
        return {"argument": "counting", "bound": bound + 2 * self._margin}

    def _leaf(self, path: tuple[int, ...], visit: Visit) -> bytes:
        if not self._certify:
            return b""
        argument = visit.argument or self._counting(visit.bound)
        return encode_record({"record": "leaf", "path": list(path), **argument})


def dive(
    expand: Callable[[Node], Frontier], nodes: Sequence[Node], enough: Callable[[], bool]
) -> Frontier:
    """Search below each node in turn: one visit at least, and then until it is `enough`.

    Going depth-first leaves few nodes open, and those are all that must be sent back.
    """
    stack, visited = list(reversed(nodes)), 0
    closed: list[bytes] = []
    while stack and not (visited and enough()):
        step = expand(stack.pop())
        stack += step.open
        closed += step.closed
        visited += step.visited
    return Frontier(tuple(stack), tuple(closed), visited)
