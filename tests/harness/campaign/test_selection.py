"""Grids, seeds, solver files, default methods, and a user's method with one of our newer names."""

import json
import sys

import numpy as np
import pytest

import ksubgraph as ks
from harness.results.reading import read_records
from methods.runtime.protocol import is_built_in
from methods.runtime.registry import as_built_in, find_method
from tests.harness.support import make_runs, selection_of

SOLVER = """
[solvers.first]
command = ["{python}", "first.py", "{instance}", "{k}"]
solution = 'subset (.*)'
"""
NAMESAKE = """
import ksubgraph as ks

@ks.method("tangent")
def tangent(instance, context):
    context.report_counters(mine=1)
    context.report_solution(range(instance.k))
"""


def specs(selection):
    return sorted(spec.canonical for spec, _ in selection.plan.limits)


@pytest.fixture
def distances(tmp_path):
    points = np.random.default_rng(1).random((12, 2))
    np.savetxt(path := tmp_path / "d.txt", np.linalg.norm(points[:, None] - points, axis=2))
    return path


def test_a_grid_is_the_same_quoted_or_expanded(harness, graph):
    plan = ["run", "--instances", graph, "--k", 4, "--dry-run", "--seeds", "7..9", "--methods"]
    quoted = harness(*plan, "greedy,mip1:solver={cbc,scip}")
    assert quoted == harness(*plan, "greedy,mip1:solver=cbc", "greedy,mip1:solver=scip")
    assert "1 instance x 3 methods x 3 seeds" in quoted[1]
    assert "only `run`" in harness("solve", graph, "--k", 4, "--method", "mip1:solver={a,b}")[2]


def test_a_suite_has_grids_and_seeds(tmp_path):
    (suite := tmp_path / "s.toml").write_text("""
        methods = ["greedy,mip1:solver={cbc,scip}"]
        seeds = "101..102"
        method_limits = { "mip1:solver={cbc,scip}" = 3 }
        instances = [{ recipe = "rudy -rnd_graph 9 50 1", k = 3 }]
    """)
    plan = selection_of(None, "", suite=str(suite)).plan
    limits = {spec.canonical: limit for spec, limit in plan.limits}
    assert limits == {"greedy": 60, "mip1:solver=cbc": 3, "mip1:solver=scip": 3}
    assert {run.seed for run in plan.runs} == {101, 102}
    assert selection_of(None, "", suite=str(suite), seeds=1).plan.seeds == range(1)


@pytest.mark.slow
def test_a_solvers_file_needs_no_suite_and_runs_in_its_own_folder(harness, graph, tmp_path):
    (home := tmp_path / "home").mkdir()
    (home / "first.py").write_text("import sys; print('subset', *range(1, int(sys.argv[2]) + 1))")
    (file := home / "s.toml").write_text(SOLVER)
    runs = ks.run(
        instances=graph, k=3, methods="first", solvers=file, seeds=range(5, 7), report=False, jobs=1
    )
    assert (list(runs.seed), list(runs.vertices)) == ([5, 6], [[1, 2, 3]] * 2)
    assert "first" in specs(selection_of(graph, "", plugins=[], solvers=[file]))

    (other := tmp_path / "other.toml").write_text(SOLVER)
    solve = ["solve", graph, "--k", 3, "--solvers", file, "--solvers"]
    assert "another file declares" in harness(*solve, other)[2]
    other.write_text(SOLVER.replace("solvers.", ""))
    assert "[solvers.NAME]" in harness(*solve, other)[2]


@pytest.mark.slow
def test_a_folder_resumes_with_the_defaults_that_it_had(distances, graph, tmp_path):
    def defaults(instances):
        return specs(selection_of(instances, "", plugins=[], out=tmp_path / "out"))

    fresh, elsewhere = defaults(distances), defaults(graph)
    assert "sdp-lowrank" not in fresh
    named = ["run", "--methods=greedy"]
    make_runs(tmp_path / "out", selection_of(distances, "fine,greedy"), command=named)
    assert defaults(distances) == fresh

    # As release 0.1.0 left it, when it was interrupted after its first run.
    older = read_records(tmp_path / "out")[0].fields()
    older |= {"spec": "sdp-lowrank", "definition": None, "command": ["run", "--k", "4"]}
    (tmp_path / "out" / "runs.jsonl").write_text(json.dumps(older) + "\n")
    assert defaults(distances) == ["greedy", "sdp-lowrank", "tabu"]
    assert defaults(graph) == elsewhere


@pytest.mark.slow
def test_a_plugin_keeps_a_name_that_we_took_later(graph, distances, tmp_path, caplog):
    (plugin := tmp_path / "mine.py").write_text(NAMESAKE)
    [record] = make_runs(tmp_path / "out", selection_of(graph, "tangent", plugins=[plugin]))
    assert (record.counters, record.log) == ({"mine": 1}, None)
    assert "tangent is your own method" in caplog.text
    ours = find_method(as_built_in("tangent"))
    assert is_built_in(ours) and ours.name == "ksubgraph.tangent"
    assert len(specs(selection_of(distances, "", plugins=[plugin]))) == 4


@pytest.mark.slow
def test_so_does_a_script(graph, tmp_path):
    @ks.method("blocks")
    def blocks(instance, context):
        context.report_counters(mine=sys.version_info.major)

    [record] = make_runs(tmp_path / "out", selection_of(graph, "blocks"))
    assert record.counters == {"mine": 3}
    with pytest.raises(ks.InputError, match="already a method"):
        ks.method("tabu")(blocks)
