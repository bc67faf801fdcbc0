"""Small instances under random mixes of every constraint and variant. Some allow no subset."""

from itertools import combinations

import numpy as np

from ksubgraph import Graph, Instance, Points

KINDS = ("0-1", "weighted", "signed", "real", "points")


def mixed_instance(seed, kinds=KINDS, groups=True):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(6, 12))
    weights = _weights(kinds[seed % len(kinds)], n, rng)
    order, k = rng.permutation(n).tolist(), int(rng.integers(2, 7))
    plain = Instance(weights, k, at_most=rng.random() < 0.4, minimize=rng.random() < 0.25)
    return with_constraints(plain, rng, groups, order)


def with_constraints(plain, rng, groups=True, order=None):
    n, asked = plain.n, {}
    order = order or rng.permutation(n).tolist()
    if rng.random() < 0.5:
        asked["require"] = order[: rng.integers(1, 3)]
    if rng.random() < 0.4:
        asked["forbid"] = order[-rng.integers(1, 3) :]
    if rng.random() < 0.6:
        share = rng.choice([0.05, 0.15, 0.5])
        asked["apart"] = [pair for pair in combinations(range(n), 2) if rng.random() < share]
    if groups and rng.random() < 0.6:
        count, low = int(rng.integers(1, 4)), int(rng.integers(0, 2))
        group_of = rng.integers(-int(rng.random() < 0.5), count, n)
        asked["groups"] = [np.flatnonzero(group_of == group).tolist() for group in range(count)]
        asked["per_group"] = low, low + int(rng.integers(0, 3))
    return plain.asking(**asked)


def _weights(kind, n, rng):
    own = rng.integers(-6, 7, n) * (rng.random() < 0.4)
    if kind == "points":
        return Points(10 * rng.random((n, 2)), weights=own)
    tails, heads = np.triu_indices(n, 1)
    values = {
        "0-1": np.ones(len(tails)),
        "weighted": rng.integers(1, 20, len(tails)),
        "signed": rng.integers(-9, 10, len(tails)),
        "real": rng.normal(size=len(tails)),
    }[kind]
    present = rng.random(len(tails)) < rng.choice([0.15, 0.6, 1])
    return Graph.from_edges(n, tails, heads, values * present, vertex_weights=own * (kind != "0-1"))
