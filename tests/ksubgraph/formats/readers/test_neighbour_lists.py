"""SIF and adjacency lists."""

import pytest

from tests.ksubgraph.formats.samples import edges_of

HEADER = "#make.py\n# GMT Thu Jan  1 00:00:00 1970\n# \n"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.sif", "a pp b c\nd\n"),
        ("g.sif", "a\tbinds to\tb\na\t-1\tc\nb\tpd\ta\nd\t\t\n"),
        ("g.sif", "source\ttype\ttarget\tpaper\na\tpp\tb\t12\na\tpp\tc\t13\nd\n"),
        ("g.adjlist", "# mine\na b c  # two\n#todo more\nd\n"),
        ("g.adjlist", "a, b, c\nd\n"),
        ("g.adjlist", "a: b, c\nb: a\nd:\n"),
        ("g.txt", HEADER + "a;b;c\nb\nc\nd\n"),
    ],
)
def test_one_graph_in_many_forms(read, name, text):
    graph = read(text, name).graph
    assert (graph.labels, edges_of(graph)) == (list("abcd"), {("a", "b"): 1, ("a", "c"): 1})


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("#a b,c\nb,c\n", ["#a", "b,c"]),
        ("(0, 0) (0, 1)\n(0, 1)\n", ["(0, 0)", "(0, 1)"]),
        ("New York,Rome\nRome\n", ["Rome", "New York"]),
    ],
)
def test_the_separator_is_the_one_that_gives_each_node_a_line(read, text, labels):
    graph = read(HEADER + text).graph
    assert (sorted(graph.labels), graph.edge_count) == (sorted(labels), 1)


def test_an_interaction_is_a_weight_only_when_named(read):
    assert read("a 0.5 b\n", "g.sif").graph.weights.tolist() == [1]
    assert read("a 0.5 b\n", "g.sif", weight="interaction").graph.weights.tolist() == [0.5]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.sif", "a pp b\nb c\n", "line 2: expected 'node interaction node'"),
        ("g.sif", "a\tpp\tb\nb pp c\n", "line 2: 'b pp c' has no tabs"),
        ("g", HEADER + "New York Rome\nRome\n", "line 4: 'York' does not start exactly one line"),
        ("g", HEADER + "a 2\nb {}\n", "expected a neighbour of 'a'"),
    ],
)
def test_refusals(refusal, name, text, message):
    assert message in refusal(text, name)
