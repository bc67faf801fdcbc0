"""The two-step greedy: drop the lightest vertex until k remain, then swap while that helps.

The gain of vertex i is c_i plus its weights to the chosen vertices. Swapping a chosen u for an
unchosen v changes the value by gain[v] - gain[u] - w_uv.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numba import int64

from ksubgraph import Graph
from ksubgraph.core.arrays import Flags, Floats, Integers
from methods.heuristics.rows import Rows, flags_of, rows_of
from methods.runtime.compiled import kernel

# With real weights a swap must gain this share of the largest weight times k. Rounding error in
# the gains stays far below it, so that swaps cannot cycle.
LEAST_GAIN = 1e-12
# Edges peeled between two looks at the clock: some tens of milliseconds.
EDGES_PER_TURN = 500_000
# Once the time is up, a subset is grown to this size, or until that many vertices are looked at.
MOST_GROWN, HASTY_WORK = 1000, 100_000_000


def two_step_greedy(graph: Graph, k: int) -> Integers:
    """A heavy subset of exactly k vertices that no single swap improves."""
    return best_swaps(graph, peel(graph, k))


def peel(graph: Graph, k: int, out_of_time: Callable[[], bool] = lambda: False) -> Integers:
    """The k vertices left when the lightest is dropped again and again."""
    return np.sort(peeling_order(graph, out_of_time)[graph.n - k :])


def peeling_order(graph: Graph, out_of_time: Callable[[], bool] = lambda: False) -> Integers:
    """All vertices, each the lightest among itself and those after it. Takes O(m log n).

    If time runs out, those that are left are put in order by a quicker rule.
    """
    leaves = 1 << max(graph.n - 1, 1).bit_length()
    gains = np.full(leaves, np.inf)
    gains[: graph.n] = graph.adjacency.sum(axis=1) + graph.vertex_weights
    rows, winners = rows_of(graph), np.tile(np.arange(leaves), 2)
    order, done = np.empty(graph.n, np.int64), 0
    _play_tournament(gains, winners)
    while (done := _peel(rows, gains, winners, order, done)) < graph.n:
        if out_of_time():
            order[done:] = _hasty_order(rows, gains[: graph.n])
            break
    return order


def _hasty_order(rows: Rows, degrees: Floats) -> Integers:
    """Those of finite degree by rising degree, ending in a subset grown greedily from the last."""
    rising = np.argsort(degrees)[: np.isfinite(degrees).sum()]
    gains = np.where(np.isfinite(degrees), rows.vertex_weights, -np.inf)
    grown: list[int] = []
    for _ in range(min(len(rising), HASTY_WORK // len(gains), MOST_GROWN)):
        grown.append(vertex := int(gains.argmax() if grown else rising[-1]))
        edges = slice(*rows.starts[vertex : vertex + 2])
        gains[rows.neighbours[edges]] += rows.weights[edges]
        gains[vertex] = -np.inf
    return np.r_[rising[~np.isin(rising, grown)], grown[::-1]]


def best_swaps(graph: Graph, start: Integers) -> Integers:
    """From `start`, make the best swap for as long as it helps."""
    chosen = flags_of(graph.n, start)
    for _ in swap_steps(graph, chosen):
        pass
    return np.flatnonzero(chosen)


def swap_steps(graph: Graph, chosen: Flags) -> Iterator[None]:
    """Change `chosen` by the best swap for as long as it helps, pausing after each."""
    rows = rows_of(graph)
    gains = graph.adjacency @ chosen.astype(np.float64) + graph.vertex_weights
    least = 0.0 if graph.has_exact_sums else LEAST_GAIN * graph.largest_weight * chosen.sum()
    lightest_edge = float(graph.weights.min(initial=0))
    row = np.zeros(graph.n)
    while _swap(rows, chosen, gains, row, lightest_edge, float(least)):
        yield


@kernel
def _play_tournament(gains: Floats, winners: Integers) -> None:
    """`winners` is a tournament tree: each node holds the lightest vertex below it."""
    for node in range(len(gains) - 1, 0, -1):
        left, right = winners[2 * node], winners[2 * node + 1]
        winners[node] = right if gains[right] < gains[left] else left


@kernel
def _peel(rows: Rows, gains: Floats, winners: Integers, order: Integers, done: int) -> int:
    """Fill `order` from position `done` on, for one turn. Returns how far it is then filled."""
    work = 0
    for step in range(done, len(order)):
        if work >= EDGES_PER_TURN:
            return step
        u = order[step] = winners[1]
        work += 1 + rows.starts[u + 1] - rows.starts[u]
        gains[u] = np.inf
        _replay(gains, winners, u)
        for edge in range(rows.starts[u], rows.starts[u + 1]):
            v = int64(rows.neighbours[edge])
            if gains[v] < np.inf:
                gains[v] -= rows.weights[edge]
                _replay(gains, winners, v)
    return len(order)


@kernel
def _replay(gains: Floats, winners: Integers, changed: int) -> None:
    node = (len(gains) + changed) >> 1
    while node:
        left, right = winners[2 * node], winners[2 * node + 1]
        winner = right if gains[right] < gains[left] else left
        if winner == winners[node] and winner != changed:
            return
        winners[node] = winner
        node >>= 1


@kernel
def _swap(
    rows: Rows, chosen: Flags, gains: Floats, row: Floats, lightest_edge: float, least: float
) -> bool:
    """Make the best swap if it gains more than `least`. `row` is scratch space, all zero."""
    top, lightest = -1, -1
    for v in range(len(chosen)):
        if chosen[v]:
            if lightest < 0 or gains[v] < gains[lightest]:
                lightest = v
        elif top < 0 or gains[v] > gains[top]:
            top = v
    if top < 0 or lightest < 0:
        return False

    best, leaving, entering = least, -1, -1
    # Beginning with the lightest vertex lets most others be passed over.
    for turn in range(-1, len(chosen)):
        u = lightest if turn < 0 else turn
        if not chosen[u] or gains[top] - gains[u] - lightest_edge <= best:
            continue
        first, last = rows.starts[u], rows.starts[u + 1]
        for edge in range(first, last):
            row[rows.neighbours[edge]] = rows.weights[edge]
        partner = top
        if row[top] > 0:
            for v in range(len(chosen)):
                if not chosen[v] and gains[v] - row[v] > gains[partner] - row[partner]:
                    partner = v
        else:  # only a neighbour across a negative edge can beat `top`
            for edge in range(first, last):
                v = rows.neighbours[edge]
                if not chosen[v] and gains[v] - row[v] > gains[partner] - row[partner]:
                    partner = v
        change = gains[partner] - row[partner] - gains[u]
        if change > best:
            best, leaving, entering = change, u, partner
        for edge in range(first, last):
            row[rows.neighbours[edge]] = 0
    if leaving < 0:
        return False

    for v, sign in ((leaving, -1.0), (entering, 1.0)):
        chosen[v] = sign > 0
        for edge in range(rows.starts[v], rows.starts[v + 1]):
            gains[rows.neighbours[edge]] += sign * rows.weights[edge]
    return True
