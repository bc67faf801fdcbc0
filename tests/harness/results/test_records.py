import json
import math
from pathlib import Path

import pytest

from harness.display.agreement import reference_of
from harness.results.frames import load_frame
from harness.results.reading import read_records
from harness.results.records import Record
from tests.harness.support import make_runs, record, selection_of


@pytest.mark.slow
def test_renamed_vertices_accuse_nobody_and_are_solved_again(tmp_path):
    graph, folder = tmp_path / "path.csv", tmp_path / "out"
    graph.write_text("source,target,weight\na,b,5\nb,c,7\n")
    [before] = make_runs(folder, selection_of(graph, "fine", k=["2"]))
    assert load_frame([folder]).recomputed.tolist() == [5]

    graph.write_text("source,target,weight\nx,y,5\ny,z,7\n")
    frame = load_frame([folder])
    assert (frame.subset_fault.tolist(), frame.recomputed.isna().tolist()) == ([""], [True])
    [after] = make_runs(folder, selection_of(graph, "fine", k=["2"]))
    assert after.graph == before.graph
    assert (before.vertices, after.vertices) == (["a", "b"], ["x", "y"])


def test_a_planted_graph_of_ones_own_has_its_reference():
    source = "planted n=30 density=10 size=5 seed=1"
    assert reference_of(record(k=5, source=source)).value == 10


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *(("status", value) for value in ("solved", None, 3, "\udcff")),
        *(("seconds", value) for value in (-1, -0.5, None, math.nan, math.inf, "1", True)),
        *(("k", value) for value in (-1, 10, 2.5)),
        *((field, -1) for field in ("n", "seed", "gap", "nodes", "cpu_seconds", "peak_memory")),
        *((field, 0) for field in ("threads", "time_limit", "at_most", "verified", "graph")),
        *(("trace", value) for value in ([[-1, 2, 3]], [[1, math.nan, 3]], [[1, 2]], 5)),
        ("bound", -math.inf),
        pytest.param("value", 10**400, id="value-huge"),
        ("density", 101),
        ("smallest_weight", 2),
        ("kind", "magic"),
        *(("constraints", one) for one in ({"require": [9]}, {"apart": [[1, 1]]}, {"forbid": "a"})),
        *(("constraints", {"groups": [[1]], "per_group": one}) for one in ([], [2, 1], [[1], 2])),
        ("counters", {"cuts": "many"}),
        ("finished_at", "monday"),
    ],
)
def test_a_record_that_cannot_be_is_refused_by_its_line_and_field(harness, field, value):
    lines = [record().encode(), json.dumps(record(1).fields() | {field: value}), ""]
    Path("runs.jsonl").write_text("\n".join(lines))
    status, _, err = harness("check", ".")
    assert (status, f"line 2 of runs.jsonl has no valid {field!r}" in err) == (2, True)


def test_packing_keeps_the_fields_of_a_later_version(harness):
    Path("runs.jsonl").write_text(json.dumps(record().fields() | {"later": {"a": [1]}}))
    assert harness("pack", ".", "--out", "copy")[0] == 0
    assert read_records("copy")[0].fields()["later"] == {"a": [1]}


def test_a_bound_that_was_rounded_to_a_huge_gcd_is_read_exactly():
    stored = record(granularity=2**52, bound=10**5 * 2**52)
    assert Record.from_fields(json.loads(stored.encode())) == stored
