"""Try to close a node whose estimate is below the cutoff: foresee the bound, correct, and certify.

All that is foreseen here is in single precision, and only proposes multipliers and a shift of the
diagonal of M. `Dual` finds what they prove.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats
from methods.sdp.lowrank import factor
from methods.sdp.lowrank.certificate import Certificate, Dual, Objective
from methods.sdp.lowrank.correction import assemble, correct
from methods.sdp.lowrank.cuts import Cuts
from methods.sdp.lowrank.inverse import invert, largest_eigenvalue
from methods.sdp.lowrank.penalties import by_shape

F = np.float32

# It goes on while the lag is within so many times the room: before each correction, and at the end.
REACHES = (3.5, 1.5, 1.0)
# A correction takes so many steps. It aims beyond zero, since those get only part of the way.
STEPS, OVERSHOOT = 5, 1.4
# The depth is how far the lowest eigenvalue of M is below zero. A correction works best at a shift
# of SHIFT depths, and well enough in the range. It leaves about this share of the depth.
SHIFT, GOOD_SHIFTS, DEPTH_LEFT = 2.3, (1.5, 3.6), 0.45
# A shift for the usual depth, one for any small graph, and a depth that single precision resolves.
FIRST_SHIFT, AMPLE_SHIFT, LEAST_DEPTH = 0.16, 100.0, 2e-4
# A certificate's shift is so many depths at least, and aims to use this share of the room.
CLEARANCE, SHARE = 1.2, 0.85
# A shift costs the variance of the vertices, which is counted as this much each at least.
LEAST_VARIANCE = 0.1


class Outlook(NamedTuple):
    """At this shift the scaled bound is `lag` above the estimate, and rises with this slope."""

    shift: float
    depth: float
    lag: float
    slope: float

    @property
    def least_lag(self) -> float:
        """No shift does much better, since the bound is convex in it."""
        return self.lag - max(self.slope, 0) * max(self.shift - CLEARANCE * self.depth, 0)

    def shift_for(self, room: float) -> float:
        """The safest shift whose lag is likely to fit in a room above `least_lag`."""
        if self.lag < room:
            return self.shift
        return max(CLEARANCE * self.depth, self.shift - (self.lag - SHARE * room) / self.slope)


class Closing:
    """One attempt, on a copy of the multipliers. C is padded, and `means` is row 0 of T."""

    def __init__(
        self, objective: Objective, C: Floats, means: Floats, lam: Floats, cuts: Cuts
    ) -> None:
        self._objective, self._C, self._means = objective, C, means
        self._lam, self._cuts, self._shaped = lam.copy(), cuts, by_shape(cuts)
        N, width = len(lam), len(C)
        memory = factor.unfilled(6, width, width)
        self._M, self._Y, self._spare = memory[0], memory[1], memory[2:]
        self._a = np.zeros(width, F)
        self._a[:N] = objective.a / np.sqrt(objective.a @ objective.a)
        # Any start will do that has no pattern.
        self._eigenvector = np.sin(np.arange(width, dtype=F) ** 2)
        # Each unit of shift adds about this to the bound.
        self._price = max(N - float(means @ means), LEAST_VARIANCE * N) / 2

    def certificate(self, estimate: float, cutoff: float) -> Certificate | None:
        """One within the cutoff, if that is in reach. `estimate` is scaled, and `cutoff` is not."""
        room = self._objective.scaled(cutoff) - estimate
        shift = max(FIRST_SHIFT, SHARE * room / self._price)
        for reach in REACHES:
            lag = self._assemble() - estimate
            outlook = self._first_outlook(lag, shift, reach * room / self._price)
            if outlook and room < outlook.lag and outlook.least_lag < reach * room:
                outlook = self._nearer_outlook(lag, outlook)
            if outlook is None or not outlook.least_lag < reach * room:
                break
            if outlook.least_lag < room:
                found = self._dual().shifted(outlook.shift_for(room) / 2)  # M is twice S
                if found and found.bound <= cutoff:
                    return found
            if reach != REACHES[-1]:
                self._correct(outlook)
                shift = SHIFT * DEPTH_LEFT * outlook.depth
        return None

    def rehearse(self) -> None:
        """Call every kernel, so that it is compiled."""
        if outlook := self._outlook(self._assemble(), AMPLE_SHIFT):
            self._correct(outlook)

    def _assemble(self) -> float:
        return assemble(self._M, self._C, self._shaped, self._lam, self._means, self._a)

    def _correct(self, outlook: Outlook) -> None:
        size = F(OVERSHOOT * (outlook.shift - outlook.depth))
        correct(self._shaped, self._lam, self._Y, size, self._spare, STEPS)

    def _first_outlook(self, lag: float, shift: float, hopeless_depth: float) -> Outlook | None:
        shift = min(shift, SHIFT * max(hopeless_depth, LEAST_DEPTH))
        while not (outlook := self._outlook(lag, shift)) and shift < hopeless_depth:
            shift *= 2
        return outlook

    def _nearer_outlook(self, lag: float, outlook: Outlook) -> Outlook | None:
        if GOOD_SHIFTS[0] < outlook.shift / outlook.depth < GOOD_SHIFTS[1]:
            return outlook
        # Seen from a shift that is far too large, the depth can seem much less than it is.
        return self._outlook(lag, SHIFT * outlook.depth) or outlook

    def _outlook(self, lag: float, shift: float) -> Outlook | None:
        """`lag` is that without a shift. This sets Y, unless the shift is too small."""
        Y, N = self._Y, len(self._lam)
        if not invert(Y, self._M, shift, *self._spare.reshape(2, len(Y), -1)):
            return None
        top, corner = largest_eigenvalue(Y, self._eigenvector), float(Y[0, 0])
        if not (top > 0 and corner > 0):
            return None
        # After the shift, the corner of M can fall by shift / Y[0, 0].
        lag += shift * (N - 1 / corner) / 2
        slope = (N - float(Y[0] @ Y[0]) / corner**2) / 2
        return Outlook(shift, max(shift - shift / top, LEAST_DEPTH), lag, slope)

    def _dual(self) -> Dual:
        mu = np.empty_like(self._cuts.mu)
        mu[self._shaped.cut] = self._shaped.mu
        return Dual(self._objective, self._lam, self._cuts._replace(mu=mu))
