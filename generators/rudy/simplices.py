"""`-simplex` and `-bounded_simplex`.

The vertices are the vectors of d + 1 integers in 0..bound that sum to `total`, in lexicographic
order. Two are adjacent if moving one unit between two entries turns one into the other.
"""

import itertools
import math

import numpy as np

from generators.basics.sizes import pair_count
from generators.rudy.boards import counting_within
from generators.rudy.multigraph import Multigraph


def simplex_size(total: int, d: int, bound: int) -> tuple[int, int]:
    """Vertices and edges. An edge is a pair of entries, and a vector lacking the moved unit."""
    below = total - 1
    # Both entries of the pair must have room for the unit: count by inclusion and exclusion.
    with_room = (
        _vectors(below, d + 1, bound)
        - 2 * _vectors(below - bound, d, bound)
        + _vectors(below - 2 * bound, d - 1, bound)
    )
    return _vectors(total, d + 1, bound), pair_count(d + 1) * with_room


def simplex(total: int, d: int, bound: int) -> Multigraph:
    vectors = _listed(total, d + 1, bound)
    tails, heads = [], []
    for i, j in itertools.combinations(range(d + 1), 2):
        # Moving a unit from entry j to entry i keeps the order of the vectors that allow it.
        tails.append(np.flatnonzero((vectors[i] < bound) & (vectors[j] > 0)))
        heads.append(np.flatnonzero((vectors[i] > 0) & (vectors[j] < bound)))
    lower, higher = np.concatenate(tails), np.concatenate(heads)
    order = np.argsort(higher, kind="stable")
    return Multigraph.adding(vectors.shape[1], lower[order], higher[order])


def _vectors(total: int, entries: int, bound: int) -> int:
    """How many vectors of entries in 0..bound sum to `total`."""
    if entries == 0:
        return int(total == 0)
    return sum(
        (-1) ** over * math.comb(entries, over) * math.comb(rest + entries - 1, entries - 1)
        for over in range(entries + 1)
        if (rest := total - over * (bound + 1)) >= 0
    )


def _listed(total: int, entries: int, bound: int) -> np.ndarray:
    """The vectors, one to a column."""
    vectors, left = np.empty((0, 1), np.int32), np.array([total])
    for later in reversed(range(entries)):
        least = np.maximum(left - later * bound, 0)
        choices = np.maximum(np.minimum(left, bound) - least + 1, 0)
        entry = np.repeat(least, choices) + counting_within(choices)
        vectors = np.vstack([np.repeat(vectors, choices, axis=1), entry.astype(np.int32)])
        left = np.repeat(left, choices) - entry
    return vectors
