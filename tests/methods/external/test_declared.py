"""Declared solvers, tried on small real programs."""

import re
import sys
import time

import psutil
import pytest

from ksubgraph import Graph, InputError, Instance
from ksubgraph.formats import read_graph
from ksubgraph.formats.catalogue import FORMATS
from methods import solve
from methods.external import declare_solver, declared
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph
from tests.registry import clean_registry  # noqa: F401

TRIANGLE_AND_EDGE = Graph.from_edges(5, [0, 0, 1, 3], [1, 2, 2, 4], labels="abcde")
INSTANCE = Instance(TRIANGLE_AND_EDGE, 3)
PATTERNS = {"solution": "^solution(.*)", "bound": r"^bound (\S+)"}
# Time for a shell to start on a busy machine.
LIMIT = 0.7


@pytest.fixture
def run(tmp_path):
    """Run a shell script, whose first argument is the instance's file, as a declared solver."""

    def run(script, *arguments, instance=INSTANCE, time_limit=30, **table):
        (tmp_path / "solver").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "solver").chmod(0o755)
        command = ["./solver", "{instance}", *arguments]
        declare_solver("mine", {"command": command, **PATTERNS, **table}, tmp_path)
        return solve(instance, "mine", time_limit=time_limit, seed=7, threads=2)

    return run


def is_gone(pid_file):
    try:
        process = psutil.Process(int(pid_file.read_text()))
        return process.status() == psutil.STATUS_ZOMBIE or not psutil.wait_procs([process], 5)[1]
    except psutil.NoSuchProcess:
        return True


@pytest.mark.slow
def test_writing_its_file_is_off_the_clock(run, monkeypatch):
    def write_slowly(*arguments, write=declared.write_graph, **keywords):
        time.sleep(1.5 * LIMIT)
        write(*arguments, **keywords)

    monkeypatch.setattr(declared, "write_graph", write_slowly)
    result = run("echo solution 1 2 3", time_limit=LIMIT)
    assert (result.status, result.value) == ("finished", 3)


def test_subsets_bounds_and_nodes_are_read(run):
    result = run(
        r"printf 'root 4.5\nsolution 3 4 5\r\nnoise \377\nnodes 12\nsolution 1,2, 3\nbound 3.2'",
        root_bound=r"root (\S+)",
        nodes=r"nodes (\d+)",
    )
    assert (result.status, result.vertices, result.value) == ("optimal", ["a", "b", "c"], 3)
    assert (result.root_bound, result.nodes) == (4.5, 12)
    assert [point[1:] for point in result.trace][:2] == [(None, 4), (1, 4)]


def test_placeholders_are_filled_and_no_shell_reads_them(run, tmp_path):
    arguments = ["{n}/{k}", "--seed={seed}", "{threads}", "{whole_seconds}", "{at_most}{minimize}"]
    script = 'shift; printf "%s\\n" "$@" $OMP_NUM_THREADS > seen; echo solution 1 2 3'
    run(script, *arguments, "{folder}", "{{k}} $HOME; *", time_limit=None)
    assert (tmp_path / "seen").read_text().splitlines() == [
        "5/3", "--seed=7", "2", "1000000000", "00", str(tmp_path), "{k} $HOME; *", "2",
    ]  # fmt: skip


@pytest.mark.parametrize("format", [name for name, entry in FORMATS.items() if entry.writable])
def test_the_instance_arrives_in_the_chosen_format(run, tmp_path, format):
    instance = Instance(random_graph(7, density=100, weights="signed"), 3)
    result = run('cp "$1" copy; echo solution 1 2 3', instance=instance, format=format)
    assert read_graph(tmp_path / "copy", format=format).graph.hash == instance.hash
    assert result.vertices == ([1, 2, 3] if format == "mdplib" else [0, 1, 2])


def test_vertex_weights_are_never_dropped_in_silence(run):
    instance = Instance(random_graph(6, vertex_weights=True), 3)
    result = run("echo solution 1 2 3", instance=instance, handles=["vertex_weights"])
    assert result.status == "unsupported"
    assert "vertex weights" in result.message


def test_other_variants_are_reduced_for_the_program(run):
    instance = Instance(TRIANGLE_AND_EDGE, 3, minimize=True)
    result = run("grep -q -e -1 $1 && echo solution 1 2 4; echo bound -1", instance=instance)
    assert (result.status, result.value) == ("optimal", enumerated_optimum(instance))


def test_a_claim_of_optimality_applies_to_the_last_subset_and_needs_a_clean_exit(run):
    script = "echo solution 3 4 5; echo done; echo solution 1 2 3"
    assert run(script, optimal="^done").bound == 3
    assert run(f"{script}; exit 1", optimal="^done").bound is None


