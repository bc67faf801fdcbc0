"""`memetic` on a graph with groups, or with pairs to keep apart."""

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Integers
from ksubgraph.core.reductions import Variant, reduce_to
from methods.heuristics.bound import cheap_bound
from methods.heuristics.evolution import Evolution, evolve
from methods.heuristics.greedy_steps import peeling_order
from methods.heuristics.pacing import report_stride
from methods.heuristics.population import Member
from methods.heuristics.quotas import Pools
from methods.runtime.context import Context

# A move scans its pool three times, where a plain one scans once, so a search gets fewer.
SHARE_OF_MOVES, WORK_PER_POOLED_VERTEX = 0.1, 4


def evolve_constrained(
    instance: Instance,
    context: Context,
    bound: bool,
    generations: int | None,
    population: int,
    moves: int | None,
) -> None:
    """A weight keeps pairs apart, so the search can pass through subsets that hold one."""
    takes: Variant = "groups" if instance.question.groups else "at_most"
    reduction = reduce_to(
        ("signed", "vertex_weights", takes), context.reduction, context.check_time
    )
    context.begin(reduction)
    instance = reduction.instance
    if not instance.question.groups:
        evolve(instance, context, bound, generations, population, moves)
        return
    order = peeling_order(instance.graph, context.out_of_time)
    pools = Pools(instance, order)
    walk, pool = pools.walk(order[instance.n - instance.k :], np.random.default_rng(context.seed))
    context.report_solution(pool[walk.best])
    if bound:  # one that ignores the groups holds all the more
        context.report_bound(cheap_bound(instance, order, context.out_of_time))
    if not context.proved:
        context.check_time()
        QuotaEvolution(instance, context, moves, pools).run(order, generations, population)


class QuotaEvolution(Evolution):
    """Its starts and children may break the quotas: the walk from each mends them first."""

    def __init__(
        self, instance: Instance, context: Context, moves: int | None, pools: Pools
    ) -> None:
        super().__init__(instance, context, moves)
        self._pools = pools

    def _improve(self, start: Integers) -> Member:
        self._generations += 1
        instance = self._instance
        walk, pool = self._pools.walk(start, self._rng)
        moves = self._fixed_moves or max(int(SHARE_OF_MOVES * self._usual_moves), 10 * instance.k)
        stride = report_stride(instance, WORK_PER_POOLED_VERTEX * len(pool))
        for _ in self._pacer.strides(walk.advance, moves, stride):
            # The walk's own score drifts with real weights, and so would seem to rise for ever.
            member = Member(best := pool[walk.best], instance.value(best))
            if self._record is None or member.score > self._record:
                self._record = member.score
                self._context.report_solution(best)
        return member
