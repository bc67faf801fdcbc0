"""Loops, repeats and directions follow one set of rules in files and in Python."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from ksubgraph import InputError, Instance
from tests.ksubgraph.formats.samples import edges_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ARCS = [(1, 2, 4), (2, 1, 2), (2, 3, 6), (3, 3, 9)]
LINES = "".join(f"{i} {j} {weight}\n" for i, j, weight in ARCS)
MATRIX = [[0, 4, 0], [2, 0, 6], [0, 0, 9]]


def from_arcs(**options):
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(ARCS)
    yield lambda: Instance.from_networkx(graph, 2, **options)
    yield lambda: Instance.from_pandas(pd.DataFrame(ARCS), 2, **options)


def from_matrices(**options):
    for form in (list, np.array, pd.DataFrame, scipy.sparse.csr_array, scipy.sparse.dok_matrix):
        yield lambda form=form: Instance.from_matrix(form(MATRIX), 2, **options)


ARC_FILES = [LINES, "3 4\n" + LINES, "*Vertices 3\n*Arcs\n" + LINES]
MATRIX_FILES = [
    ",a,b,c\na,0,4,0\nb,2,0,6\nc,0,0,9\n",
    "%%MatrixMarket matrix coordinate real general\n3 3 4\n" + LINES,
    "%%MatrixMarket matrix array real general\n3 3\n0\n2\n0\n4\n0\n0\n0\n6\n9\n",
    "*Vertices 3\n*Matrix\n0 4 0\n2 0 6\n0 0 9\n",
]


@pytest.mark.parametrize(
    ("rule", "of_arcs", "of_matrix"),
    [
        ("sum", [6, 6], [6, 6]),
        ("mean", [3, 6], [3, 3]),
        ("min", [2, 6], [2]),
        ("max", [4, 6], [4, 6]),
    ],
)
def test_rules(read, rule, of_arcs, of_matrix):
    for texts, builders, weights in (
        (ARC_FILES, from_arcs, of_arcs),
        (MATRIX_FILES, from_matrices, of_matrix),
    ):
        graphs = [read(text, duplicates=rule).graph for text in texts]
        graphs += [build().graph for build in builders(duplicates=rule)]
        assert [graph.weights.tolist() for graph in graphs] == [weights] * len(graphs)


def test_a_conflict_names_its_place_and_the_option(refusal):
    assert refusal(LINES) == (
        ", line 2: the pair (2, 1) has weight 2 here, but 4 at line 1. "
        "Say how to combine such weights with --duplicates sum, or mean, min or max"
    )
    for text in MATRIX_FILES:
        assert "not symmetric" in refusal(text)
        assert "--duplicates sum" in refusal(text)
    for build in (*from_arcs(), *from_matrices()):
        with pytest.raises(InputError, match=r'(edge|row|entry) .* duplicates="sum"'):
            build()


def test_a_weight_of_zero_and_a_large_integer_conflict_too(refusal):
    assert "line 2: the pair" in refusal("a b 0\nb a 1\n")
    assert "line 2: the pair" in refusal(f"a b {10**15}\nb a {10**15 + 1}\n")


def test_one_weight_counts_once_with_a_note(read):
    file = read("a b 2\nb a 2\nb c 3\nb c 3\nd d 1\n")
    assert edges_of(file.graph) == {("a", "b"): 2, ("b", "c"): 3}
    assert file.graph.n == 4
    assert file.notes == [
        "1 loop dropped",
        "1 pair listed in both directions counted once",
        "1 pair repeated with one weight counted once; --duplicates sum adds repeats up",
    ]


def test_no_rule_doubles_a_format_that_stores_both_directions(read):
    assert read("2 1 1\n2 5\n1 5\n", duplicates="sum").graph.weights.tolist() == [5]
    assert read("2 1 1\n2 5\n1 6\n", duplicates="max").graph.weights.tolist() == [6]


@pytest.mark.parametrize("rule", ["mean", "min", "max"])
def test_a_rule_changes_nothing_where_weights_agree(read, rule):
    text = "a b 2\nb a 2\n" + "b c 0.1\n" * 3
    plain, ruled = read(text), read(text, duplicates=rule)
    assert (ruled.graph.hash, ruled.notes) == (plain.graph.hash, plain.notes)
    notes = read(text + "c d 1\nd c 5\n", duplicates=rule).notes
    assert notes == [f"1 pair with different weights got their {rule}", *plain.notes]


def test_sum_adds_both_directions_and_says_so(read):
    file = read("a b 3\nb a 3\nb c 3\nc b 4\nc d 1\nc d 1\n", duplicates="sum")
    assert edges_of(file.graph) == {("a", "b"): 6, ("b", "c"): 7, ("c", "d"): 2}
    assert file.notes == [
        "1 pair with different weights got their sum",
        "1 pair with one weight in both directions got twice that weight; "
        "--duplicates max counts it once",
        "1 pair repeated with one weight got the sum of the repeats",
    ]
