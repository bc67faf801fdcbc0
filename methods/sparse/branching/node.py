"""Bound one node by balanced loads, and choose the vertex to branch on.

Chosen vertices turn into their neighbours' own weights, and negative edges between free vertices
are left out. With r more to choose, no subset of the node is above its value + r x level + what
the loads exceed the level by. That holds at any level, and is least at the r-th largest load.
As in loads.py, a node works only on the prefix of vertices that can reach its level.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Floats, Integers
from methods.heuristics.loads import STRETCH, WORK_PER_EDGE, Split, balance, outward_split
from methods.heuristics.rows import Rows, rows_of
from methods.runtime.compiled import loop_kernel
from methods.sparse.selection import select_largest

FREE, FAVOURED, CHOSEN, DROPPED = range(4)
# Balancing ends with a round that gains less than this part of the way to the cutoff.
STALL, MOST_ROUNDS = 0.05, 40
# A node of a huge graph gets fewer rounds, so that the clock is read.
MOST_WORK = 200_000_000
# Loads within this part of the level count as on it.
NEAR = 0.03
# In choosing a vertex, what an edge counts for if it leaves the level.
OFF_LEVEL = 0.05


class Network(NamedTuple):
    """What all threads share. `ends` and `outside` describe the prefixes."""

    rows: Rows
    ends: Integers
    outside: Floats
    k: int


class Workspace(NamedTuple):
    """One thread's arrays. Its split stays from node to node, as a warm start."""

    split: Split
    states: Integers
    free_edges: Integers
    scratch: Floats
    subset: Integers


def network_of(graph: Graph, k: int) -> tuple[Network, Split]:
    split, prefixes = outward_split(graph)
    return Network(rows_of(graph), prefixes.ends, prefixes.outside, k), split


def workspace_of(split: Split, k: int) -> Workspace:
    n, edges = len(split.loads), np.empty_like(split.moved)
    own = split._replace(parts=split.parts.copy(), loads=np.zeros(n), moved=edges.copy())
    return Workspace(own, np.zeros(n, np.int8), edges, np.empty(n), np.empty(k, np.int64))


@loop_kernel
def bound_node(
    network: Network, space: Workspace, path: Integers, level: float, cutoff: float
) -> tuple[float, float, int, int]:
    """The bound, its level, the prefix and the work. `level` is the parent's, as a first guess.

    In `path`, i + 1 chooses vertex i and -(i + 1) drops it.
    """
    n, need, prefix, work = len(space.states), network.k, 0, 0
    for step in path:
        need -= step > 0
        prefix = max(prefix, abs(step))
    if need > n - len(path):
        return -np.inf, level, n, work
    prefix = max(prefix, len(path) + need, 1)
    while network.outside[prefix] > level:
        prefix += 1
    while True:
        prefix = min(prefix + -prefix % STRETCH, n)
        value, count = _begin(network, space, path, prefix)
        work += WORK_PER_EDGE * network.ends[prefix]
        bound = np.inf
        for _ in range(MOST_ROUNDS):
            work += balance(space.split, space.free_edges, count, level - 2 * NEAR * abs(level))
            before, work = bound, work + 4 * WORK_PER_EDGE * prefix
            level, above = _level(space, prefix, need, network.outside[prefix])
            bound = value + need * level + above
            if bound <= cutoff or before - bound < STALL * (bound - cutoff) or work > MOST_WORK:
                break
        if bound <= cutoff or level > network.outside[prefix] or prefix == n:
            return bound, level, prefix, work
        prefix += prefix // 2 + 1


@loop_kernel
def round_node(network: Network, space: Workspace, prefix: int, level: float) -> float:
    """After `bound_node`: fill `subset` with the chosen and the most loaded, and value it."""
    rows, states, loads = network.rows, space.states, space.split.loads
    size, value = 0, 0.0
    for stage in range(3):
        for vertex in range(prefix):
            loaded = loads[vertex] > level if stage == 1 else loads[vertex] == level
            wanted = states[vertex] == FREE and loaded if stage else states[vertex] == CHOSEN
            if wanted and size < network.k:
                space.subset[size], states[vertex] = vertex, FAVOURED if stage else CHOSEN
                size += 1
    for vertex in space.subset:
        value += rows.vertex_weights[vertex]
        for edge in range(rows.starts[vertex], rows.starts[vertex + 1]):
            other = rows.neighbours[edge]
            if other > vertex:
                break
            if FAVOURED <= states[other] <= CHOSEN:
                value += rows.weights[edge]
    return value


@loop_kernel
def branching_vertex(network: Network, space: Workspace, prefix: int, level: float) -> int:
    """After `round_node`: the vertex on the level with the heaviest edges there, or -1.

    Choosing it loses its load and dropping it loses its edges, so both children fall. A negative
    edge within the rounded subset counts as well, and so does a part that the subset fails to get.
    """
    rows, states, loads = network.rows, space.states, space.split.loads
    best, best_score, near = -1, 0.0, NEAR * abs(level)
    for vertex in range(prefix):
        on_level = abs(loads[vertex] - level) <= near
        if states[vertex] == FAVOURED or (states[vertex] == FREE and on_level):
            score = 0.0
            for edge in range(rows.starts[vertex], rows.starts[vertex + 1]):
                other, weight = rows.neighbours[edge], rows.weights[edge]
                if other >= prefix:
                    break
                if states[other] > FAVOURED:
                    continue
                if weight < 0:
                    score -= weight * (states[vertex] == states[other] == FAVOURED)
                elif on_level:
                    score += weight * (1 if abs(loads[other] - level) <= near else OFF_LEVEL)
                elif states[other] == FREE:
                    score += weight * OFF_LEVEL**4
            if score > best_score:
                best, best_score = vertex, score
    return best


@loop_kernel
def _begin(network: Network, space: Workspace, path: Integers, prefix: int) -> tuple[float, int]:
    """Add up the prefix's loads, and list its free edges. Returns the value, and their number."""
    rows, split, states = network.rows, space.split, space.states
    for vertex in range(prefix):
        states[vertex], split.loads[vertex] = FREE, rows.vertex_weights[vertex]
    value, count = 0.0, 0
    for step in path:
        vertex = abs(step) - 1
        states[vertex] = CHOSEN if step > 0 else DROPPED
        if step > 0:
            value += split.loads[vertex]
            for edge in range(rows.starts[vertex], rows.starts[vertex + 1]):
                if rows.neighbours[edge] >= prefix:
                    break
                split.loads[rows.neighbours[edge]] += rows.weights[edge]
    for edge in range(network.ends[prefix]):
        tail, head = split.tails[edge], split.heads[edge]
        if states[tail] | states[head] == FREE:
            split.loads[tail] += split.parts[edge]
            split.loads[head] += split.weights[edge] - split.parts[edge]
            space.free_edges[count] = edge
            count += 1
    return value, count


@loop_kernel
def _level(space: Workspace, prefix: int, need: int, least: float) -> tuple[float, float]:
    """The best level of at least `least`, and the sum of what the free loads exceed it by."""
    count, above = 0, 0.0
    for vertex in range(prefix):
        space.scratch[count] = space.split.loads[vertex]
        count += space.states[vertex] == FREE
    level = max(select_largest(space.scratch, count, max(need, 1)), least) if count else 0.0
    for place in range(need):
        above += max(space.scratch[place] - level, 0.0)
    return level, above
