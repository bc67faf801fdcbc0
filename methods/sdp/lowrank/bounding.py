"""Tighten one node's bound, round by round, until it closes or branching looks cheaper.

A round is a few steps of descent, an update of the multipliers, and a search for cuts. Values
called scaled are in the units of `Objective`.

The certificate lags the estimate by several rounds at every leaf, and closing.py shortens that.
Averaging or extrapolating the multipliers does not, and cuts of nine terms save no rounds.
"""

import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.leaf import Subproblem
from methods.runtime.context import Context
from methods.sdp.lowrank import factor
from methods.sdp.lowrank.branching import branching_scores
from methods.sdp.lowrank.certificate import Certificate, Dual, Objective
from methods.sdp.lowrank.closing import Closing
from methods.sdp.lowrank.cuts import Cuts, inherited, no_cuts, renewed
from methods.sdp.lowrank.descent import Lagrangian, Workspace, descend, precondition
from methods.sdp.lowrank.neighbours import violated_neighbours
from methods.sdp.lowrank.separation import violated_products, violated_triangles

F = np.float32


class Pace(NamedTuple):
    """Stiffer penalties and more cuts lower the estimate faster, but the certificate lags more."""

    evaluations: int
    sigma: float
    rho: float
    triangles: int
    tries: int
    neighbours: int
    products: int = 0


TIGHTENING = Pace(evaluations=15, sigma=12.0, rho=3.7, triangles=1000, tries=560, neighbours=270)
# Once the estimate is this far below the cutoff, only the certificate is missing.
CLOSING_DEPTH = 0.55
CLOSING = Pace(evaluations=19, sigma=8.0, rho=2.4, triangles=120, tries=110, neighbours=70)
# Softer penalties let the multipliers settle: by this factor a closing round, down to a floor.
SOFTENING, SOFTEST = 0.85, 0.3
# With this much room more cuts would only unsettle them.
AMPLE_ROOM, AMPLE_SOFTNESS = 1.5, 0.6
# Below this mean variance a node near the cutoff holds little but one subset. Its many tight cuts
# make the multipliers swing, so it gets softer penalties, and each refusal counts several times.
NARROW_VARIANCE, NARROW_EXCESS, NARROW_SOFTNESS, NARROW_REFUSALS = 0.25, 0.5, 0.5, 4

# The dearer parts of a round are done only this often, once the first rounds are over.
ALIGN_EVERY, TRIANGLES_EVERY, FIRST_ROUNDS = 4, 2, 6
# Branch if the estimate, and the certificate's LAG behind it, would still be above the cutoff
# after LOOKAHEAD times the progress of the last two rounds.
LEAST_ROUNDS, LOOKAHEAD, LAG = 4, 3.6, 2.5
# This far above the cutoff the subtree is large, and its nodes share what more rounds find.
FAR, FAR_ROUNDS = 20.0, 8
# With less room than this a certificate seldom succeeds, so it is tried only this often.
LITTLE_ROOM, RETRY_EVERY = 0.6, 3
# Branch all the same after so many certificates have failed, or so many rounds.
MOST_REFUSALS, MOST_ROUNDS = 25, 300
# Correcting the multipliers costs N^3, which is more than the rounds that it saves once N is this
# far above the rank.
MOST_CORRECTED = 170
# There, and first with this much room, they are tried as they are, with these shares of the room
# spent on the certificate's shift.
PLAIN_ROOM, SHIFT_SHARES = 8.0, (0.9, 0.5)
# A node that stays open gets its bound from the first of these scaled allowances that is enough.
FIRST_ALLOWANCE, ALLOWANCE_GROWTH, MOST_ALLOWANCE = 8.0, 1.7, 1e9
# This near the cutoff, and below this variance in every vertex, it has settled on one subset.
SETTLED_EXCESS, SETTLED_VARIANCE = 1.0, 0.2


def _next_pace(room: float, closing_rounds: int, is_narrow: bool) -> Pace:
    pace, softness = TIGHTENING, NARROW_SOFTNESS if is_narrow else 1.0
    if closing_rounds:
        pace = CLOSING
        softness *= max(SOFTEST, SOFTENING ** (closing_rounds - 1))
    if room > AMPLE_ROOM:
        pace = pace._replace(triangles=0, tries=0)
        softness *= AMPLE_SOFTNESS
    return pace._replace(rho=pace.rho * softness)


