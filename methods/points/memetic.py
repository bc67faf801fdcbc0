"""`memetic` on points. The relaxation says which are promising, so no matrix of all is needed."""

import numpy as np

from ksubgraph import Instance
from methods.points.bounds.ascent import ascend
from methods.points.bounds.plane import Plane
from methods.points.core import Core
from methods.points.start import best_within_quotas, first_subset, sizes_to_try, unchecked_core
from methods.points.subsets.evolution import MOVES, Evolution
from methods.points.subsets.incumbent import Incumbent
from methods.points.subsets.swaps import offer, round_and_swap
from methods.points.subsets.tabu import clash_weight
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
    core, count = unchecked_core(instance, context), 0
    sizes, incumbent = sizes_to_try(instance, core), Incumbent(instance, core, context)
    k, fewer = sizes[-1], len(sizes) > 1
    try:
        incumbent.offer(best_within_quotas(core, core.c, k))
        core = core.at(first_subset(core, k))
        offer(core, incumbent)
        if fewer:
            _offer_fewer(core, incumbent)
        if not core.leaves_a_choice:
            return
        rng = np.random.default_rng(context.seed)
        plane = ascend(Plane(core), core.value, context)
        round_and_swap(plane, incumbent, rng)
        plane = ascend(plane, incumbent.cutoff, context)
        if fewer:
            _offer_fewer(plane.core.at(plane.best), incumbent)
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


def _offer_fewer(core: Core, incumbent: Incumbent) -> None:
    """Keep dropping the member that adds least, and offer the best subset on the way."""
    best = core = core.only(core.x == 1)
    weight = clash_weight(core) if len(core) else 0.0
    while core.need:
        members, adds = np.flatnonzero(core.x), core.gradient
        if rules := core.rules:
            adds -= weight * rules.clashes(core.x)
            adds[(rules.counts(members) <= rules.low)[rules.groups]] = np.inf
        if adds[members].min() == np.inf:
            break
        core = core.at(np.delete(members, adds[members].argmin()))
        best = max(best, core, key=lambda subset: (-subset.clashes, subset.value))
    incumbent.insist(best.ids[best.x == 1])