@pytest.mark.slow
def test_buffered_output_is_read_before_the_program_is_killed(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    program = "import time; print('solution 1 2 3'); time.sleep(600)"
    command = [sys.executable, "-S", "-c", program, "{instance}"]
    declare_solver("mine", {"command": command, **PATTERNS}, tmp_path)
    result = solve(INSTANCE, "mine", time_limit=2 * LIMIT)
    assert (result.status, result.value) == ("time_limit", 3)


@pytest.mark.slow
def test_a_program_that_ignores_sigterm_is_killed_with_its_children(run, tmp_path):
    script = "trap '' TERM; echo $$ > parent; sleep 600 & echo $! > child; printf 'bound 1'; wait"
    result = run(script, time_limit=LIMIT)
    assert result.status == "time_limit"
    assert result.bound is None  # the unfinished line may have been the start of `bound 10`
    assert is_gone(tmp_path / "parent")
    assert is_gone(tmp_path / "child")


def test_what_a_program_prints_after_its_own_limit_is_kept_but_is_no_proof(run):
    script = "sleep $2; echo solution 1 2 3; echo bound 3"
    result = run(script, "{time_limit}", time_limit=0.2)
    assert (result.status, result.value, result.bound) == ("time_limit", 3, 3)


@pytest.mark.slow
def test_a_program_that_stops_just_short_of_its_limit_stopped_for_the_limit(run):
    script = "echo solution 1 2 3; sleep 0.91"
    assert run(script, "{time_limit}", time_limit=1).status == "time_limit"
    assert run("echo solution 1 2 3", "{time_limit}").status == "finished"


@pytest.mark.slow
def test_a_flood_does_not_outlast_the_limit(run):
    result = run("echo solution 1 2 3; yes | tr -d '\\n'", time_limit=LIMIT)
    assert (result.status, result.value) == ("time_limit", 3)


@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        (
            "echo no licence >&2; exit 3",
            "error",
            "exited with status 3 after printing 'no licence'",
        ),
        ("kill -KILL $$", "error", "died of signal 9"),
        ("echo Solution 1 2 3", "error", "no line of its output matches the `solution` pattern"),
        ("echo solution a b c; sleep 600", "error", "`solution` pattern captured ' a b c'"),
        ("echo solution 0 1 2", "invalid", "vertex -1"),
        ("echo solution 1 2 3; echo bound nan", "invalid", "nan"),
    ],
)
def test_failures_are_explained(run, script, status, message):
    result = run(script)
    assert result.status == status
    assert message in result.message


def test_other_exit_codes_may_mean_success(run):
    assert run("echo solution 1 2 3; exit 10", exit_codes=[10, 20]).status == "finished"


def test_a_missing_program(tmp_path):
    declare_solver("mine", {"command": ["./absent", "{instance}"], **PATTERNS}, tmp_path)
    assert "./absent cannot be started: No such file" in solve(INSTANCE, "mine").message


@pytest.mark.parametrize(("takes", "weights"), [("integer", "real"), ("0-1", "weighted")])
def test_weights_that_the_program_would_misread_are_declined(run, takes, weights):
    instance = Instance(random_graph(6, weights=weights), 3)
    assert run("exit 1", instance=instance, weights=takes).status == "unsupported"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"command": None}, ": it needs a command"),
        ({"comand": []}, ".comand: unknown key 'comand'. Did you mean 'command'?"),
        ({"command": "solver {instance}"}, ".command: it is a list of arguments"),
        ({"command": []}, ".command: it must start with a program"),
        ({"command": ["solver", 3]}, ".command: expected text in quotes, not 3"),
        ({"command": ["solver"]}, ".command: it must pass the graph's file"),
        ({"command": ["solver", "{instanse}"]}, ".command: unknown placeholder 'instanse'"),
        ({"command": ["solver", "{instance"]}, ".command: '{instance' has a lone brace"),
        ({"command": ["solver", "{instance:d}"]}, ".command: in '{instance:d}'"),
        ({"format": "ruddy"}, ".format: unknown writable format 'ruddy'. Did you mean 'rudy'?"),
        ({"solution": None}, ".solution: a pattern is needed"),
        ({"solution": "("}, ".solution: '(' is not a regular expression"),
        ({"bound": "bound"}, ".bound: 'bound' must have one group in parentheses, not 0"),
        ({"optimal": True}, ".optimal: expected text in quotes, not true"),
        ({"first_vertex": True}, ".first_vertex: expected 0 or 1, not true"),
        ({"kind": "exact", "bound": None}, ".kind: an exact solver shows its proof"),
        ({"kind": "bounding", "bound": None}, ".bound: a bounding solver needs"),
        ({"handles": ["minimise"]}, ".handles: unknown value 'minimise'"),
        ({"handles": ["minimize"]}, ".handles: to handle minimize, the command must pass"),
        ({"exit_codes": []}, ".exit_codes: it needs at least one"),
    ],
)
def test_each_mistake_names_its_key(tmp_path, change, message):
    table = {"command": ["solver", "{instance}"], **PATTERNS, **change}
    table = {key: value for key, value in table.items() if value is not None}
    with pytest.raises(InputError, match=re.escape(f"solvers.mine{message}")):
        declare_solver("mine", table, tmp_path)


def test_a_built_in_name_cannot_be_taken(tmp_path):
    with pytest.raises(InputError, match=r"solvers\.qcr: there is already a method named 'qcr'"):
        declare_solver("qcr", {"command": ["solver", "{instance}"], **PATTERNS}, tmp_path)
