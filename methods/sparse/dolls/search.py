"""The search for one size, among the subsets whose last vertex is a given root.

`optima[r]` bounds any r vertices. A vertex's *gain* is the weight of its edges to the chosen ones,
so r more vertices add at most their r largest gains and `optima[r]`. With the candidates sorted by
gain, child p takes the p-th and forgoes those before it.

Two more rules drop a candidate. With H the heaviest edge and k the size:
- it brings at most its own weight, its gain and H for each other vertex still to be chosen, to a
  subset of k - 1;
- it and the root bring their weights, their edge, H for each of k - 2 others, and H again for each
  of those that is a neighbour of both, to a subset of k - 2.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.heuristics.rows import Rows
from methods.runtime.compiled import loop_kernel, step_kernel

EXHAUSTED, PAUSED, FOUND = range(3)
NEED, ROOT, NODES = range(3)
WORK_PER_CANDIDATE, WORK_PER_NEIGHBOUR = 6, 2


class Dolls(NamedTuple):
    """What all threads share. Each takes every `stride`-th root."""

    rows: Rows
    optima: Floats
    heaviest_edge: float
    stride: int


class Stack(NamedTuple):
    """Row r is the partial subset that needs r more vertices. `row` and `common` rest at 0."""

    candidates: Integers
    gains: Floats
    length: Integers
    place: Integers
    value: Floats
    row: Floats
    common: Integers
    tally: Integers


def empty_stack(n: int, k: int) -> Stack:
    table, counts = (k + 1, n), np.zeros((2, k + 1), np.int64)
    rows = np.empty(table, np.uint32), np.empty(table)
    scratch = np.zeros(n), np.zeros(n, np.int32)
    return Stack(*rows, counts[0], counts[1], np.zeros(k + 1), *scratch, np.zeros(3, np.int64))


def found_subset(stack: Stack, size: int) -> Integers:
    rows = np.arange(1, size + 1)
    return stack.candidates[rows, stack.place[rows] - 1].astype(np.int64)


@loop_kernel
def advance(dolls: Dolls, stack: Stack, size: int, cutoff: float, work: int) -> tuple[int, int]:
    """Go on until a subset above `cutoff` is FOUND or `work` is done. Returns the work too."""
    need, done, outcome = stack.tally[NEED], 0, PAUSED
    while done < work and outcome == PAUSED:
        if need == size:
            if stack.tally[ROOT] >= len(stack.row):
                outcome = EXHAUSTED
            else:
                done += _begin(dolls, stack, size, cutoff)
                stack.tally[ROOT] += dolls.stride
                need -= 1
        elif _hope(stack, need) + dolls.optima[need] <= cutoff:
            need += 1
        else:
            done += _take(dolls, stack, size, need, cutoff)
            if need > 1:
                need -= 1
            elif stack.value[0] > cutoff:
                outcome = FOUND
    stack.tally[NEED] = need
    return outcome, done


@step_kernel
def _hope(stack: Stack, need: int) -> float:
    """The value so far and the largest gains left."""
    place = stack.place[need]
    if place + need > stack.length[need]:
        return -np.inf
    hope = stack.value[need]
    for other in range(place, place + need):
        hope += stack.gains[need, other]
    return hope


@loop_kernel
def _begin(dolls: Dolls, stack: Stack, size: int, cutoff: float) -> int:
    """Choose the next root, and list the earlier vertices that may go with it."""
    starts, neighbours, weights, own = dolls.rows
    root, need, heaviest = stack.tally[ROOT], size - 1, dolls.heaviest_edge
    stack.candidates[size, 0], stack.place[size], stack.value[need] = root, 1, own[root]
    stack.place[need] = stack.length[need] = 0
    last, star = starts[root], 0.0
    while last < starts[root + 1] and neighbours[last] < root:
        star += max(weights[last], 0.0)
        last += 1
    if own[root] + min(star, need * heaviest) + dolls.optima[need] <= cutoff:
        return WORK_PER_CANDIDATE * (last - starts[root] + 4)
    work = root
    for edge in range(starts[root], last):
        middle = neighbours[edge]
        stack.row[middle] = weights[edge]
        work += WORK_PER_NEIGHBOUR * (starts[middle + 1] - starts[middle])
        for onward in range(starts[middle], starts[middle + 1]):
            if neighbours[onward] >= root:
                break
            stack.common[neighbours[onward]] += 1
    room, count = cutoff - own[root] - (need - 1) * heaviest - dolls.optima[need - 1], 0
    for vertex in range(root):
        gain = stack.row[vertex]
        if own[vertex] + gain + heaviest * min(stack.common[vertex], need - 1) > room:
            stack.candidates[need, count], stack.gains[need, count] = vertex, gain
            count += 1
        stack.row[vertex] = stack.common[vertex] = 0
    return work + _arrange(dolls, stack, size, need, count, cutoff)


@loop_kernel
def _take(dolls: Dolls, stack: Stack, size: int, need: int, cutoff: float) -> int:
    """Fill the row below with the next child, and return the work that it took."""
    starts, neighbours, weights, own = dolls.rows
    place, row = stack.place[need], stack.row
    taken, count = stack.candidates[need, place], stack.length[need] - place - 1
    stack.place[need] += 1
    stack.tally[NODES] += 1
    stack.value[need - 1] = stack.value[need] + stack.gains[need, place] + own[taken]
    if need == 1:
        return WORK_PER_CANDIDATE
    for edge in range(starts[taken], starts[taken + 1]):
        row[np.uint32(neighbours[edge])] = weights[edge]
    for other in range(count):
        vertex = stack.candidates[need - 1, other] = stack.candidates[need, place + 1 + other]
        stack.gains[need - 1, other] = stack.gains[need, place + 1 + other] + row[vertex]
    for edge in range(starts[taken], starts[taken + 1]):
        row[np.uint32(neighbours[edge])] = 0
    work = WORK_PER_NEIGHBOUR * (starts[taken + 1] - starts[taken])
    return work + _arrange(dolls, stack, size, need - 1, count, cutoff)


@loop_kernel
def _arrange(dolls: Dolls, stack: Stack, size: int, need: int, count: int, cutoff: float) -> int:
    """Keep the candidates that can be in a subset above `cutoff`, by falling gain."""
    candidates, gains, top = stack.candidates[need], stack.gains[need], stack.gains[0]
    least = cutoff - dolls.optima[size - 1] - (need - 1) * dolls.heaviest_edge
    stack.place[need] = stack.length[need] = 0
    # First only the largest gains, which settle most states.
    for place in range(need):
        top[place] = -np.inf
    for other in range(count):
        if gains[other] + dolls.rows.vertex_weights[candidates[other]] <= least:
            gains[other] = -np.inf
        elif gains[other] > top[need - 1]:
            place = need - 1
            while place and top[place - 1] < gains[other]:
                top[place] = top[place - 1]
                place -= 1
            top[place] = gains[other]
    room, kept, moves = cutoff - stack.value[need] - dolls.optima[need], 0, 0
    for place in range(need - 1):
        room -= top[place]
    for other in range(count if top[need - 1] > room else 0):
        vertex, gain = candidates[other], gains[other]
        if gain > room:
            place = kept
            while place and gains[place - 1] < gain:
                candidates[place], gains[place] = candidates[place - 1], gains[place - 1]
                place -= 1
            candidates[place], gains[place] = vertex, gain
            moves += kept - place
            kept += 1
    stack.length[need] = kept
    return WORK_PER_CANDIDATE * (count + need) + moves
