"""The optimum of a small instance by trying every subset: what methods are checked against."""

from itertools import combinations

import numpy as np

from ksubgraph import Instance


def enumerated_optimum(instance: Instance) -> float:
    """The best value. It takes time and memory in proportion to the number of subsets."""
    W, c = instance.sense * instance.matrix(), instance.sense * instance.vertex_weights
    best, best_value = None, -np.inf
    for size in range(0 if instance.at_most else instance.k, instance.k + 1):
        subsets = np.array(list(combinations(range(instance.n), size)), dtype=np.int64)
        x = np.zeros((len(subsets), instance.n))
        np.put_along_axis(x, subsets, 1, axis=1)
        values = ((x @ W) * x).sum(axis=1) / 2 + x @ c
        if values.max() > best_value:
            best, best_value = subsets[values.argmax()], values.max()
    assert best is not None
    return instance.value(best)
