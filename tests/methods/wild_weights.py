"""Small graphs whose weights differ hugely in size, and their optima in exact arithmetic."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from ksubgraph import Graph, Instance


def spread(seed):
    """Weights of both signs over twelve orders of magnitude. The largest may cancel exactly."""
    rng = np.random.default_rng([1, seed])
    n, k = int(rng.integers(6, 10)), int(rng.integers(2, 6))
    W, c = _signed_powers(rng, (n, n)), _signed_powers(rng, n) * (rng.random() < 0.4)
    if seed % 3:  # all are modest, but for a few huge gains that as huge a loss makes up for
        W, c = rng.integers(-99, 100, (n, n)).astype(float), np.zeros(n)
        for i, j in rng.permutation(n)[:4].reshape(2, 2):
            huge = 10.0 ** rng.choice([6, 7, 9, 12, 15])
            W[i, j] = W[j, i] = huge
            c[i] -= huge
        return _instance(rng, W, c, k)
    return _instance(rng, W * (rng.random((n, n)) < 0.8), c, k)


def forbidding(seed):
    """Ordinary weights, and pairs or vertices that are forbidden: at times in every subset."""
    rng = np.random.default_rng([2, seed])
    n, k = int(rng.integers(7, 12)), int(rng.integers(2, 6))
    W = rng.integers(rng.choice([1, -99]), 100, (n, n)) * (rng.random((n, n)) < 0.7)
    never = -(10.0 ** rng.choice([6, 9, 9, 12, 18, 30]))
    W = np.where(rng.random((n, n)) < rng.choice([0.05, 0.3, 0.85]), never, W)
    W[0, 1] = never
    c = np.where(rng.random(n) < 0.2, never, rng.integers(-50, 50, n)) * (rng.random() < 0.3)
    return _instance(rng, W, c, k)


def one_forbidden_pair(divisor=1):
    """Its optimum is 750 / divisor."""
    W = np.triu(np.random.default_rng(0).integers(1, 100, (12, 12)), 1)
    W[0, 1] = -(10**9)
    return Instance.from_matrix((W + W.T) / divisor, 5)


def exact_optimum(instance):
    sense, W, c = instance.sense, instance.matrix(), instance.vertex_weights

    def value(subset):
        weights = [*c[list(subset)], *(W[pair] for pair in combinations(subset, 2))]
        return sum(Fraction(weight) for weight in weights if weight)

    subsets = (s for size in instance.question.sizes for s in combinations(range(instance.n), size))
    values = (sense * value(subset) for subset in subsets if not instance.infeasibility(subset))
    return float(sense * max(values, default=-np.inf))


def _signed_powers(rng, shape):
    return np.rint(10 ** rng.uniform(0, 12, shape)) * rng.choice([-1, -1, 1], shape)


def _instance(rng, W, c, k):
    """In any variant, and with real weights half of the time. To minimise, signs are turned."""
    at_most, minimize, real = rng.random(3) < [0.3, 0.4, 0.5]
    unit = (-1 if minimize else 1) * (rng.choice([0.1, 1e-6]) if real else 1)
    pairs = np.triu_indices(len(W), 1)
    graph = Graph.from_edges(len(W), *pairs, unit * W[pairs], vertex_weights=unit * c)
    return Instance(graph, k, at_most=at_most, minimize=minimize)
