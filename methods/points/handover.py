"""Hand a small core to `sdp-lowrank`, whose bounds are far tighter and slower."""

from collections.abc import Callable

import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.weights import Weights
from methods.points.core import Core
from methods.points.distances import Stored
from methods.points.evidence import Evidence
from methods.points.subsets.incumbent import Incumbent
from methods.runtime.context import Context
from methods.search.parts import solve_part


def hand_over(
    core: Core,
    weights: Weights,
    incumbent: Incumbent,
    evidence: Evidence,
    context: Context,
    on_bound: Callable[[float], object],
) -> int:
    """Search the core until it is closed or the time is up, and return the number of nodes."""
    assert isinstance(core.distances, Stored)
    D, x = core.distances.matrix, core.x
    within = D @ x
    exact = core.gradient - within + np.diag(D) / 2
    # The part's tolerance is relative to its own value, so that must not be inflated.
    gains = exact - exact.mean()
    if weights.granularity:
        gains = np.rint(exact - np.rint(exact.mean()))
    lost = exact - gains
    offset = core.value - float(x @ (core.gradient - within / 2)) + core.need * float(lost.max())
    error = 3 * core.rounding(float(np.abs(core.gradient).max()) * core.need)

    pairs = weights.induced(core.ids).as_graph()
    part = Graph(len(core), pairs.tails, pairs.heads, pairs.weights, gains, range(len(core)))
    result = solve_part(
        Instance(part, core.need),
        context,
        floor=incumbent.cutoff - offset - error,
        on_subset=lambda taken: _offer(core, taken, incumbent),
        on_bound=lambda bound: on_bound(bound + offset + error),
    )
    if result.proof:
        evidence.part(gains, result.proof)
    return result.nodes


def _offer(core: Core, taken: list[int], incumbent: Incumbent) -> None:
    there = core.at(np.array(taken))
    incumbent.offer(core.subset(np.array(taken)), there.value, there.rounding(0))
