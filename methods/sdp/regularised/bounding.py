"""Algorithm 1 of the paper: minimise F, exchange cuts, and lower alpha when few are added."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np
from scipy.optimize import fmin_l_bfgs_b

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.leaf import Subproblem
from methods.runtime.context import Context
from methods.sdp.regularised import schedule as settings
from methods.sdp.regularised.dual import Dual, Point
from methods.sdp.regularised.schedule import Schedule
from methods.sdp.regularised.triangles import NO_CUTS, most_violated

# A cut is dropped when its multiplier is below this, and its slack is above this share of the
# largest violation among the cuts in use.
IDLE_MULTIPLIER = 1e-8
IDLE_SLACK = 0.1


class _Stop(Exception):
    """Leaves L-BFGS-B, whose own stopping rules are not the paper's."""


class Bounding:
    """The bounding of one node. It starts from zero multipliers and no cuts, as in the paper.

    `bound` is the least value of F so far, and `on_bound` is told each time that it falls.
    With `in_full`, the incumbent is ignored: the node is neither closed early nor given up.
    """

    def __init__(
        self,
        problem: Subproblem,
        schedule: Schedule,
        context: Context,
        *,
        triangles: bool,
        in_full: bool = False,
        on_bound: Callable[[float], None] | None = None,
    ) -> None:
        self._problem, self._schedule, self._context = problem, schedule, context
        self._triangles, self._in_full, self._on_bound = triangles, in_full, on_bound
        self._alpha, self._tolerance = settings.FIRST_ALPHA, settings.FIRST_TOLERANCE
        self._cuts: Integers = NO_CUTS
        self._multipliers: Floats = np.zeros(2 * (len(problem.free) + 1))
        self.bound = math.inf
        self.evaluations = self.cuts_added = 0

    def rounds(self) -> Iterator[Floats]:
        """Yield the free vertices' fractional values after each round.

        There is at least one round. A subset that is reported in between can close the node.
        """
        schedule, rounds_at_alpha = self._schedule, 0
        for _ in range(settings.MOST_ROUNDS):
            before = self.bound
            dual = Dual(self._problem, schedule.unit, self._alpha, self._cuts)
            point, converged = self._minimise(dual)
            yield (1 + point.X[0, 1:]) / 2
            if not converged or self._over() or self._hopeless(before - self.bound):
                return
            added = self._exchange_cuts(dual, point)
            rounds_at_alpha += 1
            if added >= settings.FEW_CUTS and rounds_at_alpha <= settings.MOST_ROUNDS_AT_ONE_ALPHA:
                continue
            if self._alpha > schedule.least_alpha or added:
                self._tighten()
            elif self._needs_precision():
                self._alpha *= settings.ALPHA_FACTOR
                self._tolerance *= settings.FINE_TOLERANCE_FACTOR
            else:
                return
            rounds_at_alpha = 0

    def _minimise(self, dual: Dual) -> tuple[Point, bool]:
        """The last point of L-BFGS-B, and whether its X is feasible within the tolerance."""
        last_evaluation = self.evaluations + self._schedule.evaluations
        point: Point
        converged = False

        def evaluate(multipliers: Floats) -> tuple[float, Floats]:
            nonlocal point
            point = dual.at(multipliers)
            self.evaluations += 1
            if point.bound < self.bound:
                self.bound = point.bound
                if self._on_bound:
                    self._on_bound(self.bound)
            if self._over():
                raise _Stop
            return point.value, point.gradient

        def after_step(_: Floats) -> None:
            nonlocal converged
            error = max(dual.equation_error(point), -dual.slacks(point).min(initial=0))
            converged = error < self._tolerance
            if converged or self.evaluations >= last_evaluation:
                raise _Stop

        bounds = [(None, None)] * dual.equations + [(0, None)] * len(self._cuts)
        with suppress(_Stop):
            start = self._multipliers
            fmin_l_bfgs_b(evaluate, start, bounds=bounds, factr=0, pgtol=0, callback=after_step)
        self._multipliers = point.multipliers
        return point, converged

    def _exchange_cuts(self, dual: Dual, point: Point) -> int:
        """Drop the idle cuts and add the most violated. Returns how many were added."""
        if not self._triangles:
            return 0
        y, z = np.split(point.multipliers, [dual.equations])
        slacks = dual.slacks(point)
        keep = (z >= IDLE_MULTIPLIER) | (slacks <= -IDLE_SLACK * slacks.min(initial=0))
        kept, most = self._cuts[keep], self._schedule.cuts_a_round
        found = most_violated(point.X, most, settings.LEAST_VIOLATION, self._context)
        new = found[~np.isin(found, kept)][: settings.MOST_CUTS - len(kept)]
        self._cuts = np.concatenate([kept, new])
        self._multipliers = np.concatenate([y, z[keep], np.zeros(len(new))])
        self.cuts_added += len(new)
        return len(new)

    def _tighten(self) -> None:
        schedule = self._schedule
        if self._alpha > schedule.least_alpha:
            self._alpha = max(self._alpha * settings.ALPHA_FACTOR, schedule.least_alpha)
        if self._tolerance > schedule.least_tolerance:
            lower = self._tolerance * schedule.tolerance_factor
            self._tolerance = max(lower, schedule.least_tolerance)

    def _needs_precision(self) -> bool:
        """Whether to go on below the authors' least alpha and tolerance.

        Fine weights leave no room to round a bound down. At the authors' precision a node that
        holds an optimum would never close, and each optimum would need a leaf of its own.
        """
        if self._in_full or not self._schedule.fine:
            return False
        regularisation = self._alpha * (len(self._problem.free) + 1) ** 2 / 2
        context, unit = self._context, self._schedule.unit
        in_reach = context.cutoff - context.best_value > settings.FINEST * unit
        return in_reach and self.bound - context.cutoff <= unit * regularisation

    def _over(self) -> bool:
        closed = not self._in_full and self.bound <= self._context.cutoff
        return closed or self._context.out_of_time()

    def _hopeless(self, gain: float) -> bool:
        unit = self._schedule.unit
        return (
            self._schedule.gives_up
            and not self._in_full
            and self._alpha < settings.HOPELESS_ALPHA
            and gain < unit
            and self.bound - self._context.best_value > settings.HOPELESS_GAP * unit
        )
