"""The formats whose vertices are numbers: rudy, MDPLIB, CEDRIC, DIMACS, mtx, METIS and Pajek."""

import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from tests.instances import random_graph
from tests.ksubgraph.formats.samples import edges_of

MTX = "%%MatrixMarket matrix "


@pytest.mark.parametrize(
    ("text", "edges", "vertex_weights"),
    [
        ("3 2 \n1 2 -0\n3 1 -4\n", {(1, 3): -4}, [0, 0, 0]),
        ("3\n0 1 5\n0 2 0\n1 2 6\n1.5 2.5\n0 1\n3 3\n", {(0, 1): 5, (1, 2): 6}, [0, 0, 0]),
        ("3\n0 1 5\n0 2 0\n1 2 6\n1 2 3\n0 1 2\n3 3 3\n", {(0, 1): 5, (1, 2): 6}, [0, 0, 0]),
        ("c\np col 3 1\nn 2 7\nc more\n\te\t3 1", {(1, 3): 1}, [1, 7, 1]),
        ("p edge 2 1\ne 1 2\ne 2 1\n", {(1, 2): 1}, [0, 0]),
        ("p sp 2 2\na 1 2 4\na 2 1 4\n", {(1, 2): 4}, [0, 0]),
        (MTX + "coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", {(1, 2): 1}, [0, 0]),
        (
            MTX + "coordinate real general\n3 3 3\n1 2 -.5\n2 1 -.5\n1 3 0\n",
            {(1, 2): -0.5},
            [0] * 3,
        ),
        (MTX + "coordinate integer symmetric\n2 2 1\n2 1 2.5\n", {(1, 2): 2.5}, [0, 0]),
        (MTX + "coordinate real symmetric\n2 2 1\n2 1 1D3\n", {(1, 2): 1000}, [0, 0]),
        (MTX + "coordinate real symmetric\n2 2 1\n2 1 1,5\n", {(1, 2): 1.5}, [0, 0]),
        ("4 1 0\n% note\n\n3\n2\n\n\n", {(2, 3): 1}, [0] * 4),
        ("2 1 11\n4 2 9\n5 1 9\n", {(1, 2): 9}, [4, 5]),
        ("2 1 110 2\n1 4 8 2\n1 5 8 1\n", {(1, 2): 1}, [4, 5]),
        (
            '*Network n\n*Vertices 2\n1 "a b" 0.1 0.2\n2 c\n*Arcs\n1 2 3\n*Edges\n',
            {("a b", "c"): 3},
            [0, 0],
        ),
        (
            "*vertices 3\n*ARCSLIST\n1 2 3\n*edgeslist\n2 3\n",
            {(1, 2): 1, (1, 3): 1, (2, 3): 1},
            [0] * 3,
        ),
        (MTX + "coordinate unsigned-integer symmetric\n2 2 1\n2 1 5\n", {(1, 2): 5}, [0, 0]),
        (MTX + "coordinate real general\n3 3 2\n1 2 5\n1 3 6\n", {(1, 2): 5, (1, 3): 6}, [0] * 3),
        ("*Vertices 3\n*Edgeslist\n-1 -2 3\n", {(1, 2): 1, (1, 3): 1}, [0] * 3),
        ("*Vertices 3\n*Edges\n7: 1 2 4\n2 3 [1-5]\n", {(1, 2): 4, (2, 3): 1}, [0] * 3),
        ("*Vertices 2\n*Matrix\n0 4\n4 0\n", {(1, 2): 4}, [0, 0]),
        ("*Vertices 3 1\n*Matrix\n4 5\n", {(1, 2): 4, (1, 3): 5}, [0] * 3),
        ('*Vertices 3\n*Edges :1 "r"\n1 2 c Red\n2 3 4 w 9\n', {(1, 2): 1, (2, 3): 4}, [0] * 3),
        ("*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", {(1, 2): 1}, [0, 0]),
        ('*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2\n', {(1, 2): 1}, [0, 0]),
    ],
)
def test_quirks(read, text, edges, vertex_weights):
    graph = read(text).graph
    assert edges_of(graph) == edges
    assert graph.vertex_weights.tolist() == vertex_weights


def cedric_text(graph, k, weight):
    lines = (f"{i + 1} {j + 1} {weight} \n" for i, j, _ in graph.edges())
    return f"{graph.n} {k} {graph.edge_count}\n" + "".join(lines)


