"""`memetic` on points. The relaxation says which are promising, so no matrix of all is needed."""

import numpy as np

from ksubgraph import Instance
from methods.points.bounds.ascent import ascend
from methods.points.bounds.plane import Plane
from methods.points.core import Core, largest
from methods.points.start import first_subset, unchecked_core
from methods.points.subsets.evolution import MOVES, Evolution
from methods.points.subsets.incumbent import Incumbent
from methods.points.subsets.swaps import offer, round_and_swap
from methods.runtime.context import Context

# A run ends after this many generations without gain: each size of pool gets a turn.
PATIENCE = 150


def evolve_points(
    instance: Instance,
    context: Context,
    bound: bool,
    generations: int | None,
    population: int,
    moves: int | None,
) -> None:
    k, incumbent = instance.k, Incumbent(instance, context)
    fewer = instance.at_most and instance.weights.weight_family == "signed"
    incumbent.offer(largest(instance.vertex_weights, k))
    count = 0
    try:
        core = unchecked_core(instance, context)
        core = core.at(first_subset(core, k))
        offer(core, incumbent)
        if fewer:
            _offer_fewer(core, context)
        if not core.leaves_a_choice:
            return
        rng = np.random.default_rng(context.seed)
        plane = ascend(Plane(core), core.value, context)
        round_and_swap(plane, incumbent, rng)
        plane = ascend(plane, incumbent.value, context)
        if fewer:
            _offer_fewer(plane.core.at(plane.best), context)
        elif bound:
            context.report_bound(plane.bound)
        evolution, idle = Evolution(plane, incumbent, context, rng), 0
        evolution.run_beams()
        breeding = evolution.generations(population, moves or MOVES)
        while idle < (generations or PATIENCE) and plane.bound > incumbent.cutoff:
            idle, count = 0 if next(breeding) else idle + 1, count + 1
    finally:
        incumbent.flush()
        context.report_counters(generations=count)


def _offer_fewer(core: Core, context: Context) -> None:
    """Drop the member that adds least, down to none, and report the best subset on the way."""
    best = core = core.only(core.x == 1)
    while core.need:
        members = np.flatnonzero(core.x)
        core = core.at(np.delete(members, core.gradient[members].argmin()))
        best = core if core.value > best.value else best
    context.report_solution(best.ids[best.x == 1])
