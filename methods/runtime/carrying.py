"""What the answer for one size gives the next larger one: a subset to start from, and a bound.

Say that no subset of k vertices beats B, and that one of m > k has pairs worth E and vertices worth
C. A share a = k(k-1) / m(m-1) of its k-subsets hold a given pair, and b = k/m a given vertex. Their
mean is then aE + bC <= B, so E + C <= B/a - (b/a - 1)C, where C is at least the m lightest weights.
That needs every part of a feasible subset to be feasible: nothing required, and no lower quota.
"""

import math
from typing import NamedTuple

import numpy as np

from ksubgraph import Instance
from methods.runtime.context import Context
from methods.runtime.neighbours import Neighbourhood

# The share by which the sums here may be off, with room to spare.
ROUNDING = 2.0**-40
# Growing a subset may take this share of the time limit.
GROWING_SHARE = 0.1


class Smaller(NamedTuple):
    """The end of a run on the same question, but for a smaller `k`."""

    k: int
    subset: list[int] | None
    bound: float | None


def carry_over(smaller: Smaller, context: Context) -> None:
    """Report both before the method starts. A proof stands alone, so it gets no bound."""
    instance = context.ledger.instance
    if smaller.subset is not None:
        _grow(smaller.subset, context)
    if not context.proof and (bound := carried_bound(smaller, instance)) is not None:
        context.report_bound(bound)


def carried_bound(smaller: Smaller, instance: Instance) -> float | None:
    question, k, sense = instance.question, smaller.k, instance.sense
    if smaller.bound is None or k < 2 or question.require or any(low for low, _ in question.quotas):
        return None
    lightest = np.sort(sense * instance.vertex_weights)[: instance.k]
    sums, sizes = np.cumsum(lightest), np.cumsum(np.abs(lightest))
    bounds = [sense * smaller.bound] if instance.at_most else []
    for m in range(k + 1 if instance.at_most else instance.k, instance.k + 1):
        pairs = sense * smaller.bound * math.comb(m, 2) / math.comb(k, 2)
        excess = (m - k) / (k - 1)
        margin = ROUNDING * (abs(pairs) + excess * m * sizes[m - 1])
        bounds.append(float(pairs - excess * sums[m - 1] + margin))
    return sense * max(bounds)


def _grow(subset: list[int], context: Context) -> None:
    instance = context.ledger.instance
    near = Neighbourhood(instance, subset)
    if instance.at_most:
        context.report_solution(subset)
    while len(near.members) < instance.k:
        if context.elapsed > GROWING_SHARE * context.ledger.time_limit or not near.grow():
            return
    context.report_solution(near.members)
