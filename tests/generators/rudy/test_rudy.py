import csv
import hashlib
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from generators import rudy_graph, rudy_text
from generators.rudy.expression import Expression
from generators.rudy.words import WORDS
from harness.cli import main
from ksubgraph import InputError
from ksubgraph.formats import read_graph
from tests.generators.rudy import literal_rudy as literal

HASHES = Path(__file__).parents[1] / "samples" / "rudy_hashes.tsv"


@pytest.mark.slow
def test_all_hashes_of_the_original():
    lines = (line for line in HASHES.read_text().splitlines() if not line.startswith("#"))
    rows = list(csv.DictReader(lines, delimiter="\t"))
    assert len(rows) == 256
    wrong = [
        row["arguments"]
        for row in rows
        if hashlib.sha256(rudy_text(row["arguments"]).encode()).hexdigest() != row["sha256"]
    ]
    assert wrong == []


def test_complete_outputs_of_the_original(data):
    examples = (data / "rudy" / "examples.txt").read_text().split("$ rudy ")[1:]
    assert len(examples) == 36
    for example in examples:
        expression, _, output = example.partition("\n")
        assert rudy_text(expression) == output.rstrip("\n") + "\n", expression


@st.composite
def operands(draw):
    """An expression and its graph. Small sides give loops and parallel edges."""
    small, kind = st.integers(1, 4), draw(st.sampled_from(["random", "board", "cube", "simplex"]))
    if kind == "random":
        values = draw(st.tuples(st.integers(1, 9), st.integers(0, 100), st.integers(0, 2**31 - 1)))
        word, graph = "-rnd_graph", literal.random_graph(*values)
    elif kind == "simplex":
        values = draw(st.tuples(st.integers(1, 6), st.integers(1, 3), st.integers(1, 3)))
        word, graph = "-bounded_simplex", literal.simplex(*values)
    else:
        name = draw(st.sampled_from(["grid", "toroidal_grid", "leap", "wrapped_leap"]))
        p = [draw(st.integers(1, 10))] if "leap" in name else []
        a, b = draw(small), draw(small if kind == "board" else st.integers(1, 3))
        word, values = f"-{name}" + "_2D" * (kind == "board"), [a, b, *p]
        graph = literal.board(name, [a, b] if kind == "board" else [a] * b, *p)
    return " ".join(map(str, [word, *values])), graph


@pytest.mark.slow
@settings(max_examples=250)
@given(operands())
def test_operands_and_their_predicted_sizes(operand):
    expression, graph = operand
    assert rudy_text(expression) == graph.text()
    (step,) = Expression.parse(expression.split()).steps
    assert WORDS[step.word].size(*step.values)[:3] == (graph.n, *[len(graph.edges())] * 2)


@settings(max_examples=150)
@given(operands(), st.lists(st.sampled_from(["-complement", "-line", "+", "x", ":"]), max_size=3))
def test_predicted_sizes_enclose_the_real_ones(operand, words):
    (step,) = Expression.parse(operand[0].split()).steps
    graph, size = WORDS[step.word].build(*step.values), WORDS[step.word].size(*step.values)
    for word in map(WORDS.get, words):
        if not 0 < graph.n < 100 or len(graph) > 500:
            break
        graph, size = word.build(*[graph] * word.graphs), word.size(*[size] * word.graphs)
        assert size.vertices == graph.n if size.counted else size.vertices <= graph.n
        assert size.fewest_edges <= len(graph) <= size.most_edges
        pairs = {pair for pair in zip(graph.tails, graph.heads, strict=True) if pair[0] != pair[1]}
        assert len(pairs) == len(graph) or not size.simple


@pytest.mark.slow
@settings(max_examples=150)
@given(operands(), operands(), st.sampled_from(["-complement", "-line", "x", ":"]), st.booleans())
def test_operators(first, second, word, reweigh):
    assume(0 < first[1].n < 20 and 0 < second[1].n < 20)
    expression = f"{first[0]} -random -9 9 1"
    graphs = [literal.random_weights(first[1], -9, 9, 1)]
    if WORDS[word].graphs == 2:
        expression += f" {second[0]}"
        graphs.append(second[1])
    functions = {"-complement": literal.complement, "-line": literal.line, "x": literal.product}
    graph = functions.get(word, literal.join)(*graphs)
    expression += f" {word}"
    if reweigh and graph.n:  # shows the order of loops too, which get no line
        expression, graph = f"{expression} -random 0 99 2", literal.random_weights(graph, 0, 99, 2)
    assert rudy_text(expression) == graph.text()
    assert Expression.parse(expression.split()).vertices in (None, graph.n)


