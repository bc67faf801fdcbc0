"""For models with weights in their rows, where a solver's feasibility tolerance bears on them.

Weights that differ from each other, or from 0, by about that tolerance make solvers "prove" subsets
that are far from the best. So the solver gets weights without such near ties, chosen so that its
bounds still hold. Ordinary weights are unchanged, or change by too little to matter.
"""

from dataclasses import replace
from math import comb
from typing import NamedTuple

import numpy as np

from ksubgraph import Instance
from methods.mip.size import check_size
from methods.runtime.context import Context, Inconclusive

# Weights are kept this share of the largest apart. Wrong proofs were seen with weights of 2e-7 and
# differences of 2e-9. A wider distance would lose more proofs to the change of weights.
LEAST_DIFFERENCE = 5e-7


class Coarse(NamedTuple):
    """No subset is worth more in the true instance than in `instance` plus `margin`."""

    instance: Instance
    margin: float = 0.0
    changed: bool = False

    def check_proved(self, context: Context) -> None:
        """After a complete search: say so if the change of weights has cost the proof."""
        if self.changed and context.ledger.bound is not None and not context.proved:
            raise Inconclusive(
                "the optimum turns on differences between weights that are too small for a "
                "solver to see in this model's rows; sdp-lowrank tells finer ones apart"
            )


def without_near_ties(instance: Instance) -> Coarse:
    """Edges of next to no weight go, and a weight just below another is raised to it."""
    graph = instance.graph
    check_size(graph.edge_count)  # each is in a row, and sorting too many would take seconds
    least = LEAST_DIFFERENCE * graph.largest_weight
    kept = np.abs(graph.weights) >= least
    levels, level_of = np.unique(graph.weights[kept], return_inverse=True)
    for below in np.flatnonzero(np.diff(levels) < least)[::-1]:
        if levels[below + 1] - levels[below] < least:
            levels[below] = levels[below + 1]
    weights = levels[level_of]
    if np.array_equal(weights, graph.weights):
        return Coarse(instance)
    lost = np.sort(np.maximum(graph.weights[~kept], 0))[::-1][: comb(instance.k, 2)]
    coarse = replace(graph, tails=graph.tails[kept], heads=graph.heads[kept], weights=weights)
    return Coarse(replace(instance, graph=coarse), float(lost.sum()), changed=True)
