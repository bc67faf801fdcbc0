"""Split each edge between its ends so that the vertices' loads are as even as they can be.

A vertex's *load* is its own weight and its parts of its edges. However the edges are split, no
subset is worth more than its loads. The most even loads give the least such bound for every size
at once, that of the linear relaxation: they are the graph's dense decomposition.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import kernel

# A step of 0.5 would make an edge's two ends equal. A longer one spreads a load in fewer sweeps.
STEP = 0.8
# Sweeps over the edges that moved, for each over all of them.
NARROW_SWEEPS = 4
WORK_PER_EDGE = 4


class Split(NamedTuple):
    """Of an edge's positive weight, `parts` goes to its end in `firsts`. `moved` is scratch."""

    firsts: Integers
    seconds: Integers
    weights: Floats
    parts: Floats
    loads: Floats
    moved: Integers


def even_split(n: int, firsts: Integers, seconds: Integers, weights: Floats) -> Split:
    """Each edge in halves. The loads are left for the caller to add up."""
    ends = firsts.astype(np.uint32), seconds.astype(np.uint32)
    return Split(*ends, weights, weights / 2, np.zeros(n), np.empty(len(weights), np.uint32))


@kernel
def balance(split: Split, edges: Integers, count: int, level: float) -> int:
    """One round over the first `count` of `edges`, chiefly above `level`. Returns its work."""
    moving = _sweep(split, edges, count, level, split.moved)
    for _ in range(NARROW_SWEEPS):
        for place in range(moving):
            _even_out(split, split.moved[place])
    return WORK_PER_EDGE * (count + NARROW_SWEEPS * moving)


@kernel
def _sweep(split: Split, edges: Integers, count: int, level: float, moved: Integers) -> int:
    moving = 0
    for place in range(count):
        edge = moved[moving] = edges[place]
        load = max(split.loads[split.firsts[edge]], split.loads[split.seconds[edge]])
        moving += (_even_out(split, edge) != 0) & (load >= level)
    return moving


@kernel
def _even_out(split: Split, edge: int) -> float:
    first, second, part = split.firsts[edge], split.seconds[edge], split.parts[edge]
    wanted = part + STEP * (split.loads[second] - split.loads[first])
    new_part = split.parts[edge] = min(max(wanted, 0.0), split.weights[edge])
    split.loads[first] += new_part - part
    split.loads[second] -= new_part - part
    return new_part - part
