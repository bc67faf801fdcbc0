"""The optimum of a small instance by trying every subset: what methods are checked against."""

from itertools import combinations

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Flags, Floats
from ksubgraph.core.question import Question


def enumerated_optimum(instance: Instance) -> float:
    """The best value, which is infinitely bad if the constraints allow no subset."""
    best = enumerated_best(instance)
    return -instance.sense * np.inf if best is None else instance.value(best)


def enumerated_best(instance: Instance) -> list[int] | None:
    """A best subset. It takes time and memory in proportion to the number of subsets."""
    W, c = instance.sense * instance.matrix(), instance.sense * instance.vertex_weights
    best, best_value = None, -np.inf
    for size in range(0 if instance.at_most else instance.k, instance.k + 1):
        subsets = np.array(list(combinations(range(instance.n), size)), dtype=np.int64)
        x = np.zeros((len(subsets), instance.n))
        np.put_along_axis(x, subsets, 1, axis=1)
        values = ((x @ W) * x).sum(axis=1) / 2 + x @ c
        values[~_allowed(x, instance.question)] = -np.inf
        if values.max() > best_value:
            best, best_value = subsets[values.argmax()], values.max()
    return None if best is None else best.tolist()


def _allowed(x: Floats, question: Question) -> Flags:
    allowed = np.ones(len(x), bool)
    allowed &= x[:, list(question.require)].all(axis=1) & ~x[:, list(question.forbid)].any(axis=1)
    for i, j in question.apart:
        allowed &= x[:, i] + x[:, j] < 2
    for group, (low, high) in zip(question.groups, question.quotas, strict=True):
        counts = x[:, list(group)].sum(axis=1)
        allowed &= (low <= counts) & (counts <= high)
    return allowed
