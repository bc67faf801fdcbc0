"""Solve for one size: settle most points by planes and shifts, then search what is left."""

import math
from collections.abc import Callable

import numpy as np

from ksubgraph.core.arrays import Flags
from ksubgraph.core.weights import Weights
from methods.points.bounds.ascent import ascend, climb, is_converged
from methods.points.bounds.plane import Plane
from methods.points.bounds.quotas import within_quotas
from methods.points.bounds.shifts import Effort, tighter_shift
from methods.points.branching import Search
from methods.points.core import Core
from methods.points.distances import MOST_STORED, Stored
from methods.points.evidence import Evidence
from methods.points.handover import hand_over
from methods.points.subsets.evolution import Evolution
from methods.points.subsets.incumbent import Incumbent
from methods.points.subsets.swaps import round_and_swap
from methods.runtime.context import Context

# Points are fixed once this share of them can be, since that copies the rest.
WORTH_FIXING = 0.1
# Each effort is tried until it no longer shrinks the core, and the next only if it gained a share.
EFFORTS = (Effort(60, 300), Effort(200, 1000), Effort(400, 2500))
WORTH_SHIFTING = 0.005
# A shift that closes less of the gap than this is dropped for the search: the gap is then in the
# clusters, whose points the shift would only blur.
WORTH_KEEPING = 0.25
# An effort is skipped if, at this many products a second, it would take this share of what is left.
PRODUCTS_PER_SECOND, SHIFTING_SHARE = 1e10, 0.6
# A core this small is first given a few nodes, which mostly close it sooner than a shift would.
FEW_POINTS, FEW_NODES = 20, 15
# Up to this size `sdp-lowrank` lowers the bound faster than the tangent's own search.
MOST_HANDED_OVER = 500
# The search's turn, in nodes. A generation follows each turn, or every few once none has gained.
STORED_TURN, COMPUTED_TURN, PATIENCE, IDLE_TURNS = 100, 4, 60, 8


