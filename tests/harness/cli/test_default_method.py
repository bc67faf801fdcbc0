import json
from pathlib import Path

import numpy as np
import pytest

import ksubgraph as ks

NAMESAKES = """
import ksubgraph as ks

for name in ("auto", "blocks", "tangent"):
    @ks.method(name)
    def mine(instance, context):
        context.report_counters(mine=1)
        context.report_solution(range(instance.k))
"""


@pytest.mark.slow
def test_the_answer_says_which_methods_found_it(harness, graph):
    assert "subset by sdp-lowrank, bound by sdp-lowrank\n" in harness("solve", graph, "--k", 5)[1]
    assert "subset by" not in harness("solve", graph, "--k", 5, "--method", "greedy")[1]
    best = ks.solve(ks.Points(np.random.default_rng(0).random((30, 2))), 4)
    assert (best.method, best.subset_by, best.bound_by) == ("auto", "tangent", "tangent")


@pytest.mark.slow
def test_a_plugin_keeps_our_names_and_the_default_still_reaches_our_methods(harness, caplog):
    Path("mine.py").write_text(NAMESAKES)
    Path("ring.txt").write_text("".join(f"v{i} v{(i + 1) % 40}\n" for i in range(40)))
    np.savetxt("points.csv", np.random.default_rng(0).random((30, 2)), delimiter=",")

    def solve(*arguments):
        return harness("solve", *arguments, "--k", 4, "--plugin", "mine.py", "--json")

    assert json.loads(solve("ring.txt", "--method", "auto")[1])["counters"] == {"mine": 1}
    assert "auto is your own method" in caplog.text
    for name, given in {"blocks": "ring.txt", "tangent": "points.csv --metric euclidean"}.items():
        record = json.loads(solve(*given.split())[1])
        assert (record["status"], record["spec"]) == ("optimal", "ksubgraph.auto")
        assert record["bound_by"] == f"ksubgraph.{name}" and "mine" not in record["counters"]
    assert "only, not auto" in solve("ring.txt", "--method", "auto", "--checkpoint", "c")[2]
