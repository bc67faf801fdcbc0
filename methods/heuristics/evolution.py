"""The memetic search: a small population of subsets, each improved by the swap tabu search."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Integers
from methods.heuristics.bound import cheap_bound
from methods.heuristics.greedy_steps import peeling_order
from methods.heuristics.matrix import Matrix
from methods.heuristics.pacing import Pacer, report_stride
from methods.heuristics.pieces import assembled_starts
from methods.heuristics.population import Member, Population
from methods.heuristics.starts import grown_starts, sprinted_starts
from methods.heuristics.swap import DENSE_GRAPH, layout_of, walk_from
from methods.runtime.context import Context

# The moves of one tabu search. Small graphs get fewer, which end sooner at the same subset; a
# large k gets more, so that each chosen vertex can move a few times.
MOVES = 50_000
MOVES_PER_SQUARED_VERTEX = 2
MOVES_PER_CHOSEN_VERTEX = 5
# A search among hubs gets only the moves that this much work allows, so others get a turn.
MOST_SPARSE_WORK = 100_000_000
# The cost of a move: fixed, and for each column of a matrix or each edge in the lists.
WORK_PER_MOVE = 150
WORK_PER_COLUMN = 0.4
WORK_PER_EDGE = 20
# A run ends after this many generations without gain: about a second's worth at 160 vertices.
PATIENCE_PER_SQUARED_VERTEX = 1 / 300
LEAST_PATIENCE = 40
MOST_PATIENCE = 2000
# A population is given up after this many children a member in a row have failed to get in.
STALE_CHILDREN = 2


def evolve(
    instance: Instance,
    context: Context,
    bound: bool,
    generations: int | None,
    population: int,
    moves: int | None,
) -> None:
    graph, n, k = instance.graph, instance.n, instance.k
    if graph.weight_family != "signed":  # then more vertices never do harm
        instance = replace(instance, at_most=False)
    order = peeling_order(graph, context.out_of_time)
    if instance.at_most:
        context.report_solution([])
    context.report_solution(order[n - k :].tolist())
    if bound:
        context.report_bound(cheap_bound(instance, order, context.out_of_time))
    if context.proved or k == 0 or (k == n and not instance.at_most):
        return

    context.check_time()
    Evolution(instance, context, moves).run(order, generations, population)


class Evolution:
    """The search of one run. It reports to the context, and raises `OutOfTime` at the limit."""

    def __init__(self, instance: Instance, context: Context, moves: int | None) -> None:
        self._instance, self._context, self._fixed_moves = instance, context, moves
        self._layout = layout_of(instance.graph, instance.k, at_most=instance.at_most)
        self._usual_moves = moves or min(MOVES, MOVES_PER_SQUARED_VERTEX * instance.n**2)
        self._rng = np.random.default_rng(context.seed)
        self._pacer = Pacer(context)
        self._record: float | None = None
        self._generations = self._populations = 0

    def run(self, order: Integers, patience: int | None, population: int) -> None:
        """Until so many generations in a row have brought no gain."""
        usual, idle = int(PATIENCE_PER_SQUARED_VERTEX * self._instance.n**2), 0
        patience = patience or min(max(usual, LEAST_PATIENCE), MOST_PATIENCE)
        try:
            for gained in self.generations(order, population):
                idle = 0 if gained else idle + 1
                if idle >= patience or self._context.proved:
                    return
        finally:
            self._context.report_counters(**self.counters())

    def counters(self) -> dict[str, int]:
        return {
            "generations": self._generations,
            "populations": self._populations,
            "moves": self._pacer.moves,
        }

    def generations(self, order: Integers, size: int) -> Iterator[bool]:
        """Search from one start or child after another, and say each time if the record rose."""
        starts = self._starts(order, size)
        while True:
            self._populations += 1
            population, founders, failures = Population(size, self._rng), size, 0
            while failures < STALE_CHILDREN * size:
                before = self._record
                member = self._improve(next(starts) if founders else population.child())
                failures = 0 if population.offer(member) or founders else failures + 1
                founders = max(founders - 1, 0)
                yield self._record != before

    def _starts(self, order: Integers, batch: int) -> Iterator[Integers]:
        graph, k, moves = self._instance.graph, self._instance.k, min(self._usual_moves, MOVES)
        yield order[len(order) - k :]
        if graph.density < DENSE_GRAPH:
            yield from assembled_starts(graph, k, order, self._context.check_time)
        if isinstance(self._layout, Matrix):
            yield from sprinted_starts(self._layout, moves, self._rng, self._context)
        else:
            yield from grown_starts(self._layout, order, batch, moves, self._rng, self._context)

    def _improve(self, start: Integers) -> Member:
        self._generations += 1
        walk = walk_from(self._layout, start, int(self._rng.integers(2**31)))
        for _ in self._pacer.strides(walk.advance, *self._moves_and_stride(start)):
            if self._record is None or walk.score > self._record:
                self._record = walk.score
                self._context.report_solution(walk.best.tolist())
                if self._context.proved:
                    break
        return Member(walk.best, walk.score)

    def _moves_and_stride(self, start: Integers) -> tuple[int, int]:
        moves = self._usual_moves
        if isinstance(self._layout, Matrix):
            work = WORK_PER_MOVE + WORK_PER_COLUMN * self._instance.n
        else:
            degrees = self._layout.starts[start + 1] - self._layout.starts[start]
            work = WORK_PER_MOVE + 2 * WORK_PER_EDGE * degrees.sum() / max(len(start), 1)
            moves = min(moves, int(MOST_SPARSE_WORK / work))
        moves = self._fixed_moves or max(moves, MOVES_PER_CHOSEN_VERTEX * self._instance.k)
        return moves, report_stride(self._instance, work)
