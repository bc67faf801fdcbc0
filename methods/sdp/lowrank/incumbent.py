"""Good subsets, early: the tree is smallest when the optimum is known before it grows."""

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.leaf import Subproblem
from methods.heuristics.greedy_steps import peel
from methods.heuristics.swap import SwapSearch
from methods.runtime.context import Context

# Swaps in one tabu search, for each vertex up to a limit. It takes a fiftieth of a node's time.
MOVES_PER_VERTEX, MOST_MOVES = 9, 5000
# Searches before the root is bounded.
FIRST_SEARCHES = 6


class Incumbent:
    """Reports subsets of the whole instance. Nodes speak of the vertices in `kept`, by position.

    Without `searching`, it only passes on what it is given: that tests the bounds.
    """

    def __init__(self, instance: Instance, context: Context, searching: bool) -> None:
        self.kept: Integers = np.arange(instance.n)
        self._instance, self._context = instance, context
        self._search = SwapSearch(instance.graph, instance.k) if searching else None
        self._moves = min(MOVES_PER_VERTEX * instance.n, MOST_MOVES)

    def start(self, rng: np.random.Generator) -> None:
        if self._search:
            instance = self._instance
            self._improve(peel(instance.graph, instance.k, self._context.out_of_time), rng)
        for _ in range(FIRST_SEARCHES - 1):
            self.restart(rng)

    def restart(self, rng: np.random.Generator) -> None:
        if not self._context.out_of_time():
            self._improve(rng.choice(self.kept, self._instance.k, replace=False), rng)

    def round(self, problem: Subproblem, means: Floats, rng: np.random.Generator) -> None:
        """Search from the node's subset that its relaxation favours."""
        favoured = problem.free[np.argsort(-means)[: problem.need]]
        self._improve(self.kept[np.r_[problem.chosen, favoured]], rng)

    def report(self, subset: Integers) -> None:
        self._context.report_solution(self.kept[subset].tolist())

    def _improve(self, start: Integers, rng: np.random.Generator) -> None:
        if self._search:
            subset, value = self._search.improve(start, self._moves, int(rng.integers(2**31)))
            if value > self._context.best_value:
                self._context.report_solution(subset.tolist())
