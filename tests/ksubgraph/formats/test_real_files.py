"""Every public file against another reader: networkx, scipy, numpy, or a few plain lines."""

import csv
import shlex

import networkx as nx
import numpy as np
import pytest
import scipy.io

from ksubgraph import InputError
from ksubgraph.formats import read_graph
from tests.ksubgraph.formats.samples import edges_of, unordered

UNSYMMETRIC = ("GraphMat.net", "west0497.mtx")


def lines_of(path, comment):
    return [line.split() for line in path.read_text().splitlines() if not line.startswith(comment)]


def rudy(path):
    n = int(path.read_text().split()[0])
    return n, [(int(i), int(j), w) for i, j, w in np.loadtxt(path, skiprows=1)]


def dimacs(path):
    lines = lines_of(path, "c")
    return int(lines[0][2]), [(int(l[1]), int(l[2]), 1) for l in lines if l[0] == "e"]


def metis(path):
    header, *lines = lines_of(path, "%")
    n, code = int(header[0]), header[2].zfill(2)
    edges = []
    for vertex, line in enumerate(lines[:n], 1):
        numbers = list(map(int, line[int(code[0]) :]))
        pairs = np.reshape(numbers, (-1, 2)) if code[1] == "1" else [(j, 1) for j in numbers]
        edges += [(vertex, j, weight) for j, weight in pairs]
    return n, edges


def matrix_market(path):
    matrix = scipy.io.mmread(path).toarray()
    i, j = np.nonzero((matrix != 0) | (matrix.T != 0))
    return len(matrix), zip(i + 1, j + 1, matrix[i, j], strict=True)


def table(path):
    rows = list(csv.DictReader(path.read_text().splitlines()))
    edges = [(row["Source"], row["Target"], float(row["Weight"])) for row in rows]
    return len({end for edge in edges for end in edge[:2]}), edges


def pajek(path):
    lines = [line for line in path.read_text().splitlines() if line and line[0] != "%"]
    if not path.name.startswith("Graph"):
        return of_networkx(nx.parse_pajek(lines[:-1] if lines[-1] == "*Edges" else lines))
    names = [shlex.split(line)[1] for line in lines[1:13]]
    rows = [list(map(int, line.split())) for line in lines[13:] if line[0] != "*"]
    if path.name == "GraphList.net":
        return 12, [(names[row[0] - 1], names[j - 1], 1) for row in rows for j in row[1:]]
    return 12, [(names[i], names[j], w) for (i, j), w in np.ndenumerate(rows)]


def of_networkx(graph, weight="weight"):
    return len(graph), graph.edges(data=weight, default=1)


READERS = {
    ".clq": dimacs,
    ".graph": metis,
    ".mtx": matrix_market,
    ".csv": table,
    ".net": pajek,
    ".gml": lambda path: of_networkx(nx.read_gml(path), "value"),
    ".graphml": lambda path: of_networkx(nx.read_graphml(path)),
    ".txt": lambda path: of_networkx(nx.read_edgelist(path, nodetype=int)),
}


@pytest.mark.slow
def test_every_format_and_cedric_file(data, tmp_path):
    paths = [path for path in (data / "formats").rglob("*") if path.is_file()]
    paths = [path for path in paths if "mdplib" not in path.parent.name]
    paths += (data / "cedric").glob("*.rud")
    assert len(paths) == 25 + 45
    for path in paths:
        n, listed = READERS.get(path.suffix, rudy)(path)
        largest = {}
        for i, j, weight in listed:
            pair = frozenset((i, j))
            largest[pair] = max(weight, largest.get(pair, weight))
        expected = {pair: weight for pair, weight in largest.items() if len(pair) == 2 and weight}
        rule = "max" if path.name in UNSYMMETRIC else None
        graph = read_graph(path, duplicates=rule).graph
        assert (graph.n, graph.edge_count) == (n, len(expected)), path.name
        assert unordered(edges_of(graph)) == expected, path.name
        (tmp_path / "unnamed").write_bytes(path.read_bytes())
        assert read_graph(tmp_path / "unnamed", duplicates=rule).graph.hash == graph.hash


@pytest.mark.slow
def test_every_mdplib_file(data):
    paths = [*(data / "mdplib").glob("*.txt"), *(data / "formats" / "mdplib_crlf").iterdir()]
    assert len(paths) > 40
    for path in paths:
        with path.open() as stream:
            n, *k = map(int, stream.readline().split())
            rows = np.loadtxt(stream, max_rows=n * (n - 1) // 2)
        rows = rows[rows[:, 2] != 0]
        file = read_graph(path)
        assert (file.format, file.graph.n, file.k) == ("mdplib", n, k[0] if k else None)
        graph = file.graph
        assert np.array_equal(np.column_stack([graph.tails, graph.heads, graph.weights]), rows)


def test_published_figures(data):
    snap = read_graph(data / "formats" / "CA-GrQc.txt").graph
    assert (snap.n, snap.edge_count) == (5242, 14484)
    weighted = read_graph(data / "formats" / "dimacs_node_weighted" / "C125.9.clq").graph
    assert weighted.vertex_weights.tolist() == list(range(2, 127))
    tiny = read_graph(data / "formats" / "tiny_03.graph").graph
    assert tiny.vertex_weights.tolist() == [4, 2, 5, 3, 1, 6, 2]


@pytest.mark.parametrize("name", UNSYMMETRIC)
def test_unsymmetric_files_need_a_rule(data, name):
    with pytest.raises(InputError, match=r"line \d+: the matrix is not symmetric.*--duplicates"):
        read_graph(data / "formats" / name)


@pytest.mark.parametrize(
    "names",
    [
        ("karate.graph", "karate.mtx"),
        ("lesmis.graph", "lesmiserables.gml"),
        ("got-edges.csv", "got-network.graphml"),
    ],
)
def test_copies_in_two_formats_have_one_hash(data, names):
    assert len({read_graph(data / "formats" / name).graph.hash for name in names}) == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "formats/G11",
        "formats/keller4.clq",
        "formats/karate.graph",
        "formats/lesmis.graph",
        "formats/karate.mtx",
        "formats/CA-GrQc.txt",
        "mdplib/SOM-a_1_n25_m2.txt",
        "mdplib/GKD_d_1_n25_coor.txt",
    ],
)
def test_a_download_that_broke_off_is_refused(data, refusal, name):
    content = (data / name).read_bytes()
    for end in [*range(20, 400, 7), *range(400, len(content) - 20, len(content) // 8)]:
        assert refusal(content[:end]).startswith(", line "), end
