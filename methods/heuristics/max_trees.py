"""Trees that find a largest key among n, while keys change one at a time.

Each tree is a row of one array. The children of node p are 8p + 8 to 8p + 15, one cache line, and
p holds their maximum. Nodes 0 to 7 are the top, and the leaves are the last n.
"""

import numpy as np
from numba import uint64

from ksubgraph.core.arrays import Integers
from methods.runtime.compiled import kernel, step_kernel

# The key of a leaf that is not in its tree.
ABSENT = -(2**62)
CHILDREN = 8
# To divide by CHILDREN, and to take the remainder, with no test for a negative number.
SHIFT, MASK = 3, 7


def trees_of(keys: Integers) -> Integers:
    """Two trees: one of these keys, and an empty one."""
    inner = len(keys) // (CHILDREN - 1)
    trees = np.full((2, CHILDREN * (inner + 1)), ABSENT)
    trees[0, trees.shape[1] - len(keys) :] = keys
    _fill(trees[0])
    return trees


@step_kernel
def largest_key(trees: Integers, tree: int) -> int:
    key = ABSENT
    for node in range(CHILDREN):
        key = max(key, trees[tree, node])
    return key


@step_kernel
def largest_leaf(trees: Integers, tree: int, first_leaf: int, luck: int) -> int:
    """A leaf with the largest key. At each level, the next digit of `luck` breaks ties."""
    node = -1
    while node < first_leaf:
        eldest = CHILDREN * (node + 1)
        node = eldest + (luck & MASK)
        for turn in range(1, CHILDREN):
            child = eldest + ((luck + turn) & MASK)
            if trees[tree, child] > trees[tree, node]:
                node = child
        luck >>= SHIFT
    return node


@step_kernel
def set_key(trees: Integers, tree: int, node: int, key: int) -> None:
    """Change a leaf, and its ancestors as far up as their maximum changes."""
    old, trees[tree, node] = trees[tree, node], key
    while node >= CHILDREN:
        parent = _parent(node)
        above = trees[tree, parent]
        if key < above:
            if old < above:  # a sibling holds the maximum, as before
                break
            for sibling in range(CHILDREN):
                key = max(key, trees[tree, uint64(CHILDREN * (parent + 1) + sibling)])
        if key == above:
            break
        trees[tree, parent] = key
        node, old = parent, above


@step_kernel
def _parent(node: int) -> int:
    return (node >> SHIFT) - 1


@kernel
def _fill(tree: Integers) -> None:
    for node in range(len(tree) - 1, CHILDREN - 1, -1):
        tree[_parent(node)] = max(tree[_parent(node)], tree[node])
