"""Put what a solver has proved of a user's model to the test.

The ledger catches a model that values its own subset too low. One that values it too high never
meets its bound. One whose rows cut off the best subsets does, and only a better subset shows it.
"""

import numpy as np

from ksubgraph import Graph, Instance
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


def check_bound(instance: Instance, context: Context) -> None:
    """The rival's subset is not reported: it is no merit of the model."""
    bound, reduction = context.ledger.bound, context.reduction
    if bound is None:
        return
    layout = layout_of(instance.graph, instance.k, at_most=instance.at_most)
    for seed in range(RIVAL_STARTS):
        start = np.random.default_rng(seed).choice(instance.n, instance.k, replace=False)
        walk = walk_from(layout, start, seed)
        walk.advance(RIVAL_MOVES)
        value = reduction.original.weights.value(reduction.original_subset(walk.best))
        if context.ledger.tolerance.beats(value, bound):
            raise WrongModel(
                f"it allows no value better than {bound:.12g}, but a subset has {value:.12g}: "
                "a row cuts that subset off, or the objective leaves out a part of its value"
            )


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
