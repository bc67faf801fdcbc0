"""Take the required and forbidden vertices out of an instance. The proof checker does so too.

What a vertex shares with the required ones becomes part of its own weight. That takes a row of
weights at a time, so points stay points, in linear memory.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.instance import Instance
from ksubgraph.core.magnitudes import EXACT_INTEGERS
from ksubgraph.core.remainder import remainder

# The share by which `Weights.value` of the required vertices may be off, with room to spare.
CONSTANT_ERROR = 2.0**-44


class Restriction(NamedTuple):
    """A subset of `part`, with the required vertices, is worth `constant` more, up to `error`.

    Vertex i of `part` is `kept[i]`. Its weight is rounded in its favour, so bounds carry over.
    """

    part: Instance
    kept: Integers
    constant: float
    error: float


def restrict(instance: Instance) -> Restriction:
    """Raises `Infeasible` for a clash that counting shows."""
    weights, required = instance.weights, instance.question.require
    kept, question = remainder(instance.question, instance.labels)
    if len(kept) == instance.n:
        return Restriction(Instance.of(weights, question, instance.padding), kept, 0, 0)
    part = weights.induced(kept)
    if not required:
        return Restriction(Instance.of(part, question), kept, 0, 0)
    part = part.with_vertex_weights(_gains(instance)[kept])
    constant = weights.value(required)
    error = 0 if isinstance(constant, int) else CONSTANT_ERROR * abs(constant)
    return Restriction(Instance.of(part, question), kept, constant, error)


def _gains(instance: Instance) -> Floats:
    """What each vertex adds to the required ones.

    Rounding is allowed for in each sum: one allowance for all would be that of the wildest weight.
    """
    weights, required = instance.weights, instance.question.require
    gains, sizes = weights.vertex_weights.copy(), np.abs(weights.vertex_weights)
    for vertex in required:
        gains += (row := weights.row(vertex))
        sizes += np.abs(row)
    if weights.granularity:
        sizes[sizes < EXACT_INTEGERS] = 0
    return gains + instance.sense * 2.0**-52 * (len(required) + 1) * sizes
