"""What is done at a node: the combinatorial search or the relaxation, whichever looks cheaper."""

import math
from operator import attrgetter

import numpy as np

from ksubgraph import Instance
from ksubgraph.proofs.counting import half_stars
from ksubgraph.proofs.leaf import Subproblem
from methods.runtime.context import Context
from methods.sdp.lowrank.bounding import CLOSING, TIGHTENING, Relaxation, WarmStart
from methods.sdp.lowrank.certificate import NO_CERTIFICATE
from methods.sdp.lowrank.combinatorial import EXHAUSTED, FOUND, FewSearch
from methods.sdp.lowrank.incumbent import Incumbent
from methods.sdp.lowrank.large import LARGE, tighten_large
from methods.sdp.lowrank.limits import MOST_BRANCHED
from methods.search.expansion import Visit
from methods.search.frontier import Node
from methods.search.warm_starts import unpack

# The combinatorial search takes every node that needs up to ALWAYS_FEW more vertices, and is
# weighed against the relaxation up to SOMETIMES_FEW.
ALWAYS_FEW, SOMETIMES_FEW = 6, 22
# Its work that takes as long as bounding one node, for each entry of that node's matrix.
WORK_PER_ENTRY = 200
# A subtree doubles with each so many scaled units between its root's estimate and the cutoff.
UNITS_PER_DOUBLING = 10.0
# A search that would take longer than a subtree of so many doublings is split by branching: while
# it runs the bound cannot fall, and no other thread can help.
MOST_DOUBLINGS = 4
# A search that takes this many times its allowance was misjudged, and is given up.
PATIENCE = 4
# Where nodes are saved or shared, a search is also split if it takes this much work, about 5 s:
# a checkpoint holds no part of a node.
MOST_WORK_AT_ONCE = 1_000_000_000
# Work between two looks at the clock: about 10 ms.
WORK_PER_TURN = 2_000_000
# The root bound is complete when ten rounds gain less than this many scaled units.
ROOT_PROGRESS, MOST_ROOT_ROUNDS, POLISHING_ROUNDS = 0.2, 1000, 10