class Narrowing:
    """`on_bound` is told bounds on the subsets of this size that beat the incumbent's cutoff."""

    def __init__(
        self,
        core: Core,
        weights: Weights,
        incumbent: Incumbent,
        evidence: Evidence,
        context: Context,
        on_bound: Callable[[float], object],
    ) -> None:
        self.nodes = 1
        self._weights, self._incumbent, self._evidence = weights, incumbent, evidence
        self._context, self._on_bound = context, on_bound
        self._rng = np.random.default_rng(context.seed)
        self._plane, self._bound = Plane(core), math.inf

    @property
    def closed(self) -> bool:
        return self._bound <= self._incumbent.cutoff

    def narrow(self, *, branch: bool) -> None:
        """Fix all that planes can. With `branch`, close the core if a few nodes will do."""
        self._sieve()
        for effort in EFFORTS:
            size, gap = math.inf, self._bound - self._incumbent.cutoff
            while not self.closed and len(self._plane.core) < (1 - 2 * WORTH_FIXING) * size:
                size = len(self._plane.core)
                if branch and size <= FEW_POINTS and self._close_quickly():
                    return
                self._shift(effort)
                self._sieve()
            gained = gap - (self._bound - self._incumbent.cutoff)
            if self.closed or size <= effort.tuned or gained < WORTH_SHIFTING * gap:
                return
            self._evolve(Evolution(self._plane, self._incumbent, self._context, self._rng))

    def search(self) -> None:
        """Go on until the core is closed. Raises `OutOfTime` if cut short."""
        self._incumbent.flush()
        plane, cutoff = self._plane, self._incumbent.cutoff
        plain = ascend(Plane(plane.core), cutoff, self._context)
        if plane.bound - cutoff > (1 - WORTH_KEEPING) * (plain.bound - cutoff):
            self._plane = plain
            self._evidence.shift(plain.shift.u, None)
            self._evidence.plane(plain.core.x)
        elif (
            FEW_POINTS < len(plane.core) <= MOST_HANDED_OVER
            and not plane.core.rules
            and 12 * plane.margin < cutoff - self._incumbent.value
        ):
            tools = self._incumbent, self._evidence, self._context
            self.nodes += hand_over(plane.core.stored(), self._weights, *tools, self._lower)
            self._context.check_time()
            # The part's tolerance is too wide where vertex weights cancel most of its value.
            cutoff = self._incumbent.cutoff
            if self._bound - cutoff <= (cutoff - self._incumbent.value) / 2:
                return
        self._branch()

    def _sieve(self) -> None:
        """Climb, round and fix, until the plane is at the maximum and settles no more points."""
        while not self.closed:
            self._context.check_time()
            before = self._plane
            if self._incumbent.value == -math.inf:
                round_and_swap(before, self._incumbent, self._rng)
            self._plane = plane = climb(before, self._incumbent.cutoff)
            round_and_swap(plane, self._incumbent, self._rng)
            cutoff = self._incumbent.cutoff
            chosen, dropped = plane.settled(cutoff)
            free = ~(chosen | dropped)
            fixing = plane.bound > cutoff and free.mean() <= 1 - WORTH_FIXING
            if plane.bound < self._bound or fixing:
                self._evidence.plane(plane.core.x)
                self._lower(plane.bound)
            if fixing:
                self._fix(chosen, free)
            elif plane is before or is_converged(plane, cutoff):
                return

    def _fix(self, chosen: Flags, free: Flags) -> None:
        core, shift = self._plane.core, self._plane.shift
        self._evidence.fix(chosen, free)
        self._context.report_counters(core=int(free.sum()))
        need = core.need - int(chosen.sum())
        clash = core.rules and core.rules.clashes(chosen)[chosen].any()
        if 0 < need < free.sum() and not clash:
            if (rest := core.fixed(chosen, free)).has_a_subset:
                self._plane = Plane(within_quotas(rest), shift.only(free))
                return
        elif need in (0, free.sum()):
            last = np.flatnonzero(chosen | free if need else chosen)
            there = core.at(last)
            if there.value + there.rounding(0) > self._incumbent.cutoff:
                self._incumbent.insist(core.subset(last))
        self._lower(-math.inf)

    def _shift(self, effort: Effort) -> None:
        """Take a new shift if it lowers the bound."""
        old, cutoff, context = self._plane, self._incumbent.cutoff, self._context
        core = old.core.stored() if len(old.core) <= MOST_STORED else old.core
        self._plane = Plane(core, old.shift)
        work = len(core) * min(effort.landmarks, len(core)) ** 2
        if work > PRODUCTS_PER_SECOND * SHIFTING_SHARE * context.remaining:
            return
        if found := tighter_shift(self._plane, cutoff, effort, context):
            new = ascend(Plane(core, found[0]), cutoff, context)
            if new.bound < old.bound:
                self._plane = new
                self._evidence.shift(new.shift.u, found[1])

    def _evolve(self, evolution: Evolution) -> None:
        for _ in zip(range(4), evolution.generations(), strict=False):
            pass

    def _close_quickly(self) -> bool:
        plane = Plane(self._plane.core.stored(), self._plane.shift)
        search = Search(plane, self._incumbent, self._evidence, self._context)
        closed = search.advance(FEW_NODES)
        self.nodes += search.nodes
        if closed:
            self._evidence.add(*search.records)
            self._lower(-math.inf)
        return closed

    def _branch(self) -> None:
        """Let the search and the population take turns."""
        plane, nodes = self._plane, self.nodes
        evolution = Evolution(plane, self._incumbent, self._context, self._rng)
        evolution.run_beams()
        generations, idle = evolution.generations(), 0
        search = Search(plane, self._incumbent, self._evidence, self._context)
        turn = STORED_TURN if isinstance(plane.core.distances, Stored) else COMPUTED_TURN
        try:
            while not search.advance(turn):
                self._evidence.add(*search.records)
                search.records.clear()
                self._lower(search.bound)
                self._context.report_counters(nodes=nodes + search.nodes)
                idle += 1
                if (idle < PATIENCE or idle % IDLE_TURNS == 0) and next(generations):
                    idle = 0
        finally:
            self._evidence.add(*search.records, *search.open_leaves())
            self.nodes += search.nodes
            self._lower(search.bound)

    def _lower(self, bound: float) -> None:
        self._bound = min(self._bound, bound)
        self._on_bound(self._bound)
