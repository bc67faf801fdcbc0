import gzip

import pandas as pd
import pytest
import scipy.io
from hypothesis import assume, given
from hypothesis import strategies as st

from ksubgraph import Graph, InputError
from ksubgraph.formats import read_graph, write_graph
from ksubgraph.formats.building.labels import whole_numbers
from ksubgraph.formats.catalogue import FORMATS
from tests.instances import random_graph, small_instances
from tests.ksubgraph.formats.samples import edges_of, unordered

WRITABLE = [name for name, entry in FORMATS.items() if entry.writable]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@pytest.mark.slow
@pytest.mark.parametrize("format", WRITABLE)
@given(instance=small_instances(), suffix=st.sampled_from(["", "own", ".gz"]))
def test_round_trip(folder, format, instance, suffix):
    graph = instance.graph
    path = folder / ("g" + suffix.replace("own", FORMATS[format].extensions[0]))
    if graph.has_vertex_weights and format != "dimacs":
        with pytest.raises(InputError, match="cannot hold the vertex weights"):
            write_graph(graph, path, format)
        graph = Graph.from_edges(graph.n, graph.tails, graph.heads, graph.weights)
    write_graph(graph, path, format, k=instance.k)
    # The MDPLIB file of a single vertex is a header alone, which could be anything.
    file = read_graph(path, format=format if graph.n == 1 else None)
    assert (file.format, file.graph.hash, file.notes) == (format, graph.hash, [])
    assert file.k == (instance.k if format == "mdplib" else None)


@pytest.mark.slow
@given(
    labels=st.lists(
        st.text("ab,;\"'#% \t|=é0", min_size=1, max_size=4).filter(lambda s: s == s.strip())
        | st.sampled_from(["source", "target", "NA", "007", "1e3", "*Vertices 1", "graph ["]),
        min_size=1,
        max_size=6,
        unique=True,
    ),
    seed=st.integers(0, 99),
)
def test_csv_keeps_labels(folder, labels, seed):
    assume(whole_numbers(labels) in (None, labels))
    plain = random_graph(len(labels), weights="real", seed=seed)
    graph = Graph.from_edges(plain.n, plain.tails, plain.heads, plain.weights, labels=labels)
    write_graph(graph, folder / "labels.csv", "csv")
    back = read_graph(folder / "labels.csv").graph
    assert sorted(map(str, back.labels)) == sorted(labels)
    named = {tuple(map(str, pair)): weight for pair, weight in edges_of(back).items()}
    assert unordered(named) == unordered(edges_of(graph))


def test_other_programs_read_what_is_written(tmp_path):
    graph = random_graph(9, 90, "wide")
    write_graph(graph, tmp_path / "g.mtx", "mtx")
    assert (scipy.io.mmread(tmp_path / "g.mtx").toarray() == graph.matrix()).all()
    write_graph(graph, tmp_path / "g.csv", "csv")
    frame = pd.read_csv(tmp_path / "g.csv", converters={"weight": float})
    assert list(frame.itertuples(index=False)) == list(graph.edges())


def test_rudy_is_written_as_rudy_prints_it_and_packed_reproducibly(tmp_path):
    graph = Graph.from_edges(3, [0, 1], [2, 2], [-4, 0.1], labels=range(1, 4))
    assert write_graph(graph, tmp_path / "a.gz", "rudy") == []
    write_graph(graph, tmp_path / "b.gz", "rudy")
    assert gzip.decompress((tmp_path / "a.gz").read_bytes()) == b"3 2 \n1 3 -4\n2 3 0.1\n"
    assert (tmp_path / "a.gz").read_bytes() == (tmp_path / "b.gz").read_bytes()


def test_what_a_format_does_not_hold_is_noted(tmp_path):
    assert write_graph(Graph.from_edges(2, [0], [1], labels="ab"), tmp_path / "g", "mtx", k=1) == [
        "mtx holds no labels: the vertices count from 1, in order",
        "mtx does not hold k",
    ]


@pytest.mark.parametrize(
    ("graph", "format", "message"),
    [
        (Graph.from_edges(2, [0], [1], labels=[1, "1"]), "csv", "cannot tell apart"),
        (Graph.from_edges(2, [0], [1], labels=["a ", "b"]), "csv", "cannot hold the label"),
        (Graph.from_edges(20_000, [0], [1]), "mdplib", "more than the limit"),
        (Graph.from_edges(2, [0], [1]), "gml", "read but not written"),
    ],
)
def test_a_refusal_leaves_the_old_file(tmp_path, graph, format, message):
    (tmp_path / "g").write_text("old")
    with pytest.raises(InputError, match=message):
        write_graph(graph, tmp_path / "g", format)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_k_is_written_as_a_whole_number_or_refused(tmp_path):
    write_graph(random_graph(5), tmp_path / "g", "mdplib", k=5 * 0.4)
    with pytest.raises(InputError, match=r"whole number, not 2\.5"):
        write_graph(random_graph(5), tmp_path / "g", "mdplib", k=2.5)
    assert read_graph(tmp_path / "g").k == 2


def test_a_bad_path_is_named(tmp_path):
    for path in (tmp_path, tmp_path / "absent" / "g"):
        with pytest.raises(InputError, match="cannot be written"):
            write_graph(random_graph(3), path, "rudy")
