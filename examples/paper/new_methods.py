"""A formulation and a heuristic, as a paper would propose them. paper.sh makes its results."""

from typing import Annotated

import numpy as np

import ksubgraph as ks


@ks.formulation("stars")
def stars(model: ks.Model, instance: ks.Instance) -> None:
    """z is the weight of a chosen vertex's star: its edges to the other chosen vertices."""
    W, k = instance.matrix(), instance.k
    x = model.choose()
    for i, row in enumerate(W):
        others = np.sort(np.delete(row, i))
        # Its star when it is chosen, and what its neighbours bring when it is not.
        most, least = others[len(others) - (k - 1) :].sum(), others[:k].sum()
        neighbours = model.sum(row[j] * x[j] for j in np.flatnonzero(row))
        z = model.continuous("z", i)
        model.gain(z / 2)
        model.require(z <= most * x[i])
        model.require(z <= neighbours - least * (1 - x[i]))


@ks.method("rebuild")
def rebuild(
    instance: ks.Instance, context: ks.Context, *, drop: Annotated[int, 1] = 3, rounds: int = 40
) -> None:
    """Drop a few vertices at random, fill up greedily, and keep the result if it is no worse."""
    W, k = instance.matrix(), instance.k
    rng = np.random.default_rng(context.seed)
    best = rng.permutation(instance.n)[:k]
    context.report_solution(best)
    for _ in range(rounds):
        context.check_time()
        subset = list(rng.permutation(best)[drop:])
        while len(subset) < k:
            gain = W[subset].sum(axis=0)
            gain[subset] = -np.inf
            subset.append(gain.argmax())
        if instance.value(subset) >= instance.value(best):
            best = np.array(subset, dtype=int)
            context.report_solution(best)
