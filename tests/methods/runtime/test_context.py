import json
import math

import numpy as np
import pytest

from ksubgraph import Graph, InputError, Instance
from ksubgraph.core.reductions import reduce_to
from methods import Context, OutOfTime, solve
from methods.runtime.ledger import Event, Ledger

GRAPH = Graph.from_edges(4, [0, 1, 2], [1, 2, 3], [10, -20, 30], labels="abcd")


def test_a_listener_can_rebuild_the_ledger_from_plain_json():
    lines, instance = [], Instance(GRAPH, 2)
    context = Context(
        instance, listener=lambda event: lines.append(json.dumps(event, allow_nan=False))
    )
    context.report_solution(np.array([0, 1]))
    context.report_solution(vertex for vertex in (1, 2))
    context.report_root_bound(np.float32(55))
    context.report_bound(math.inf)
    context.report_counters(nodes=np.int64(4), rate=math.nan, share=np.float32(0.5))
    context.report_bound(math.nan)
    rebuilt = Ledger(instance, None)
    for line in lines:
        rebuilt.add(Event(*json.loads(line)))
    assert len(lines) == 4
    assert rebuilt.result("finished", 1) == context.ledger.result("finished", 1)
    assert rebuilt.counters == {"nodes": 4, "share": 0.5}


def test_a_method_speaks_in_terms_of_the_instance_that_it_was_handed():
    instance = Instance(GRAPH, 3, at_most=True, minimize=True)
    context = Context(instance)
    context.reduction = reduce_to((), instance)
    handed = context.reduction.instance
    assert context.best_value == context.cutoff == -math.inf
    context.report_solution([1, 2, 4])
    assert context.best_value == handed.value([1, 2, 4])
    assert context.best_value + 9.9 < context.cutoff < context.best_value + 10
    assert not context.proved
    context.report_bound(context.cutoff)
    result = context.ledger.result("finished", 0)
    assert context.proved
    assert (result.value, result.bound, result.vertices) == (-20, -20, ["b", "c"])


@pytest.mark.parametrize("subset", [[0.0, 1.0], "ab", np.array([True, True]), [0], [[0], [1]]])
def test_what_is_not_a_subset_is_invalid(subset):
    context = Context(Instance(GRAPH, 2))
    context.report_solution(subset)
    result = context.ledger.result("finished", 0)
    assert (result.status, result.value) == ("invalid", None)


def test_the_clock():
    endless, over = Context(Instance(GRAPH, 2)), Context(Instance(GRAPH, 2), 1e-12)
    endless.check_time()
    assert (endless.remaining, endless.out_of_time()) == (math.inf, False)
    assert (over.remaining, over.out_of_time()) == (0, True)
    with pytest.raises(OutOfTime):
        over.check_time()


@pytest.mark.parametrize(
    "settings",
    [
        {"time_limit": 0},
        {"time_limit": math.nan},
        {"time_limit": "10"},
        {"seed": 2**31},
        {"threads": 0},
    ],
)
def test_solve_refuses_bad_settings(settings):
    with pytest.raises(InputError, match=", not "):
        solve(Instance(GRAPH, 2), "greedy", **settings)
