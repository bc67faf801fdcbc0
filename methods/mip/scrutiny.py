"""Put what a solver has proved of a user's model to the test.

The ledger catches a model that values its own subset too low. One that values it too high never
meets its bound. One whose rows cut off the best subsets does, and only a better subset shows it.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.reductions import reduce_to
from methods.heuristics.quotas import Pools, load_quota_walk
from methods.heuristics.swap import layout_of, walk_from
from methods.mip.model import WrongModel
from methods.runtime.context import Context

# The rival is a tabu search of some hundredths of a second. On graphs small enough for a linear
# model to prove anything, that nearly always finds the optimum.
RIVAL_STARTS, RIVAL_MOVES = 5, 10_000
# A solver's tolerances can lift an objective by this share of the largest weight for each pair.
MOST_LIFT = 2e-5


def load_rival() -> None:
    layout_of(Graph.from_edges(2, [0], [1]), 1, at_most=False)
    load_quota_walk()


def check_bound(instance: Instance, context: Context) -> None:
    """The rival's subset is not reported: it is no merit of the model."""
    bound, reduction = context.ledger.bound, context.reduction
    if bound is None:
        return
    rivals = _constrained_rivals if instance.question.constrained else _rivals
    for subset in rivals(instance):
        value = reduction.original.weights.value(reduction.original_subset(subset))
        if context.ledger.tolerance.beats(value, bound):
            raise WrongModel(
                f"it allows no value better than {bound:.12g}, but a subset has {value:.12g}: "
                "a row cuts that subset off, or the objective leaves out a part of its value"
            )


def _rivals(instance: Instance) -> Iterator[Iterable[int]]:
    layout = layout_of(instance.graph, instance.k, at_most=instance.at_most)
    for seed in range(RIVAL_STARTS):
        start = np.random.default_rng(seed).choice(instance.n, instance.k, replace=False)
        walk = walk_from(layout, start, seed)
        walk.advance(RIVAL_MOVES)
        yield walk.best


def _constrained_rivals(instance: Instance) -> Iterator[Iterable[int]]:
    reduction = reduce_to(("signed", "vertex_weights", "groups"), instance)
    n, k = reduction.instance.n, reduction.instance.k
    pools = Pools(reduction.instance, np.arange(n))
    for rng in map(np.random.default_rng, range(RIVAL_STARTS)):
        walk, pool = pools.walk(rng.choice(n, k, replace=False), rng)
        walk.advance(RIVAL_MOVES)
        if not instance.infeasibility(subset := reduction.original_subset(pool[walk.best])):
            yield subset


def check_value(instance: Instance, context: Context) -> None:
    """After a complete search, the bound is what the model takes its best subset to be worth."""
    value, bound = context.ledger.value, context.ledger.bound
    if context.proved or value is None or bound is None:
        return
    lift = MOST_LIFT * instance.k**2 * instance.graph.largest_weight / abs(context.reduction.factor)
    if abs(bound - value) > lift + 2 * context.error:
        raise WrongModel(
            f"its optimum is {bound:.9g}, but the subset there has the value {value:.12g}: "
            "a row is missing, or the objective counts something twice"
        )