@pytest.mark.parametrize(
    ("n", "density", "weight"), [(12, 25, ".5"), (40, 25, "0.500000"), (80, 75, "0.5"), (40, 25, 1)]
)
def test_cedrics_header_is_no_edge_and_its_halves_are_whole_edges(read, n, density, weight):
    graph = random_graph(n, density)
    for k in (n // 4, n // 2):
        file = read(cedric_text(graph, k, weight), "kcluster.dat")
        assert (file.format, file.k, file.graph.hash) == ("cedric", k, graph.hash)
        assert len(file.notes) == 1


def test_cedrics_halves_may_have_zeros_among_them_and_either_end_first(read):
    file = read("10 3 6\n2 1 0.5\n3 1 0\n4 2 0.5\n5 4 0.5\n9 4 0.5\n9 5 0.5\n")
    assert (file.k, file.graph.weights.tolist()) == (3, [1] * 5)


@pytest.mark.parametrize("end", [200, 600, 601, 603, 605, -13])
def test_a_cedric_file_that_is_cut_short_is_refused(refusal, end):
    assert "read as cedric" in refusal(cedric_text(random_graph(40, 25), 10, "0.500000")[:end])


@pytest.mark.parametrize(
    "text",
    [
        "3 1 2\n1 2 0.5\n2 3 0.5\n",
        "6 1 5\n1 2 3\n2 3 4\n3 4 2\n4 5 7\n5 6 1\n",
        *("30 1 100\n" + "".join(f"{i} {i + 1} {w}\n" for i in range(1, 30)) for w in (1, 100)),
    ],
)
def test_a_first_edge_from_the_last_vertex_is_still_an_edge(read, text):
    file = read(text)
    assert (file.format, file.graph.edge_count) == ("edgelist", text.count("\n"))


def test_mdplib_may_count_from_one_if_it_is_named(read):
    file = read("3 2\n1 2 1\n1 3 2\n2 3 3\n", format="mdplib")
    assert (list(file.graph.labels), file.k) == ([1, 2, 3], 2)


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
def test_matrix_market_as_scipy_writes_it(read, form, symmetry):
    graph, stream = random_graph(7, weights="real"), io.BytesIO()
    scipy.io.mmwrite(stream, form(graph.matrix()), symmetry=symmetry)
    assert read(stream.getvalue()).graph.hash == graph.hash


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "3 2\n1 2 1\n1 3 1\n2 3 1\n",
            "line 4: the header announces 2 edges, but the file lists 3",
        ),
        ("4 3\n1 2 1\n1 3 1\n", "line 3: the header announces 3 edges, but the file ends after 2"),
        ("4 2\n0 1 1\n0 2 1\n", "line 3: the header announces 6 pairs, but the file ends after 2"),
        ("3 2\n1 2 1\n1 4 1\n", "line 3: vertex 4 is not one of 1..3"),
        ("3 2\n1 2 1\n1 2.5 1\n", "line 3: vertex 2.5 is not one of 1..3"),
        ("3 4\n0 1 1\n1 2 1\n2 3 1\n1 3 1\n", "line 2: vertex 0 is not one of 1..3"),
        ("3 2\n0 1 1\n0 1 1\n1 2 1\n", "line 3: the pair (0, 2) is missing"),
        ("3\n0 1 5\n0 2 0\n1 2 6\n1.5 2.5\n", "line 5: the header announces 3 points"),
        ("p edge 3 2\ne 1 2\n", "line 2: the header announces 2 edges"),
        ("p edge 3 2\ne 1 2 5\ne 2 3\n", "line 3: expected 'e i j weight"),
        ("p edge 3 1\n1 2\n", "line 2: expected 'e i j'"),
        ("p edge 3 1\nn 1 2\nn 1 3\ne 1 2\n", "line 2: vertex 1 gets another weight"),
        ("p edge 3 1\nn 1 nan\ne 1 2\n", "line 2: the weight NaN"),
        ("e 1 2\ne 2 3\ne 3 4\n", "line 1: expected the header 'p edge"),
        ("p cnf 2 1\n1 2 0\n", "line 1: this is a 'cnf' problem"),
        (MTX + "coordinate complex general\n1 1 0\n", "line 1: expected real or integer"),
        (MTX + "coordinate real general\n2 3 0\n", "line 2: the matrix has 2 rows and 3 columns"),
        (MTX + "coordinate pattern symmetric\n2 2 1\n2 1 7\n", "line 3: expected 'i j'"),
        (MTX + "coordinate real skew-symmetric\n2 2 1\n2 1 7\n", "line 3: the matrix is not symm"),
        ("4 3\n2 3 4\n1\n1\n2\n", "line 2: vertex 1 lists 4, but vertex 4 does not list 1"),
        ("4 2\n2 3 4\n1\n1\n1\n", "line 1: the header announces 2 edges, but the file lists 3"),
        ('*Vertices 2\n1 "a"\n2 "b"\n', "line 3: no *Edges or *Arcs follow"),
        ("*Vertices 3\n*Edges\n1 2 5\n2 3", "line 4: expected 'i j weight'"),
        ("*Vertices 2\n*Matrix\n0 1\n", "line 3: the header announces 4 matrix entries"),
        ("*Vertices 2\n*Edges\n*Vertices 2\n*Edges\n", "line 3: a second network"),
    ],
)
def test_refusals(refusal, text, message):
    assert message in refusal(text)


def test_rudys_unlisted_loops_are_named_as_a_cause_with_a_way_on(read, refusal):
    ring = "1 4 1\n1 2 1\n2 3 1\n3 4 1\n"  # rudy -toroidal_grid_2D 1 4
    assert "if the graph has 4 loops, change the header to '4 4'" in refusal("4 8 \n" + ring)
    assert read("4 4\n" + ring).graph.edge_count == 4
    assert "loop" not in refusal("4 8 \n" + ring.rstrip())


def test_matrix_market_without_its_banner(read, refusal):
    assert edges_of(read("% a network\n4 4 2\n2 1\n3 1\n", "g.mtx").graph) == {(1, 2): 1, (1, 3): 1}
    assert "announces 3 entries" in refusal("4 4 3\n2 1 5\n3 1 5\n", "g.mtx")
    assert "%%MatrixMarket" in refusal("1 2 3\n2 3 4\n", "g.mtx")


def test_dimacs_lines_that_may_be_meant_as_weights_get_a_note(read):
    assert "'v' lines were skipped" in read("p edge 2 1\nv 1 5\nv 2 6\ne 1 2\n").notes[0]
