"""A leaf whose subsets all have an image of the same value, further left in the tree.

At some depth the leaf's path drops a vertex v, and its last step chooses a vertex u. A permutation
takes u to v, and keeps the weights, the chosen and the dropped vertices of the node at that depth.
So it takes each subset of the leaf into the node's other child, which chooses v. With choosing
placed left of dropping, images only ever move left, and must end in a leaf that has a bound.
"""

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.proofs.records import ProofError


def check_symmetry(W: Floats, c: Floats, path: list[int], depth: int, images: Integers) -> None:
    n = len(c)
    if images.dtype.kind != "i" or not np.array_equal(np.sort(images), np.arange(n)):
        raise ProofError("its images are not a permutation of the vertices")
    if not (0 <= depth < len(path) and path[depth] < 0 < path[-1]):
        raise ProofError("it does not drop one vertex and then choose another")
    if images[path[-1] - 1] != -path[depth] - 1:
        raise ProofError("its permutation does not take the chosen vertex to the dropped one")
    sides = np.zeros(n)
    for step in path[:depth]:
        sides[abs(step) - 1] = np.sign(step)
    (alive,) = np.nonzero(sides >= 0)
    moved = images[alive]
    if not (
        np.array_equal(sides[images], sides)
        and np.array_equal(c[moved], c[alive])
        and np.array_equal(W[np.ix_(moved, moved)], W[np.ix_(alive, alive)])
    ):
        raise ProofError("its permutation is no symmetry of the node")
