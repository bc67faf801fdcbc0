from itertools import groupby

import numpy as np
import pytest

from ksubgraph import Graph, Instance
from methods import solve
from methods.heuristics import oscillation
from methods.heuristics.oscillation import EVENTS, PHASES, span_cycle
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph
from tests.methods.heuristics.graphs import sparse_graph


def steps(instance, cycles=1, span=3, tenure=3):
    """The state after each step of a whole search."""
    rows, settings, state = oscillation.prepare(instance, 0, cycles, span, tenure)
    while state.tally[PHASES] < settings.phases:
        oscillation.advance(rows, settings, state, 1)
        yield state


def test_a_span_cycle_rises_from_1_to_its_limit_and_falls_back():
    assert [span for span, _ in groupby(span_cycle(5))] == [1, 2, 3, 4, 5, 4, 3, 2, 1]


@pytest.mark.slow
def test_the_size_swings_by_the_span_on_either_side_of_k():
    sizes = [state.chosen.sum() for state in steps(Instance(random_graph(30, weights="real"), 10))]
    sizes = np.array([size for size, _ in groupby(sizes)])
    assert set(np.abs(np.diff(sizes))) == {1}
    turns = [*sizes[1:-1][np.diff(sizes, 2) != 0], sizes[-1]]
    assert turns == [10 + side * span for span in span_cycle(3) for side in (1, -1)]


@pytest.mark.parametrize("at_most", [False, True])
def test_the_memory_holds_the_critical_solutions_and_the_best_is_one_of_them(at_most):
    instance = Instance(random_graph(30, 100, "signed", vertex_weights=True), 12, at_most=at_most)
    critical = []
    for state in steps(instance, tenure=4):
        if state.tally[EVENTS] > len(critical):
            critical.append(state.recent[len(critical) % 4].copy())
            assert (state.recency == np.sum(critical[-4:], axis=0)).all()
    assert (state.frequency == np.sum(critical, axis=0)).all()
    subsets = [np.flatnonzero(flags).tolist() for flags in critical]
    assert not any(instance.infeasibility(subset) for subset in subsets)
    assert instance.value(np.flatnonzero(state.best)) == max(map(instance.value, subsets))


def test_the_first_move_after_a_turn_goes_against_recent_solutions():
    before, phase, turns = None, 0, 0
    for state in steps(Instance(random_graph(40, weights="signed"), 10)):
        if before is not None:
            chosen, recency = before
            (moved,) = np.flatnonzero(state.chosen != chosen)
            extreme = recency[chosen].max() if chosen[moved] else recency[~chosen].min()
            assert recency[moved] == extreme
            before, turns = None, turns + 1
        if state.tally[PHASES] > phase:
            before, phase = (state.chosen.copy(), state.recency.copy()), state.tally[PHASES]
    assert turns > 100


def test_with_at_most_k_it_turns_where_no_addition_helps():
    instance = Instance(random_graph(16, 100, "signed", seed=1), 16, at_most=True)
    result = solve(instance, "tabu")
    assert result.value == enumerated_optimum(instance)
    assert len(result.vertices) < 16


def test_it_runs_50_cycles_with_two_critical_events_an_oscillation():
    result = solve(Instance(random_graph(40), 20), "tabu")
    assert result.status == "finished"
    assert result.counters == {"cycles": 50, "critical_events": 50 * 2 * len(span_cycle(7))}


def test_a_limit_within_the_first_phase_still_gives_a_subset():
    result = solve(Instance(sparse_graph(100_000, 100_000), 50_000), "tabu", time_limit=0.05)
    assert (result.status, result.counters["critical_events"]) == ("time_limit", 0)
    assert len(result.vertices) == 50_000


def test_absurd_options_cost_no_memory():
    instance = Instance(Graph.from_edges(3, [0], [1]), 2)
    assert solve(instance, f"tabu:span={10**15}:cycles=1").value == 1
    assert solve(instance, f"tabu:cycles={10**18}", time_limit=0.05).status == "time_limit"
    assert solve(instance, f"tabu:tenure={10**15}").status == "unsupported"