class NodeVisitor:
    """`counting_bound` is what the shares of the vertices show for the whole instance.

    With `brief`, no visit takes more than some seconds.
    """

    def __init__(
        self,
        core: Instance,
        context: Context,
        incumbent: Incumbent,
        counting_bound: float,
        *,
        brief: bool = False,
    ) -> None:
        self._most_work = MOST_WORK_AT_ONCE if brief else math.inf
        self._first_padding, self._may_branch = core.n - core.padding, core.n <= MOST_BRANCHED
        self._context, self._incumbent = context, incumbent
        self._counting_bound = counting_bound

    def visit(self, node: Node, problem: Subproblem) -> Visit:
        visit = self._bound(node, problem)
        if not node.path:
            self._report_root(visit.bound if visit.argument else math.inf)
        return visit

    def whole_root(self, node: Node, problem: Subproblem) -> Visit:
        """Tighten the relaxation until it stalls, whatever the cutoff."""
        context, rng = self._context, self._rng(node)
        relaxation = Relaxation(problem, None, rng)
        estimates, best = relaxation.estimates, NO_CERTIFICATE
        polished = 0
        if len(problem.free) >= LARGE:
            best, polished = tighten_large(relaxation, context, lambda: None), POLISHING_ROUNDS
        while polished < POLISHING_ROUNDS and not relaxation.diverged:
            stalled = len(estimates) > 10 and estimates[-11] - estimates[-1] < ROOT_PROGRESS
            polished += bool(polished or stalled or len(estimates) >= MOST_ROOT_ROUNDS)
            relaxation.advance(CLOSING if polished else TIGHTENING)
            if polished or len(estimates) % 10 == 0 or context.out_of_time():
                found = relaxation.certificate(allowance=0.01)
                if found and found.bound < best.bound:
                    best = found
                    context.report_bound(best.bound)
            if context.out_of_time():
                break
        self._incumbent.round(problem, relaxation.means, rng)
        self._report_root(best.bound)
        return Visit(best.bound, argument=best.argument)

    def _bound(self, node: Node, problem: Subproblem) -> Visit:
        context, rng = self._context, self._rng(node)
        few, few_work = None, math.inf
        one_node = WORK_PER_ENTRY * len(problem.free) ** 2
        if problem.need <= SOMETIMES_FEW:
            few = FewSearch(problem, context.cutoff)
            if problem.need <= ALWAYS_FEW:
                return self._search_or_split(few, problem, rng)
            few_work = few.estimated_work(context.cutoff, int(rng.integers(2**31)))
            if few_work < one_node and (visit := self._search(few, problem, one_node, rng)):
                return visit

        relaxation = Relaxation(problem, unpack(node.warm_start, WarmStart), rng)

        def look_for_subsets() -> None:
            self._incumbent.round(problem, relaxation.means, rng)

        early = NO_CERTIFICATE
        if not node.path and len(problem.free) >= LARGE:
            early = tighten_large(relaxation, context, look_for_subsets)
            if early.bound <= context.cutoff or context.out_of_time() or not self._may_branch:
                return Visit(early.bound, argument=early.argument)
        if found := relaxation.tighten(context, look_for_subsets):
            return Visit(found.bound, argument=found.argument)

        if few and not relaxation.diverged:
            excess = relaxation.estimates[-1] - relaxation.objective.scaled(context.cutoff)
            subtree = one_node * 2 ** min(1 + excess / UNITS_PER_DOUBLING, MOST_DOUBLINGS)
            subtree = min(subtree, self._most_work)
            if few_work < subtree and (visit := self._search(few, problem, subtree, rng)):
                return visit
        bound, argument = min(relaxation.certificate() or early, early, key=attrgetter("bound"))
        vertex, start = relaxation.branch(int(np.searchsorted(problem.free, self._first_padding)))
        return Visit(bound, vertex, start, start.size if start else 0, argument)

    def _search_or_split(
        self, few: FewSearch, problem: Subproblem, rng: np.random.Generator
    ) -> Visit:
        """A node that is split does as the search would: it decides the largest share first."""
        context, most = self._context, self._most_work
        short = most == math.inf or few.estimated_work(context.cutoff, context.seed) < most
        if short and (visit := self._search(few, problem, most, rng)):
            return visit
        if context.out_of_time():
            return Visit(math.inf)
        shares = problem.gains + half_stars(problem.W, problem.need)[problem.need - 1]
        return Visit(math.inf, int(shares[problem.free < self._first_padding].argmax()))

    def _search(
        self, few: FewSearch, problem: Subproblem, allowance: float, rng: np.random.Generator
    ) -> Visit | None:
        """Close the node by the combinatorial search, unless time or patience runs out."""
        context, work = self._context, 0
        while work < PATIENCE * allowance and not context.out_of_time():
            outcome = few.advance(context.cutoff, WORK_PER_TURN)
            if outcome == EXHAUSTED:
                return Visit(context.cutoff)
            if outcome == FOUND:
                self._incumbent.report(np.r_[problem.chosen, problem.free[few.found]])
            else:
                work += WORK_PER_TURN
                self._incumbent.restart(rng)
        return None

    def _report_root(self, bound: float) -> None:
        context = self._context
        if context.out_of_time():  # what a root that was cut short shows is not the method's bound
            return
        # The best subset may hold eliminated vertices, which the root's bound does not cover.
        root_bound = max(min(bound, self._counting_bound), context.best_value)
        context.report_root_bound(root_bound)

    def _rng(self, node: Node) -> np.random.Generator:
        """A stream for each node, so that the tree does not depend on which thread comes first."""
        return np.random.default_rng([self._context.seed, hash(node.path) % 2**32])
