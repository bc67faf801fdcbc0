"""Depth-first branch-and-bound for: minimise a convex q(x) over 0-1 vectors of a given sum.

A node's relaxation is solved from its parent's point by moving weight from the free variable of
largest gradient g to that of smallest, by the exact step. By convexity, at any x of the right sum
and for any number m, no point of the node lies below

    q(x) + sum over free i of min((g_i - m)(0 - x_i), (g_i - m)(1 - x_i)),

so a bound never rests on convergence. With m between the two gradients it tends to the minimum.
Taking x_i from its cheaper end to the other adds |g_i - m| to it, which fixes many variables.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import kernel

# A node that cannot be closed is solved until its gap is this share of its distance from the
# cutoff. Smaller gives better branching choices at more work a node.
SHARE_OF_DISTANCE = 0.1
# A node still undecided after this many moves for each variable is cheaper to branch on.
MOST_MOVES_PER_VARIABLE = 20
# Computing the bound costs as much as a move.
MOVES_BETWEEN_BOUNDS = 4
# A coordinate this near to 0 or 1 is off by rounding error alone.
INTEGRAL = 1e-9

# Why `search` returned.
EXHAUSTED, FOUND, PAUSED = range(3)


class Path(NamedTuple):
    """The nodes from the root to the current one. Row d of each array is the node at depth d.

    That node's free variables are `order[fixed[d]:]`, and it branches on the first of them. Its
    gradient is current only for those. `children[d]` are yet to be visited, and `position` holds
    the current depth and the number of nodes so far.
    """

    x: Floats
    gradient: Floats
    value: Floats
    bound: Floats
    fixed: Integers
    children: Integers
    order: Integers
    position: Integers


def path_from(x: Floats, gradient: Floats, value: float, bound: float) -> Path:
    """A path whose root is at this point, and is yet to be branched on."""
    n = len(x)
    path = Path(
        x=np.tile(x, (n + 1, 1)),
        gradient=np.tile(gradient, (n + 1, 1)),
        value=np.full(n + 1, value),
        bound=np.full(n + 1, bound),
        fixed=np.zeros(n + 1, np.int64),
        children=np.zeros(n + 1, np.int64),
        order=np.arange(n, dtype=np.int64),
        position=np.array([0, 1], np.int64),
    )
    path.children[0] = 2
    return path


@kernel
def search(H: Floats, path: Path, cutoff: float, budget: int) -> int:
    """Go on until the tree ends, a 0-1 point below the cutoff is found, or `budget` nodes pass.

    A point that is found is the `x` of the current node.
    """
    for _ in range(budget):
        depth = path.position[0]
        while path.children[depth] == 0 or path.bound[depth] >= cutoff:
            if depth == 0:
                return EXHAUSTED
            depth -= 1
        _enter_child(H, path, depth)
        depth += 1
        path.position[0] = depth
        path.position[1] += 1

        x, g, free = path.x[depth], path.gradient[depth], path.order[path.fixed[depth] :]
        value, bound = descend(
            H, x, g, free, path.value[depth], cutoff, 0.0, MOST_MOVES_PER_VARIABLE * len(free)
        )
        path.value[depth] = value
        path.bound[depth] = max(bound, path.bound[depth - 1])
        path.children[depth] = 0
        if path.bound[depth] >= cutoff:
            continue
        newly_fixed = _fix_by_gradient(x, g, free, cutoff - value)
        path.fixed[depth] += newly_fixed
        if _has_choice(x, free[newly_fixed:]):
            path.children[depth] = 2
        if value < cutoff and _is_integral(x, free):
            return FOUND
    return PAUSED


@kernel
def descend(
    H: Floats,
    x: Floats,
    g: Floats,
    free: Integers,
    value: float,
    cutoff: float,
    accuracy: float,
    most_moves: int,
) -> tuple[float, float]:
    """Improve x in place, and return q(x) and a lower bound.

    It stops when the two are within `accuracy`, or when it is plain on which side of the cutoff
    the minimum lies. A cutoff of NaN has no sides.
    """
    bound = -np.inf
    for move in range(most_moves):
        source, target, largest, smallest = _steepest_pair(x, g, free)
        if largest <= smallest:
            return value, value
        if move % MOVES_BETWEEN_BOUNDS == 0:
            bound = max(bound, value + _least_change(x, g, free, (largest + smallest) / 2))
            gap = value - bound
            if bound >= cutoff or gap <= accuracy or gap <= SHARE_OF_DISTANCE * (cutoff - value):
                break
        step = min(x[source], 1 - x[target])
        curvature = H[source, source] + H[target, target] - 2 * H[source, target]
        if 2 * curvature * step > largest - smallest:
            step = (largest - smallest) / (2 * curvature)
        value += _move(H, x, g, free, source, target, step)
    return value, bound


@kernel
def _steepest_pair(x: Floats, g: Floats, free: Integers) -> tuple[int, int, float, float]:
    """The variables that best give and take weight, and their gradients."""
    source, target, largest, smallest = -1, -1, -np.inf, np.inf
    for i in free:
        giving, taking = g[i] if x[i] > 0 else -np.inf, g[i] if x[i] < 1 else np.inf
        if giving > largest:
            source, largest = i, giving
        if taking < smallest:
            target, smallest = i, taking
    return source, target, largest, smallest


@kernel
def _fix_by_gradient(x: Floats, g: Floats, free: Integers, room: float) -> int:
    """Move to the front those at 0 or 1 whose other end costs more than `room`, and count them."""
    _, _, largest, smallest = _steepest_pair(x, g, free)
    m = (largest + smallest) / 2
    if not np.isfinite(m):
        return 0
    room -= _least_change(x, g, free, m)
    count = 0
    for position in range(len(free)):
        i = free[position]
        if (x[i] == 0 and g[i] - m >= room) or (x[i] == 1 and m - g[i] >= room):
            free[position], free[count] = free[count], i
            count += 1
    return count


@kernel
def _has_choice(x: Floats, free: Integers) -> bool:
    """Whether some but not all of the free variables are to be 1."""
    total = 0.0
    for i in free:
        total += x[i]
    return 0.5 < total < len(free) - 0.5


@kernel
def _least_change(x: Floats, g: Floats, free: Integers, m: float) -> float:
    total = 0.0
    for i in free:
        total += min(g[i] - m, 0.0) - (g[i] - m) * x[i]
    return total


@kernel
def _move(
    H: Floats, x: Floats, g: Floats, free: Integers, source: int, target: int, step: float
) -> float:
    """Move weight between two variables, and return the change in q."""
    curvature = H[source, source] + H[target, target] - 2 * H[source, target]
    change = step * (g[target] - g[source] + step * curvature)
    x[source] -= step
    x[target] = 1.0 if step == 1 - x[target] else x[target] + step
    for i in free:
        g[i] += 2 * step * (H[target, i] - H[source, i])
    return change


@kernel
def _enter_child(H: Floats, path: Path, depth: int) -> None:
    """Fill the next row with the node's next child, at a feasible point near its parent's."""
    x, g, free = path.x[depth + 1], path.gradient[depth + 1], path.order[path.fixed[depth] :]
    for i in range(len(x)):
        x[i], g[i] = path.x[depth, i], path.gradient[depth, i]
    if path.children[depth] == 2:
        chosen = _branching_choice(x, free)
        free[0], free[chosen] = free[chosen], free[0]
    # The side that x leans to comes first, so that a dive is a rounding.
    to_one = (x[free[0]] >= 0.5) == (path.children[depth] == 2)
    path.children[depth] -= 1
    path.fixed[depth + 1] = path.fixed[depth] + 1
    path.value[depth + 1] = path.value[depth] + _fix_first(H, x, g, free, to_one)


@kernel
def _branching_choice(x: Floats, free: Integers) -> int:
    """The position of the most fractional variable."""
    best = 0
    for position in range(len(free)):
        if abs(x[free[position]] - 0.5) < abs(x[free[best]] - 0.5):
            best = position
    return best


@kernel
def _fix_first(H: Floats, x: Floats, g: Floats, free: Integers, to_one: bool) -> float:
    """Bring `free[0]` to 0 or 1 by trading with the cheapest others. Returns the change in q."""
    vertex, change = free[0], 0.0
    goal = 1.0 if to_one else 0.0
    while x[vertex] != goal:
        partner, cheapest = -1, np.inf
        for i in free[1:]:
            cost = -g[i] if to_one else g[i]
            if cost < cheapest and (x[i] > 0 if to_one else x[i] < 1):
                partner, cheapest = i, cost
        if partner < 0:  # only rounding error is left to move
            x[vertex] = goal
            break
        source, target = (partner, vertex) if to_one else (vertex, partner)
        change += _move(H, x, g, free, source, target, min(x[source], 1 - x[target]))
    return change


@kernel
def _is_integral(x: Floats, free: Integers) -> bool:
    distance = 0.0
    for i in free:
        distance = max(distance, min(x[i], 1 - x[i]))
    return distance <= INTEGRAL
