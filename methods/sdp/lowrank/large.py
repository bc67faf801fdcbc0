"""The root of a large graph, where the bound matters more than a proof and may be needed any time.

The first certificate has equal multipliers and no cuts, which is the bound of one eigenvalue.
Rounds of the relaxation follow, with a certificate after every few.
"""

import math
from collections.abc import Callable

from methods.runtime.context import Context
from methods.sdp.lowrank.bounding import Pace, Relaxation
from methods.sdp.lowrank.certificate import NO_CERTIFICATE, Certificate
from methods.sdp.lowrank.separation import MOST_ENTRIES

# From so many free vertices on, branching gains less than tightening the root until it stalls.
LARGE = 400
ROUNDS_PER_CERTIFICATE, MOST_CERTIFICATES = 4, 60
# It has stalled when a certificate gains less than this share of the gap, twice in a row.
LEAST_GAIN = 0.002
# The next round may take this many times as long as the last, since rank and cuts grow.
SLOWDOWN = 1.3
# An allowance that fails grows by this many scaled units for each entry of z, then twice that.
ALLOWANCE_STEP, MOST_ATTEMPTS = 0.1, 8


def tighten_large(
    relaxation: Relaxation, context: Context, look_for_subsets: Callable[[], None]
) -> Certificate:
    """The best certificate when the bound closes, stalls, or has no time for another round.

    Each is reported as it comes. Its bound is infinite if there was none.
    """
    pace, best, stalls, round_seconds = _pace(relaxation.N), NO_CERTIFICATE, 0, 0.0
    for _ in range(MOST_CERTIFICATES):
        began, before = context.elapsed, best.bound
        found = _certificate(relaxation, context)
        if found and found.bound < best.bound:
            best = found
            context.report_bound(max(best.bound, context.cutoff))
        if relaxation.estimates and not context.out_of_time():
            look_for_subsets()
        stalls = (
            stalls + 1 if before - best.bound < LEAST_GAIN * (best.bound - context.cutoff) else 0
        )
        if best.bound <= context.cutoff or stalls == 2:
            break
        certificate_seconds, rounds = context.elapsed - began, len(relaxation.estimates)
        for _ in range(ROUNDS_PER_CERTIFICATE):
            if context.remaining > SLOWDOWN * (round_seconds + certificate_seconds):
                began = context.elapsed
                relaxation.advance(pace)
                round_seconds = context.elapsed - began
        if len(relaxation.estimates) == rounds or relaxation.diverged:
            break
    return best


def _pace(N: int) -> Pace:
    """The multipliers grow as the root of N, and the cuts that matter as N."""
    searched = N if N <= MOST_ENTRIES else 0
    root = math.sqrt(N)
    return Pace(14, 0.67 * root, 0.3 * root, 8 * searched, 6 * searched, 2 * searched, 30 * N)


def _certificate(relaxation: Relaxation, context: Context) -> Certificate | None:
    dual = relaxation.dual()
    allowance = dual.cheapest_allowance()
    for attempt in range(MOST_ATTEMPTS):
        if (found := dual.certificate(allowance)) or context.out_of_time():
            return found
        allowance += ALLOWANCE_STEP * relaxation.N * 2**attempt
    return None
