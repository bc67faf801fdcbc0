import pytest

from harness.execution.extensions import load_extensions
from methods.runtime.registry import find_method
from tests.harness.support import lines_in, make_runs, selection_of

PLUGIN = """
from methods import method

@method("mine")
def mine(instance, context):
    context.report_solution(range({0}, {0} + instance.k))
"""
TABLE = {"command": ["{python}", "solver.py", "{instance}", "out.txt"], "solution": "^s (.*)"}


@pytest.mark.slow
def test_a_campaign_keeps_to_the_plugin_that_it_began_with(graph, tmp_path):
    plugin, folder = tmp_path / "mine.py", tmp_path / "out"
    plugin.write_text(PLUGIN.format(0))
    begun = selection_of(graph, "mine", plugins=[plugin])
    plugin.write_text(PLUGIN.format(1))
    assert make_runs(folder, begun)[0].vertices == [1, 2, 3, 4]
    [record] = make_runs(folder, selection_of(graph, "mine", plugins=[plugin]))
    assert record.vertices == [2, 3, 4, 5]


@pytest.mark.parametrize(
    ("table", "edited", "changes"),
    [
        (TABLE, "out.txt", False),
        (TABLE, "solver.py", True),
        (TABLE | {"first_vertex": 0}, "x", True),
    ],
)
def test_a_solver_is_defined_by_its_table_and_its_program(tmp_path, table, edited, changes):
    def definition(table):
        return load_extensions([], {"mine": table}, tmp_path).definitions["mine"]

    (tmp_path / "solver.py").write_text("print('s 1')")
    before = definition(TABLE)
    (tmp_path / edited).write_text("print('s 2')")
    assert (definition(table) != before) == changes


@pytest.mark.slow
def test_a_suites_solver_is_declared_in_the_worker(graph, tmp_path):
    (tmp_path / "solver.py").write_text("print('s 2 4 6')")
    (tmp_path / "mine.toml").write_text(
        'methods = ["mine"]\n[[instances]]\nfiles = ["small.txt"]\nk = 3\n[solvers.mine]\n'
        'command = ["{python}", "-S", "solver.py", "{instance}"]\nsolution = "^s (.*)"\n'
    )
    [record] = make_runs(
        tmp_path / "out", selection_of(None, "", suite=str(tmp_path / "mine.toml"))
    )
    assert (record.vertices, record.family, record.suite) == (
        [2, 4, 6],
        "external",
        "mine",
    )


@pytest.mark.slow
def test_installing_or_changing_biqcrunch_makes_its_runs_and_removing_it_keeps_them(
    graph, tmp_path
):
    program, folder = tmp_path / "biqcrunch", tmp_path / "out"

    def status_and_lines():
        [record] = make_runs(folder, selection_of(graph, f"biqcrunch:path={program}"))
        return record.status, lines_in(folder)

    assert status_and_lines() == status_and_lines() == ("unsupported", 1)
    for lines, subset in ((2, "1 2 3 4"), (3, "2 3 4 5")):
        program.write_text(f"#!/bin/sh\necho 'Solution = {{ {subset} }}' > $3.output\n")
        program.chmod(0o755)
        assert status_and_lines() == status_and_lines() == ("finished", lines)
    program.unlink()
    assert status_and_lines() == ("finished", 3)


def test_a_built_in_method_has_no_definition():
    assert load_extensions([]).including([find_method("greedy")]).definitions == {}
