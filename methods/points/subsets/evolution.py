"""The memetic search on points: a population among the promising ones, checked against them all."""

from collections.abc import Iterator

import numpy as np

from methods.heuristics.population import Member, Population
from methods.points.bounds.plane import Plane
from methods.points.bounds.quotas import rounded
from methods.points.core import Core, borderline
from methods.points.distances import Computed
from methods.points.subsets.beam import Beam
from methods.points.subsets.incumbent import Incumbent
from methods.points.subsets.swaps import candidates, descend, offer
from methods.points.subsets.tabu import clash_weight, tabu_search
from methods.runtime.context import Context

# Points on each side of the threshold that a population draws on. Populations take these in turn:
# a small pool is searched faster, and a large one misses less.
POOLS = (150, 500, 1500)
MOVES, POPULATION = 10_000, 10
# A population is given up after this many children a member in a row have failed to get in.
STALE_CHILDREN = 2
# A beam pays with many coordinates and few points to choose. It widens while it keeps up.
BEAM_COORDINATES, BEAM_NEED = 12, 200
FIRST_WIDTH, WIDENING, MOST_WIDTH = 16, 8, 2**12
# A beam cut short finds nothing, so it plans for this share of the time that remains.
BEAM_SHARE = 0.9
# A beam keeps up if it ends within this share of the gap from the best subset.
BEAM_LAG = 0.02
# The best subsets of a beam that are then improved by swaps.
BEAM_SUBSETS = 2


class Evolution:
    """`plane` is at the relaxation's maximum, and says which points are promising."""

    def __init__(
        self, plane: Plane, incumbent: Incumbent, context: Context, rng: np.random.Generator
    ) -> None:
        self._plane, self._incumbent, self._context, self._rng = plane, incumbent, context, rng

    def run_beams(self) -> None:
        core, context = self._plane.core, self._context
        if not isinstance(core.distances, Computed) or core.need > BEAM_NEED or core.rules:
            return
        if core.distances.rows.shape[1] < BEAM_COORDINATES:
            return
        beam, width = Beam(core, context, self._rng), FIRST_WIDTH
        while self._plane.bound > self._incumbent.cutoff:
            started, record = context.elapsed, self._incumbent.value
            subsets = beam.search(width, BEAM_SUBSETS, BEAM_SHARE * context.remaining)
            seconds, found = context.elapsed - started, [core.at(subset) for subset in subsets]
            for start in found:
                offer(start, self._incumbent)
                offer(descend(start, self._rng), self._incumbent)
            lag = (record - found[0].value) / (self._plane.bound - record)
            affordable = context.remaining / seconds
            if (width > FIRST_WIDTH and lag > BEAM_LAG) or width == MOST_WIDTH or affordable < 2:
                return
            # The last beam takes all that is left, rather than leave too little for a wider one.
            growth = WIDENING if affordable > WIDENING**2 else 2 * affordable
            width = min(int(width * growth), MOST_WIDTH)

    def generations(self, size: int = POPULATION, moves: int = MOVES) -> Iterator[bool]:
        """Improve one start or child after another, and say each time if the record rose."""
        while True:
            for side in POOLS:
                yield from self._population(self._pool(side), size, moves)

    def _pool(self, side: int) -> Core:
        core = self._plane.core
        near = rounded(core, core.x)
        keep = borderline(near.x, core.priced(core.gradient, self._plane.best), side)
        if core.rules and len(core.rules.apart):  # they may push the best subset far from x
            near = descend(near, self._rng)
            keep |= candidates(near, side) | (near.x != core.x)
        return near.only(keep).stored()

    def _population(self, pool: Core, size: int, moves: int) -> Iterator[bool]:
        population, founders, failures = Population(size, self._rng), size, 0
        record, weight = -np.inf, clash_weight(pool)
        while failures < STALE_CHILDREN * size:
            self._context.check_time()
            before = self._incumbent.value
            wishes = self._rng.random(len(pool))
            if not founders:
                wishes[population.child()] += 1
            best = pool.moved(tabu_search(rounded(pool, wishes), moves, self._rng))
            if (score := best.value - weight * best.clashes) > record:
                record = score
                offer(best, self._incumbent)
                self._look_outside(best)
            member = Member(np.flatnonzero(best.x), score)
            failures = 0 if population.offer(member) or founders else failures + 1
            founders = max(founders - 1, 0)
            yield self._incumbent.value > before

    def _look_outside(self, pool: Core) -> None:
        core = self._plane.core
        if len(pool) < len(core):
            taken = np.flatnonzero(np.isin(core.ids, pool.subset(np.flatnonzero(pool.x))))
            offer(descend(core.at(taken), self._rng), self._incumbent)