@pytest.mark.parametrize("sides", [(2, 2), (2, 3), (1, 4), (3, 2)])
def test_union_copies_the_slip_on_parallel_edges(sides):
    n = sides[0] * sides[1]
    for seed in range(10):
        torus = literal.random_weights(literal.board("toroidal_grid", sides), 1, 99, seed)
        other = literal.random_weights(literal.random_graph(n, 80, seed), 1, 99, seed + 1)
        first = f"-toroidal_grid_2D {sides[0]} {sides[1]} -random 1 99 {seed}"
        second = f"-rnd_graph {n} 80 {seed} -random 1 99 {seed + 1}"
        assert rudy_text(f"{first} {second} +") == literal.union(torus, other).text()
        assert rudy_text(f"{second} {first} +") == literal.union(other, torus).text()
        assert rudy_text(f"{first} {first} +") == literal.union(torus, torus).text()


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("-circuit 1", "1 1 \n"),
        ("-circuit 2", "2 2 \n1 2 1\n1 2 1\n"),
        ("-planar 1 100 0", "1 0 \n"),
        ("-planar 2 99 0", "2 0 \n"),
        ("-planar 2 100 0", "2 1 \n1 2 1\n"),
        ("-bounded_simplex 9 1 2", "0 0 \n"),
        ("-clique 1 -line", "0 0 \n"),
        ("-grid 1 91", "1 0 \n"),
        ("-clique 2 -times 0", "2 1 \n1 2 0\n"),
        ("-spinglass2pm 1 1 100 -5", "1 2 \n1 1 -1\n1 1 -1\n"),
    ],
)
def test_smallest_graphs(expression, text):
    assert rudy_text(expression) == text


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("", "give an expression"),
        ("-rnd_grap 5 50 1", "Did you mean '-rnd_graph'"),
        ("-rnd_graph 5 50", "missing: -rnd_graph takes n density seed"),
        ("-rnd_graph 5 50 -random 0 1 1", "missing: -rnd_graph takes n density seed"),
        ("-clique 5 6", "6 is one argument too many"),
        ("-clique 3.9", "n must be a whole number"),
        ("-clique 0", "n is 0, outside 1.."),
        ("-rnd_graph 5 nan 1", "density must be a number"),
        ("-rnd_graph 5 100.5 1", "outside 0..100"),
        ("-rnd_graph 5 50 -1", "seed is -1"),
        ("-rnd_graph 5 50 2147483648", "seed is 2147483648"),
        ("-grid 1 92", "d is 92"),
        ("-clique 3 -random 2 1 0", "above the highest"),
        ("-clique 3 -random -1 2147483646 0", "range of weights"),
        ("-clique 3" + " -times 2147483647" * 3, "64 bits"),
        ("-complement", "needs a graph"),
        ("-clique 3 x", "needs two graphs"),
        ("-clique 3 -clique 4", "2 graphs are left"),
        ("-clique 3 -clique 4 +", "not 3 and 4"),
        ("-clique 4 -line -clique 4 +", "not 6 and 4"),
        ("-clique 1 -line -plus 1", "without vertices"),
        ("-bounded_simplex 9 1 2 -line", "without vertices"),
        ("-clique 2 " * 11 + "+ " * 10, "at most 10 graphs"),
        ("-spinglass2g 3 3 1 -plus 1", "whole expression"),
        ("-spinglass2pm 3 3 101 1", "percent is 101"),
    ],
)
def test_refusals(expression, cause):
    with pytest.raises(InputError) as refusal:
        rudy_text(expression)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    "expression",
    [
        "-rnd_graph 2000000000 0 1",
        "-rnd_graph 1000000 50 1",
        "-planar 2000000000 50 1",
        "-clique 100000",
        "-grid 2000000000 91",
        "-toroidal_grid 2 23",
        "-leap_2D 3000 3000 5",
        "-wrapped_leap_2D 3000 3000 1",
        "-simplex 2000000000 91",
        "-bounded_simplex 30 60 1",
        "-spinglass3g 1000 1000 1000 1",
        "-circuit 1000000 -complement",
        "-clique 2000 -line",
        "-circuit 1000000 -circuit 1000000 x",
        "-circuit 1000000 -circuit 1000000 :",
        "-circuit 1000000 -circuit 1000000 + -complement",
        "-clique 5000 -clique 5000 + -line",
    ],
)
def test_too_large_is_refused_without_allocating(expression):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="limit"):
            rudy_text(expression)
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


def test_too_large_is_refused_where_only_the_operand_tells():
    with pytest.raises(InputError, match=r"-line: .* limit"):
        rudy_text("-clique 1 -rnd_graph 20000 0 1 : -line")


@pytest.mark.parametrize("expression", ["-rnd_graph 30 40 1 -random -2 2 1", "-spinglass2g 3 4 1"])
def test_graph_is_that_of_the_printed_file(expression, tmp_path):
    (tmp_path / "graph").write_text(rudy_text(expression))
    read, made = read_graph(tmp_path / "graph").graph, rudy_graph(expression)
    assert (made.hash, list(made.labels)) == (read.hash, list(read.labels))


def test_graph_merges_parallel_edges_unless_they_disagree():
    assert list(rudy_graph("-toroidal_grid_2D 1 2").edges()) == [(0, 1, 1)]
    with pytest.raises(InputError, match="vertices 1 and 2 are joined twice"):
        rudy_graph("-circuit 2 -random 1 1000 1")


def test_command_prints_nothing_when_it_refuses(capsys):
    assert main(["rudy", "-clique", "3", "-clique", "3"]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "2 graphs are left" in printed.err


@pytest.mark.slow
def test_command_prints_the_bytes_and_imports_nothing_heavy():
    expression = "-clique 4 -random -5 -1 3 -plus -1 -circuit 3 x"
    command = [sys.executable, "-X", "importtime", "-m", "harness", "rudy", *expression.split()]
    done = subprocess.run(command, capture_output=True, check=True, timeout=120)
    assert done.stdout == rudy_text(expression).encode()
    imported = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert not imported & {"numba", "networkx", "pandas", "scipy"}
