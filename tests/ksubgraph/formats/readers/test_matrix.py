import numpy as np
import pandas as pd
import pytest

from ksubgraph import Instance
from tests.instances import random_graph
from tests.ksubgraph.formats.samples import edges_of


@pytest.mark.parametrize(
    "text",
    [
        ",x,y,z\nx,0,1.5,2\ny,1.5,0,3\nz,2,3,0\n",
        "Distances\n\ntown;x;y;z\nx;0;1,5;2\ny;1,5;0;3\nz;2;3;0\n;;;\n",
        "x y z\nx 0 1.5 2\ny 1.5 0 3\nz 2 3 0\n",
        "\tx\ty\tz\nx\t-\t1.5\t2\ny\t1.5\t-\t3\nz\t2\t3\t-\n",
        ",x,y,z\nx,,1.5,2\ny,,,3\nz,,,\n",
        ",x,y,z\nx,,,\ny,1.5,,\nz,2,3,\n",
        ",Z,X,Y\nx,2,0,1.5\ny,3,1.5,0\nz,0,2,3\n",
        ",Z,X,Y\nx,2,-,1.5\ny,3,1.5,-\nz,-,2,3\n",
        ",z,x,y\nx,,0,1.5\ny,3,1.5,0\nz,0,2,3\n",
        "x,y,z\n0,1.5,2\n1.5,0,3\n2,3,0\n",
        "x,0,1.5,2\ny,1.5,0,3\nz,2,3,0\n",
        ",x,y,z\nx,1,1.5,2\ny,1.5,1,3\nz,2,3,1\n",
    ],
)
def test_labels_above_at_the_side_or_both(read, text):
    file = read(text, "m.csv")
    assert file.format == "matrix"
    assert edges_of(file.graph) == {("x", "y"): 1.5, ("x", "z"): 2, ("y", "z"): 3}


@pytest.mark.slow
@pytest.mark.parametrize("n", [3, 4, 9, 210])
@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("named", [True, False])
def test_matrices_as_pandas_saves_them(read, n, index, header, named):
    graph = random_graph(n, 80, "signed", seed=n)
    labels = [f"v{i}" for i in range(n)] if named else None
    text = pd.DataFrame(graph.matrix(), labels, labels).to_csv(index=index, header=header)
    assert read(text, "m.csv").graph.hash == graph.hash


def test_numbers_around_the_matrix(read):
    assert edges_of(read(",30,10\n30,0,4\n10,4,0\n").graph) == {(10, 30): 4}
    assert edges_of(read(",5,3\n5,,2\n3,2,\n").graph) == {(1, 2): 5, (1, 3): 3, (2, 3): 2}
    assert read("n/a,5,3\n5,0,2\n3,2,0\n").graph.n == 3


def test_rounding_is_not_asymmetry(read, tmp_path):
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(20, 50)))
    matrix[3, 2] = np.nextafter(matrix[2, 3], 1)
    np.savetxt(tmp_path / "m", matrix)
    file = read((tmp_path / "m").read_text())
    assert file.notes == ["20 diagonal entries dropped"]
    with pytest.warns(UserWarning, match="diagonal"):
        assert Instance.from_matrix(matrix, 3).hash == file.graph.hash


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1 2 3\n1 0 4 5\n2 4 0 6\n", "line 3: the matrix has 4 columns but only 3 rows"),
        ("0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5", "line 4: expected 4 weights, but found 2"),
        (",x,y\nx,0,1\ny,1,0\nz,1,1\n", "line 4: the matrix has 2 columns but more rows"),
        (",x,y,z\nx,0,(1),2\ny,1,0,3\nz,2,3,0\n", "line 2: '(1)' is not a number"),
        (",z,x,y\nx,n/a,0,1\ny,3,1,0\nz,0,2,3\n", "line 2: 'n/a' is not a number"),
        (",w,x,y,z\nw,0,1,1,1\nq,1,0,1,1\ny,1,1,0,1\nz,1,1,1,0\n", "line 3: no column is called"),
        (",w,x,x,z\nw,0,1,1,1\nx,1,0,1,1\nx,1,1,0,1\nz,1,1,1,0\n", "line 4: a second row is"),
        ("0 1 2\n0 0 3\n0 0 0\n", "line 2: the matrix is not symmetric: (2, 1) has weight 0"),
    ],
)
def test_refusals(refusal, text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",x,y,z,Total\nx,0,1,2,3\ny,1,0,3,4\nz,2,3,0,5\n", "No row is called 'Total': remove"),
        (",zone,x,y,z\nx,N,0,1,2\ny,N,1,0,3\nz,S,2,3,0\n", "Column 2 holds text such as 'N': rem"),
        ("x,y,z,name\n0,1,2,x\n1,0,3,y\n2,3,0,z\n", "move them to the first column"),
        ("0,1,2,x\n1,0,3,y\n2,3,0,z\n", "Column 4 holds text such as 'x': if these are labels"),
    ],
)
def test_a_column_too_many_is_named(refusal, text, message):
    assert message in refusal(text)


def test_the_totals_of_a_pivot_table_are_no_vertex(read):
    text = ",x,y,z,All\nx,0,1,2,3\ny,1,0,3,4\nz,2,3,0,5\nAll,3,4,5,12\n"
    file = read(text)
    assert edges_of(file.graph) == {("x", "y"): 1, ("x", "z"): 2, ("y", "z"): 3}
    assert file.notes == ["the row and column 'All' were dropped as totals"]
    file = read(text.replace("5", "9"))
    assert file.graph.n == 4
    assert "'All' is a vertex" in file.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "0\n1 0\n2 4 0\n3 5 6 0\n",
        ",w,x,y,z\nw,0\nx,1,0\ny,2,4,0\nz,3,5,6,0\n",
        "w,x,y,z\n0\n1,0\n2,4,0\n3,5,6,0\n",
    ],
)
def test_a_lower_triangle_with_short_rows(read, refusal, text):
    assert read(text).graph.weights.tolist() == [1, 2, 3, 4, 5, 6]
    assert "line" in refusal(text[:-5], format="matrix")
