"""Exported files, read back by solvers that know nothing of this project."""

import subprocess

import highspy
import pulp
import pytest

from harness.cli import main
from ksubgraph import Graph, Instance
from methods import solve
from methods.mip.backends.scip import new_model
from methods.mip.export import export_model
from methods.runtime.spec import parse_spec
from methods.testing.enumeration import enumerated_best, enumerated_optimum
from tests.instances import random_graph
from tests.methods.mip.examples import ANY_WEIGHTS, EQUAL_WEIGHTS
from tests.methods.mixes import mixed_instance

GRAPH = "4 5\n1 2 5\n1 3 9\n1 4 -9\n2 4 6\n3 4 6\n"


def read_by_highs(path):
    """The optimum, and the positions from 0 of the x that are 1."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
    chosen = [int(name[1:]) - 1 for name, value in values if name[0] == "x" and value > 0.5]
    return highs.getInfo().objective_function_value, chosen


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mip1", "mip2"])
def test_constraints_are_rows_and_every_vertex_keeps_its_variable(name, tmp_path):
    feasible = [one for one in map(mixed_instance, range(20)) if enumerated_best(one) is not None]
    assert len(feasible) > 5
    for instance in feasible:
        export_model(instance, parse_spec(name), tmp_path / "model.lp")
        value, chosen = read_by_highs(tmp_path / "model.lp")
        assert instance.infeasibility([i for i in chosen if i < instance.n]) is None
        assert value == pytest.approx(enumerated_optimum(instance), abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("name", ANY_WEIGHTS + EQUAL_WEIGHTS)
def test_the_files_optimum_is_the_instances(name, suffix, tmp_path):
    path = tmp_path / f"model{suffix}"
    graph = random_graph(6, 70, "real" if name in ANY_WEIGHTS else "equal", 1, vertex_weights=True)
    for at_most in (False, True):
        for minimize in (False, True):
            instance = Instance(graph, 4, at_most=at_most, minimize=minimize)
            export_model(instance, parse_spec(name), path)
            value, chosen = read_by_highs(path)
            subset = [i for i in chosen if i < instance.n]
            assert instance.infeasibility(subset) is None
            assert [value, instance.value(subset)] == pytest.approx(
                [enumerated_optimum(instance)] * 2, abs=1e-4
            )


@pytest.mark.slow
@pytest.mark.parametrize("name", ANY_WEIGHTS + EQUAL_WEIGHTS)
def test_instances_that_need_no_search(name, tmp_path):
    graph = random_graph(4, 70, "equal", vertex_weights=True)
    instances = [
        Instance(graph, k, at_most=at_most) for k in (0, 1, 4) for at_most in (False, True)
    ]
    for instance in [*instances, Instance(random_graph(3, 0), 2), Instance(random_graph(1), 1)]:
        for path in (tmp_path / "model.lp", tmp_path / "model.mps"):
            export_model(instance, parse_spec(name), path)
            assert read_by_highs(path)[0] == pytest.approx(enumerated_optimum(instance), abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("minimize", [False, True])
def test_scip_and_cbc_read_the_sense_and_the_constant(suffix, minimize, tmp_path):
    instance, path = Instance(random_graph(6, 70, "signed"), 3, minimize=minimize), tmp_path / "m"
    path = path.with_suffix(suffix)
    export_model(instance, parse_spec("mip2p"), path)
    model = new_model()
    model.readProblem(str(path))
    model.optimize()
    flags = ["-max"] if "run it with -max" in path.read_text() else []
    command = [pulp.PULP_CBC_CMD.pulp_cbc_path, path, *flags, "-solve"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    by_cbc = float(log.split("Objective value:")[1].split()[0])
    assert [model.getObjVal(), by_cbc] == pytest.approx([enumerated_optimum(instance)] * 2)


def test_root_writes_the_relaxation(tmp_path):
    instance, path = Instance(random_graph(9, 60, "signed"), 4), tmp_path / "model.lp"
    export_model(instance, parse_spec("mip2:root=true"), path)
    assert read_by_highs(path)[0] == pytest.approx(solve(instance, "mip2:root=true").root_bound)


def test_labels_stay_in_comments(tmp_path):
    labels = ["Zoë", "two\nlines", "x" * 1000]
    instance = Instance(Graph.from_edges(3, [0, 1], [1, 2], [2, 3], labels=labels), 2)
    for path in (tmp_path / "model.lp", tmp_path / "model.mps"):
        export_model(instance, parse_spec("mip1"), path)
        assert 'x2 is vertex "two\\nlines"' in path.read_text()
        assert read_by_highs(path) == (3, [1, 2])


def test_the_command(tmp_path, capsys):
    graph, out = tmp_path / "graph.rud", tmp_path / "model.LP"
    graph.write_text(GRAPH)
    flags = ["--k", "75%", "--minimize", "--method", "mip2", "--out", str(out)]
    assert main(["export", str(graph), *flags]) == 0
    assert "minimise" in capsys.readouterr().out
    assert read_by_highs(out.rename(tmp_path / "model.lp"))[0] == pytest.approx(2)


@pytest.mark.parametrize(
    ("method", "out", "cause"),
    [
        ("miqp", "kept.lp", "no linear model"),
        ("mip4", "kept.lp", "same weight"),
        ("mip1", "model.txt", ".lp or .mps"),
        ("mip1", "absent/model.lp", "cannot write"),
    ],
)
def test_bad_input_is_named_and_nothing_is_lost(method, out, cause, tmp_path, capsys):
    graph, kept = tmp_path / "graph.rud", tmp_path / "kept.lp"
    graph.write_text(GRAPH)
    kept.write_text("earlier")
    flags = ["--k", "2", "--method", method, "--out", str(tmp_path / out)]
    assert main(["export", str(graph), *flags]) == 2
    assert cause in capsys.readouterr().err
    assert kept.read_text() == "earlier"
    assert sorted(tmp_path.iterdir()) == [graph, kept]
