"""BFGS over one round, kept in terms of the round's gradients.

With a fixed diagonal preconditioner P, every step is P times a sum of multiples of the gradients
so far. So a step is stored as those multiples, the two-loop recursion needs only the products
g_i'P g_j, and an iteration reads each gradient twice. That costs what a history of four steps
would, and forgets none.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import fast_kernel
from methods.sdp.lowrank.vectors import prefer_wide_vectors

F = np.float32
U = np.uint64

# Entries of a vector that are worked on together: they stay in the first cache meanwhile.
STRETCH = 1024


class History(NamedTuple):
    """Row i of `gradients` is flat, and taken where step i starts. `products` holds g_i'P g_j.

    Step i is P times `steps[i] @ gradients`, and `curvatures[i]` is its product with the change in
    the gradient: 0 for a step that teaches nothing. P is `scales`, one for each entry.
    """

    gradients: Floats
    scales: Floats
    products: Floats
    steps: Floats
    curvatures: Floats


@fast_kernel
def new_history(gradients: Floats, scales: Floats) -> History:
    most = len(gradients)
    return History(
        gradients, scales, np.zeros((most, most)), np.zeros((most, most)), np.zeros(most)
    )


@fast_kernel
def take_gradient(history: History, newest: int, spare: Floats) -> float:
    """Fill in the products of this gradient, and return the slope along the step that led to it."""
    prefer_wide_vectors()
    gradients, scales, products = history.gradients, history.scales, history.products
    for j in range(newest + 1):
        products[newest, j] = 0
    for first in range(0, len(scales), STRETCH):
        last = min(first + STRETCH, len(scales))
        for i in range(U(first), U(last)):
            spare[i - U(first)] = scales[i] * gradients[newest, i]
        for j in range(newest + 1):
            total = F(0)
            for i in range(U(first), U(last)):
                total += spare[i - U(first)] * gradients[j, i]
            products[newest, j] += total
    slope = 0.0
    for j in range(newest):
        products[j, newest] = products[newest, j]
        slope += history.steps[newest - 1, j] * products[newest, j]
    return slope


@fast_kernel
def choose_direction(history: History, newest: int, gamma: float) -> float:
    """The two-loop recursion from gamma P, into `steps[newest]`. Returns the slope along it."""
    products, steps, curvatures = history.products, history.steps, history.curvatures
    d, alpha = steps[newest], np.zeros(newest)
    d[newest] = -1
    for h in range(newest - 1, -1, -1):
        if curvatures[h] > 0:
            for i in range(h + 1):
                for j in range(h + 1, newest + 1):
                    alpha[h] += steps[h, i] * products[i, j] * d[j] / curvatures[h]
            d[h + 1] -= alpha[h]
            d[h] += alpha[h]
    for j in range(newest + 1):
        d[j] *= gamma
    for h in range(newest):
        if curvatures[h] > 0:
            beta = 0.0
            for j in range(newest + 1):
                beta += (products[h + 1, j] - products[h, j]) * d[j] / curvatures[h]
            for j in range(h + 1):
                d[j] += (alpha[h] - beta) * steps[h, j]
    slope = 0.0
    for j in range(newest + 1):
        slope += d[j] * products[newest, j]
    return slope


@fast_kernel
def spell_out(history: History, newest: int, direction: Floats) -> F:
    """Write `steps[newest]` as a flat vector, and return its squared length."""
    prefer_wide_vectors()
    gradients, square = history.gradients, F(0)
    for first in range(0, len(direction), STRETCH):
        last = min(first + STRETCH, len(direction))
        for i in range(U(first), U(last)):
            direction[i] = 0
        for j in range(newest + 1):
            multiple = F(history.steps[newest, j])
            for i in range(U(first), U(last)):
                direction[i] += multiple * gradients[j, i]
        for i in range(U(first), U(last)):
            direction[i] *= history.scales[i]
            square += direction[i] * direction[i]
    return square


@fast_kernel
def learn(history: History, step: int, length: float, rise: float) -> float:
    """Record that the slope rose by `rise` over this length, and suggest a gamma."""
    for j in range(step + 1):
        history.steps[step, j] *= length
    history.curvatures[step], products = rise * length, history.products
    change = products[step + 1, step + 1] - 2 * products[step + 1, step] + products[step, step]
    return rise * length / change
