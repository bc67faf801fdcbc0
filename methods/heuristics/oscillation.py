"""Critical-event tabu search with strategic oscillation (Alidaee, Glover, Kochenberger and Wang).

A constructive phase adds the best vertex again and again, up to a critical event and `span` adds
beyond it. A destructive phase then drops the worst, back to a critical event and `span` drops
beyond. The event is reaching k vertices; with at most k it is a feasible subset that the next
move would make worse, or that can take no more. The subsets at these events are the critical
solutions: the candidates for the best, and all that the memory holds.

The first moves after each turn weigh a vertex as its gain less a penalty for its place in recent
critical solutions, and a much smaller one for its place in all so far. So they add vertices that
have been left out, and drop those that have been kept.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numba import int64, uint32

from ksubgraph import Instance
from ksubgraph.core.arrays import Flags, Floats, Integers
from ksubgraph.core.errors import Unsupported
from methods.heuristics.pacing import Pacer, report_stride
from methods.heuristics.randomness import draw, generator_of
from methods.heuristics.rows import Rows, rows_of
from methods.runtime.compiled import loop_kernel, step_kernel
from methods.runtime.context import Context, OutOfTime

# Each span gets this many oscillations for each unit of its width, up to NARROW_SPAN; wider spans,
# which mostly diversify, get this many in all.
OSCILLATIONS = 7
NARROW_SPAN = 3
# The number of penalised moves after a turn rises from 1 to this and starts again, a step after
# each 2 x tenure oscillations. More of them carry the search further from where it has been.
MOST_PENALISED = 4
# The penalty for being in every critical solution so far, as a share of that for one recent one.
FREQUENCY_SHARE = 0.01
# Real values drift as moves add up, so a record must be better by this share of its size.
LEAST_GAIN = 1e-12
# A search for the largest worth skips blocks of this size by one vectorised test.
BLOCK = 64
# The cost of a move, which spaces the reports.
WORK_PER_MOVE = 200
WORK_PER_VERTEX = 1
# The recency memory takes a byte for each vertex of each solution in it.
MOST_MEMORY = 2**30

# The tally: the phases ended; this phase's moves, and those beyond its critical event; the chosen
# vertices; the critical events; and the records.
PHASES, STEPS, BEYOND, SIZE, EVENTS, RECORDS = range(6)
# The moves beyond the critical event, while it is yet to come.
NOT_YET = -1
# The values: of the subset as it is, and of the best critical solution.
CURRENT, BEST = range(2)


class Settings(NamedTuple):
    """`spans` has the span of each oscillation in a cycle; `penalty` outweighs any gain."""

    k: int
    at_most: bool
    spans: Integers
    phases: int
    penalty: float


class State(NamedTuple):
    """`recent` is a ring of the last critical solutions.

    `recency` counts those that hold a vertex, and `frequency` does so for all there have been.
    """

    gains: Floats
    worths: Floats
    chosen: Flags
    best: Flags
    recent: Flags
    recency: Integers
    frequency: Integers
    values: Floats
    generator: Integers
    tally: Integers


def span_cycle(limit: int) -> Integers:
    """The span of each oscillation, as it grows from 1 to `limit` and falls back."""
    spans = np.concatenate([np.arange(1, limit + 1), np.arange(limit, 0, -1)])
    return np.repeat(spans, OSCILLATIONS * np.where(spans <= NARROW_SPAN, spans, 1))


def oscillate(instance: Instance, context: Context, cycles: int, span: int, tenure: int) -> None:
    rows, settings, state = prepare(instance, context.seed, cycles, span, tenure)
    if instance.at_most:
        context.report_solution([])
    tally, reported = state.tally, 0
    stride = report_stride(instance, WORK_PER_MOVE + WORK_PER_VERTEX * instance.n)
    try:
        for _ in Pacer(context).strides(partial(advance, rows, settings, state), 2**62, stride):
            if tally[RECORDS] > reported:
                reported = tally[RECORDS]
                context.report_solution(np.flatnonzero(state.best).tolist())
            if tally[PHASES] == settings.phases:
                break
    except OutOfTime:
        if not reported:  # still in the first constructive phase: finish it in one step
            ranking = np.argsort(np.where(state.chosen, -np.inf, -state.gains), kind="stable")
            context.report_solution(ranking[: instance.k].tolist())
        raise
    finally:
        cycles_done = tally[PHASES] // (2 * len(settings.spans))
        context.report_counters(cycles=cycles_done, critical_events=tally[EVENTS])


def prepare(
    instance: Instance, seed: int, cycles: int, span: int, tenure: int
) -> tuple[Rows, Settings, State]:
    """A search about to begin its first constructive phase, from the empty subset."""
    n, rows = instance.n, rows_of(instance.graph)
    if tenure * max(n, 1) > MOST_MEMORY:
        raise Unsupported(f"{tenure:,} solutions of {n:,} vertices are too many to remember")
    spans = span_cycle(min(span, max(n, 1)))
    reach = abs(instance.graph.adjacency).sum(axis=1) + np.abs(rows.vertex_weights)
    phases = min(2 * len(spans) * cycles, 2**62)
    settings = Settings(
        instance.k, bool(instance.at_most), spans, phases, float(reach.max(initial=0))
    )
    state = State(
        gains=rows.vertex_weights.copy(),
        worths=np.empty(n),
        chosen=np.zeros(n, np.bool_),
        best=np.zeros(n, np.bool_),
        recent=np.zeros((tenure, n), np.bool_),
        recency=np.zeros(n, np.int64),
        frequency=np.zeros(n, np.int64),
        values=np.zeros(2),
        generator=generator_of(seed),
        tally=np.array([0, 0, NOT_YET, 0, 0, 0]),
    )
    return rows, settings, state


@loop_kernel
def advance(rows: Rows, settings: Settings, state: State, moves: int) -> None:
    tally = state.tally
    for _ in range(moves):
        if tally[PHASES] == settings.phases:
            return
        adding, oscillation = tally[PHASES] % 2 == 0, tally[PHASES] // 2
        penalised = tally[STEPS] <= oscillation // (2 * len(state.recent)) % MOST_PENALISED
        _weigh(state, adding, settings.penalty if penalised else 0.0)
        vertex = _worthiest(state.worths, draw(state.generator))
        if tally[BEYOND] == NOT_YET and _is_critical(settings, state, vertex, adding, penalised):
            _remember(state)
            tally[BEYOND] = 0
        span = settings.spans[oscillation % len(settings.spans)]
        if vertex < 0 or tally[BEYOND] == span:  # turn round
            tally[PHASES], tally[STEPS], tally[BEYOND] = tally[PHASES] + 1, 0, NOT_YET
        else:
            _flip(rows, state, vertex, adding)
            tally[STEPS] += 1
            tally[BEYOND] += tally[BEYOND] != NOT_YET


@step_kernel
def _weigh(state: State, adding: bool, penalty: float) -> None:
    """What it is worth to add, or to drop, each vertex: -inf for those on the other side."""
    gains, chosen, worths = state.gains, state.chosen, state.worths
    sign = 1.0 if adding else -1.0
    for v in range(len(gains)):
        worths[v] = sign * gains[v] if chosen[v] != adding else -np.inf
    if penalty:
        share = FREQUENCY_SHARE / max(state.tally[EVENTS], 1)
        for v in range(len(gains)):
            worths[v] -= sign * penalty * (state.recency[v] + share * state.frequency[v])


@step_kernel
def _worthiest(worths: Floats, luck: int) -> int:
    """The first vertex of the largest worth after a random place, or -1 if none is left."""
    origin = luck % max(len(worths), 1)
    best, best_worth = -1, -np.inf
    for first, last in ((origin, len(worths)), (int64(0), origin)):
        for start in range(first, last, BLOCK):
            block = worths[start : min(start + BLOCK, last)]
            better = 0
            for place in range(len(block)):
                better += block[place] > best_worth
            for place in range(len(block) if better else 0):
                if block[place] > best_worth:
                    best, best_worth = start + place, block[place]
    return best


@step_kernel
def _is_critical(
    settings: Settings, state: State, vertex: int, adding: bool, penalised: bool
) -> bool:
    """Whether the subset is at its critical event, given the vertex that would move next."""
    size, k = state.tally[SIZE], settings.k
    if not settings.at_most:
        return size == k
    sign = 1 if adding else -1
    worsens = vertex < 0 or (not penalised and sign * state.gains[vertex] < 0)
    return (size == k or worsens) if adding else (size <= k and worsens)


@step_kernel
def _flip(rows: Rows, state: State, vertex: int, adding: bool) -> None:
    sign, gains = 1 if adding else -1, state.gains
    state.chosen[vertex] = adding
    state.tally[SIZE] += sign
    state.values[CURRENT] += sign * gains[vertex]
    for edge in range(rows.starts[vertex], rows.starts[vertex + 1]):
        gains[uint32(rows.neighbours[edge])] += sign * rows.weights[edge]


@step_kernel
def _remember(state: State) -> None:
    """Enter the current subset in both memories, and keep it if it is the best so far."""
    chosen, tally, values = state.chosen, state.tally, state.values
    oldest = state.recent[tally[EVENTS] % len(state.recent)]
    for v in range(len(chosen)):
        state.recency[v] += int64(chosen[v]) - int64(oldest[v])
        state.frequency[v] += chosen[v]
        oldest[v] = chosen[v]
    tally[EVENTS] += 1
    to_beat = values[BEST] + LEAST_GAIN * abs(values[BEST])
    if tally[RECORDS] == 0 or values[CURRENT] > to_beat:
        values[BEST] = values[CURRENT]
        tally[RECORDS] += 1
        for v in range(len(chosen)):
            state.best[v] = chosen[v]
