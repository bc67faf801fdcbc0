"""The core that a search begins with: all the points, and x at a first subset."""

import numpy as np

from ksubgraph import Instance, Points
from ksubgraph.core.arrays import Integers
from methods.points.bounds.concavity import lift_of
from methods.points.core import Core, largest
from methods.points.distances import EPSILON, Computed, Stored
from methods.runtime.context import Context

# The first subset has the points that are farthest from a sample of this size.
SAMPLE = 16


def unchecked_core(instance: Instance, context: Context) -> Core:
    """With x at 0. A matrix is as it was given: no plane holds until it is `lifted`."""
    weights, c = instance.weights, np.array(instance.vertex_weights)
    if isinstance(weights, Points):
        return Core.empty(Computed.of(weights, context), c)
    D = instance.matrix()
    return Core.empty(Stored(D, float(max(D.max(), -D.min())), 0.0), c)


def lifted(core: Core, context: Context) -> tuple[Core, float]:
    """Give a matrix negative type, by moving a `lift` from its diagonal to the points' weights."""
    assert isinstance(core.distances, Stored)
    D, lift = core.distances.matrix, lift_of(core.distances, context)
    np.fill_diagonal(D, -lift)
    reach = max(core.distances.reach, lift)
    return Core.empty(Stored(D, reach, EPSILON * reach), core.c + lift / 2), lift


def first_subset(core: Core, k: int) -> Integers:
    sample = np.unique(np.linspace(0, len(core) - 1, SAMPLE).astype(int))
    field = core.distances.field(sample, np.full(len(sample), k / len(sample)))
    return largest(core.c + field, k)
