"""Raise very negative weights inside the relaxation, further than taming may for a whole instance.

A tamed weight is still as large as a value, and would drown the others in single precision.
Raising a weight can only raise a bound. In a proof it is a cut like any other, since
8 x_i x_j = (z_0 + z_i + z_j)^2 - 1 and 8 x_i = (2 z_0 + z_i)^2 - 1.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.leaf import Subproblem

# Weights below minus this many ordinary ones are raised to that. It is enough to keep the
# relaxation away from them, and leaves the ordinary ones in sight.
DEPTH = 20


class Clipped(NamedTuple):
    """`problem` is the original with `mu` times the cuts `terms` added to its objective."""

    problem: Subproblem
    terms: Integers
    mu: Floats


def clipped(problem: Subproblem) -> Clipped:
    W, gains = problem.W, problem.gains
    ordinary = W.max()
    if W.min() < -DEPTH * ordinary:
        ordinary = max(ordinary, np.median(np.abs(W[W != 0])))
    least_weight = -DEPTH * ordinary
    # No pairs make up for a gain this far below those of enough other vertices.
    least_gain = np.sort(gains)[-problem.need] + problem.need * least_weight
    if not ordinary or (W.min() >= least_weight and gains.min() >= least_gain):
        return Clipped(problem, np.zeros((0, 3), np.int16), np.zeros(0))

    first, second = np.nonzero(np.triu(least_weight > W))
    (lone,) = np.nonzero(gains < least_gain)
    # In a cut, 1 stands for z_0 and i + 2 for free vertex i.
    pairs = np.c_[np.ones_like(first), first + 2, second + 2]
    terms = np.r_[pairs, np.c_[np.ones((len(lone), 2)), lone + 2]].astype(np.int16)
    mu = np.r_[least_weight - W[first, second], least_gain - gains[lone]] / 8
    raised = problem._replace(W=np.maximum(W, least_weight), gains=np.maximum(gains, least_gain))
    return Clipped(raised, terms, mu)