class WarmStart(NamedTuple):
    """A parent's state, shared by its children, in which some of its `free` vertices are fixed."""

    T: Floats
    lam: Floats
    cuts: Cuts
    unit: float
    free: Integers

    @property
    def size(self) -> int:
        return self.T.nbytes + self.cuts.terms.nbytes + self.cuts.mu.nbytes


class Relaxation:
    """The low-rank relaxation of one node. `estimates` holds its scaled value after each round."""

    def __init__(
        self, problem: Subproblem, start: WarmStart | None, rng: np.random.Generator
    ) -> None:
        self._free = problem.free
        self.objective = objective = Objective.of(problem)
        self.N = N = len(objective.C)
        self._next_seed = count(int(rng.integers(2**31))).__next__
        self._C, self._X = (factor.padded(N + -N % factor.LANES, N) for _ in range(2))
        self._C[:N, :N] = objective.C
        self._gamma = np.array([0.03], F)
        # A parent of quite another scale, which had the heavy weights, is no guide.
        self._cold = start is None or not 0.5 < start.unit / objective.unit < 2
        if start is None or self._cold:
            self._T, self._cuts = factor.random_factor(N, rng), no_cuts()
            self._lam = np.full(N, math.sqrt(N), F)
        else:
            self._inherit(start, problem)
        self.estimates: list[float] = []

    @property
    def means(self) -> Floats:
        """The relaxed value of each free vertex, from -1 (dropped) to 1 (chosen)."""
        return self._T[0, 1 : self.N]

    @property
    def diverged(self) -> bool:
        return bool(self.estimates) and not abs(self.estimates[-1]) < MOST_ALLOWANCE

    def tighten(self, context: Context, look_for_subsets: Callable[[], None]) -> Certificate | None:
        """A certificate that closes the node, or None when it is time to branch or to stop.

        Before it gives up it calls `look_for_subsets`, and goes on if that raises the cutoff.
        """
        refusals, pace, closing_rounds = 0, TIGHTENING, 0
        while len(self.estimates) < MOST_ROUNDS and refusals < MOST_REFUSALS:
            self.advance(pace)
            if self.diverged:
                break
            cutoff = context.cutoff
            room = self.objective.scaled(cutoff) - self.estimates[-1]
            if closing := self._closing_certificate(room, cutoff):
                return closing
            is_narrow = room > -NARROW_EXCESS and np.mean(1 - self.means**2) < NARROW_VARIANCE
            if room > 0:
                refusals += NARROW_REFUSALS if is_narrow else 1
            closing_rounds = closing_rounds + 1 if room > CLOSING_DEPTH else 0
            pace = _next_pace(room, closing_rounds, bool(is_narrow))
            if context.out_of_time():
                break
            if room <= 0 and self._should_branch(-room):
                look_for_subsets()
                if context.cutoff == cutoff:
                    break
        return None

    def advance(self, pace: Pace) -> None:
        """One round."""
        turn = len(self.estimates)
        early = self._cold and turn < FIRST_ROUNDS
        if turn:
            self._separate(pace, with_triangles=early or turn % TRIANGLES_EVERY == 1)
        if early or turn % ALIGN_EVERY == 0:
            self._align()
        precondition(self._work.scales, self._T, self.N, self._cuts)
        problem = Lagrangian(self.N, self._C, self._lam, F(pace.sigma), F(pace.rho))
        self.estimates.append(descend(problem, self._T, self._cuts, self._work, pace.evaluations))

    def certificate(self, allowance: float = FIRST_ALLOWANCE) -> Certificate | None:
        """A valid bound from the present multipliers, however far they are from converged."""
        if self.diverged:
            return None
        dual, best = self.dual(), None
        while allowance < MOST_ALLOWANCE:
            found = dual.certificate(allowance)
            if found and (best is None or found.bound < best.bound):
                best = found
            allowance *= ALLOWANCE_GROWTH
            # A larger allowance costs about its own size, so it would do no better.
            if best and self.objective.scaled(best.bound) < self.estimates[-1] + 1.5 * allowance:
                break
        return best

    def dual(self) -> Dual:
        return Dual(self.objective, self._lam, self._cuts)

    def closing(self) -> Closing:
        return Closing(self.objective, self._C, self._T[0], self._lam, self._cuts)

    def branch(self, candidates: int) -> tuple[int, WarmStart | None]:
        """Which of the first `candidates` free vertices to branch on, and the children's start."""
        if self.diverged:
            return 0, None
        T = self._T[:, : self.N].copy()
        vertex = int(branching_scores(T, self._lam, self._cuts)[:candidates].argmax())
        return vertex, WarmStart(T, self._lam, self._cuts, self.objective.unit, self._free)

    def _inherit(self, start: WarmStart, problem: Subproblem) -> None:
        rescale = F(start.unit / self.objective.unit)
        T, lam, cuts = start.T, start.lam * rescale, start.cuts._replace(mu=start.cuts.mu * rescale)
        free, width = set(problem.free.tolist()), len(lam)
        for entry, vertex in reversed(list(enumerate(start.free.tolist(), 1))):
            if vertex not in free:
                sign = 1 if vertex in problem.chosen else -1
                T = factor.conditioned(T[:, :width], entry, sign)
                lam, cuts, width = np.delete(lam, entry), inherited(cuts, entry, sign), width - 1
        self._T, self._lam, self._cuts = T, lam, cuts

    def _should_branch(self, excess: float) -> bool:
        estimates = self.estimates
        if len(estimates) < (FAR_ROUNDS if excess > FAR else LEAST_ROUNDS):
            return False
        return LOOKAHEAD * (estimates[-3] - estimates[-1]) < LAG + excess

    def _closing_certificate(self, room: float, cutoff: float) -> Certificate | None:
        if room < LITTLE_ROOM and len(self.estimates) % RETRY_EVERY:
            return None
        if room > 0 and (found := self._shifted_certificate(room, cutoff)):
            return found
        if room > -SETTLED_EXCESS and (self.means**2 > 1 - SETTLED_VARIANCE).all():
            return self._exact_certificate(cutoff)
        return None

    def _shifted_certificate(self, room: float, cutoff: float) -> Certificate | None:
        is_small = self.N - len(self._T) <= MOST_CORRECTED
        if room > PLAIN_ROOM or not is_small:
            dual = self.dual()
            for share in SHIFT_SHARES:
                found = dual.certificate(share * room)
                if found is None:  # a smaller shift would fail too
                    break
                if found.bound <= cutoff:
                    return found
        return self.closing().certificate(self.estimates[-1], cutoff) if is_small else None

    def _exact_certificate(self, cutoff: float) -> Certificate | None:
        """Fit the multipliers to the subset that the relaxation has settled on.

        With real weights the cutoff is within a millionth of the optimum, which is closer than
        single precision can come. This gives the optimum itself as the bound, if it gives any.
        """
        z = np.append(1.0, np.sign(self.means))
        terms = self._cuts.terms
        sums = (np.sign(terms) * z[np.abs(terms) - 1]).sum(axis=1)
        tight = self._cuts._replace(mu=self._cuts.mu * (np.abs(sums) == 1))
        lam = self._lam - Dual(self.objective, self._lam, tight).imbalance(z)
        found = Dual(self.objective, lam, tight).certificate(0.0)
        return found if found and found.bound <= cutoff else None

    def _separate(self, pace: Pace, with_triangles: bool) -> None:
        X, N, cuts = self._X, self.N, self._cuts
        found = [violated_products(X, N, pace.products) if pace.products else cuts.terms[:0]]
        if with_triangles and pace.triangles:
            found.append(violated_triangles(X, N, pace.triangles))
        if len(cuts.mu) and pace.tries:
            seed = self._next_seed()
            found.append(violated_neighbours(X, N, cuts, pace.tries, pace.neighbours, seed))
        self._cuts = renewed(cuts, np.concatenate(found))

    def _align(self) -> None:
        rank = len(self._T)
        self._T = T = factor.aligned(self._T, self.N, self.objective.total, self._next_seed())
        if not self.estimates or len(T) != rank:
            vectors = factor.unfilled(2 + max(TIGHTENING.evaluations, CLOSING.evaluations), T.size)
            self._work = Workspace(self._X, vectors[0], vectors[1], vectors[2:], self._gamma)
