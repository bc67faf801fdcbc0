"""The core that a search begins with: all the points, and x at a first subset."""

from dataclasses import replace

import numpy as np

from ksubgraph import Instance, Points
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.question import Question
from methods.points.bounds.ascent import ascend
from methods.points.bounds.concavity import lift_of
from methods.points.bounds.plane import Plane
from methods.points.bounds.quotas import Quotas
from methods.points.core import Core
from methods.points.distances import EPSILON, MANY_COORDINATES, Computed, Stored
from methods.points.rules import Rules
from methods.points.subsets.incumbent import Incumbent
from methods.points.subsets.swaps import round_and_swap
from methods.runtime.context import Context

# The first subset has the points that are farthest from a sample of this size.
SAMPLE = 16


def unchecked_core(instance: Instance, context: Context) -> Core:
    """With x at 0. A matrix is as it was given: no plane holds until it is `lifted`."""
    weights, c = instance.weights, np.array(instance.vertex_weights)
    rules = Rules.of(instance.question, instance.n)
    if isinstance(weights, Points):
        return Core.empty(Computed.of(weights, context), c, rules)
    D = instance.matrix()
    return Core.empty(Stored(D, float(max(D.max(), -D.min())), 0.0), c, rules)


def lifted(core: Core, context: Context) -> tuple[Core, float]:
    """Give a matrix negative type, by moving a `lift` from its diagonal to the points' weights."""
    assert isinstance(core.distances, Stored)
    D, lift = core.distances.matrix, lift_of(core.distances, context)
    np.fill_diagonal(D, -lift)
    reach = max(core.distances.reach, lift)
    return Core.empty(Stored(D, reach, EPSILON * reach), core.c + lift / 2, core.rules), lift


def sizes_to_try(instance: Instance, core: Core) -> range:
    """The sizes that the quotas allow, or only the largest if one point more never does harm."""
    sizes, rules = instance.question.sizes, core.rules
    if rules:
        sizes = range(max(sizes.start, rules.sizes.start), min(sizes.stop, rules.sizes.stop))
    harmless = instance.weights.weight_family != "signed" and not instance.question.apart
    return sizes[-1:] if harmless else sizes


def best_within_quotas(core: Core, scores: Floats, k: int) -> Integers:
    return Quotas.of_groups(replace(core, need=k)).best(scores)


def first_subset(core: Core, k: int) -> Integers:
    sample = np.unique(np.linspace(0, len(core) - 1, SAMPLE).astype(int))
    field = core.distances.field(sample, np.full(len(sample), k / len(sample)))
    return best_within_quotas(core, core.c + field, k)


def load_kernels() -> Plane:
    """Call every kernel on a few points, whose own solving would need only some of them."""
    rng = np.random.default_rng(0)
    for dimension in (2, MANY_COORDINATES):
        question = Question(3, groups=(tuple(range(6)),), per_group=(0, 3))
        instance = Instance.of(Points(rng.random((12, dimension))), question)
        context = Context(instance)
        core = unchecked_core(instance, context).at(np.arange(3))
        plane = ascend(Plane(core), 0.0, context)
        round_and_swap(plane, Incumbent(instance, core, context), rng)
    return plane
