import math

import pytest

from ksubgraph import Graph, Instance
from methods.runtime.ledger import Event, Ledger

# The pairs 01, 12 and 23 are worth 10, 20 and 30.
GRAPH = Graph.from_edges(4, [0, 1, 2], [1, 2, 3], [10, 20, 30], labels="abcd")
BEST = ("solution", 1, [3, 2])


def ledger_of(*events, minimize=False, graph=GRAPH):
    ledger = Ledger(Instance(graph, 2, minimize=minimize), time_limit=10)
    for event in events:
        ledger.add(Event(*event))
    return ledger


@pytest.mark.parametrize(
    ("events", "ending", "seconds", "status"),
    [
        ([BEST, ("bound", 2, 30)], "finished", 2, "optimal"),
        ([BEST, ("bound", 2, 39.9)], "finished", 2, "optimal"),
        ([BEST, ("bound", 2, 39.999999)], "finished", 2, "finished"),
        ([BEST, ("root_bound", 2, 31)], "finished", 2, "optimal"),
        ([BEST, ("bound", 9, 30)], "time_limit", 12, "optimal"),
        ([BEST, ("bound", 10.1, 30)], "finished", 10.1, "time_limit"),
        ([("bound", 1, 30), ("solution", 11, [2, 3])], "finished", 11, "time_limit"),
        ([BEST], "finished", 2, "finished"),
        ([BEST], "finished", 10, "time_limit"),
        ([BEST], "time_limit", 9, "time_limit"),
        ([("bound", 2, 30)], "finished", 2, "finished"),
        ([BEST, ("bound", 2, 30)], "error", 2, "error"),
        ([BEST], "memory_limit", 2, "memory_limit"),
        ([], "unsupported", 0, "unsupported"),
        ([BEST, ("bound", 2, 29)], "finished", 2, "invalid"),
        ([("bound", 0, 20), ("solution", 0, [1, 2]), BEST], "finished", 2, "invalid"),
        ([BEST, ("bound", 2, math.nan)], "error", 2, "invalid"),
        ([BEST, ("bound", 2, -math.inf)], "finished", 2, "invalid"),
        ([BEST, ("bound", 2, math.inf)], "finished", 2, "finished"),
        ([("solution", 1, [2, 2]), BEST], "finished", 2, "invalid"),
    ],
)
def test_status(events, ending, seconds, status):
    assert ledger_of(*events).result(ending, seconds).status == status


def test_only_the_best_is_kept():
    ledger = ledger_of(("solution", 0, [0, 1]), ("root_bound", 0.5, 65.5), BEST, ("bound", 2, 45))
    assert not ledger.add(Event("solution", 3, [1, 2]))
    assert not ledger.add(Event("bound", 4, 49))
    result = ledger.result("finished", 5)
    assert (result.value, result.vertices) == (30, ["c", "d"])
    assert (result.bound, result.root_bound, result.gap) == (40, 65.5, pytest.approx(1 / 3))
    assert result.trace == [(0, 10, None), (0.5, 10, 60), (1, 30, 60), (2, 30, 40)]


def test_minimising_turns_everything_round():
    ledger = ledger_of(BEST, ("bound", 2, -25), ("solution", 3, [0, 3]), minimize=True)
    assert (ledger.value, ledger.bound, ledger.proved_at) == (0, -20, None)
    ledger.add(Event("bound", 4, -9))
    assert ledger.result("finished", 4).status == "optimal"


def test_a_bound_below_the_value_by_rounding_error_is_lifted():
    real = Graph.from_edges(2, [0], [1], [0.3])
    result = ledger_of(("solution", 1, [0, 1]), ("bound", 2, 0.3 - 1e-9), graph=real).result(
        "finished", 2
    )
    assert (result.status, result.bound, result.gap) == ("optimal", 0.3, 0)


def test_nodes_stand_apart_from_the_other_counters():
    ledger = ledger_of(("counters", 1, {"nodes": 3, "cuts": 1}), ("counters", 2, {"nodes": 9}))
    result = ledger.result("finished", 2)
    assert (result.nodes, result.counters) == (9, {"cuts": 1})


def test_a_stream_of_bounds_is_thinned_but_never_made_to_look_earlier():
    bounds = [("bound", 1 + step / 1000, 1e4 - step) for step in range(5000)]
    real = Graph.from_edges(2, [0], [1], [0.5])
    trace = ledger_of(*bounds, ("solution", 6, [0, 1]), ("bound", 6, 0.5), graph=real).trace
    assert len(trace) < 200
    assert {("bound", seconds, bound) for seconds, _, bound in trace[:-2]} <= set(bounds)
    assert trace[-2:] == [(6, 0.5, 5001), (6, 0.5, 0.5)]


def test_a_gap_that_overflows_is_none():
    tiny = Graph.from_edges(2, [0], [1], [1e-6])
    ledger = ledger_of(("solution", 1, [0, 1]), ("bound", 2, 1e308), graph=tiny)
    result = ledger.result("finished", 2)
    assert (result.bound, result.gap) == (1e308, None)
