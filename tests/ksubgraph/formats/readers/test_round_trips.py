"""Seeded graphs with awkward names and attributes, as networkx and scipy themselves write them."""

import random
from functools import partial

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from ksubgraph.formats import read_graph
from tests.ksubgraph.formats.samples import edges_of, unordered

WORDS = [
    "Ann", "é", "東京", "NA", "nan", "007", "7", "7.0", "1e3", "-1", "a&b", "&amp;", "<x>", "it's",
    "#tag", "50%", "a,b", "a;b", "[", "]", "back\\slash", "*Edges", "source", "weight", "None",
]  # fmt: skip
PHRASES = [*WORDS, "New York", 'a "big" one', "graph [", "p edge 1 1", "x # y", "*Vertices 1"]
KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
SEEDS = range(12)


def random_graph(seed, names, weighted):
    chance = random.Random(seed)
    nodes = chance.sample(names, chance.randrange(3, len(names)))
    graph = KINDS[seed % len(KINDS)]()
    graph.add_nodes_from(nodes)
    for i, j in nx.gnm_random_graph(len(nodes), len(nodes), seed).edges:
        weight = chance.choice([chance.randrange(1, 9), -2.5, 1e-7, 3e20, chance.random()])
        graph.add_edge(nodes[i], nodes[j], **{"weight": weight} if weighted else {})
    return graph


def assert_reads_as(path, graph):
    read = read_graph(path).graph
    assert sorted(map(str, read.labels)) == sorted(graph)
    named = {tuple(map(str, pair)): weight for pair, weight in edges_of(read).items()}
    assert unordered(named) == unordered(
        {(i, j): weight for i, j, weight in graph.edges(data="weight", default=1)}
    )
    return read


@pytest.mark.slow
@pytest.mark.parametrize(
    "write",
    [
        nx.write_graphml,
        partial(nx.write_graphml_xml, prettyprint=False, named_key_ids=True),
        partial(nx.write_graphml_xml, encoding="utf-16"),
        nx.write_gexf,
        partial(nx.write_gexf, version="1.1draft", prettyprint=False),
        nx.write_gml,
    ],
)
@pytest.mark.parametrize("weighted", [True, False])
def test_formats_with_attributes(tmp_path, write, weighted):
    for seed in SEEDS:
        graph = random_graph(seed, PHRASES, weighted)
        for number, (*_, data) in enumerate(graph.edges(data=True)):
            # GML writes truth values as 0 and 1, and a mix of those is asked about.
            seen = number % 2 == 0 or write is nx.write_gml
            data.update(remark=PHRASES[number], seen=seen, flow=float("nan"), year=1999)
        for number, data in enumerate(graph.nodes.values()):
            data.update(weight=number / 4, height=float("inf"))
        write(graph, tmp_path / "g")
        read = assert_reads_as(tmp_path / "g", graph)
        assert dict(zip(map(str, read.labels), read.vertex_weights, strict=True)) == dict(
            graph.nodes(data="weight")
        )


@pytest.mark.parametrize(
    ("write", "names", "weighted"),
    [
        (nx.write_adjlist, WORDS, False),
        (partial(nx.write_adjlist, delimiter="\t"), PHRASES, False),
        (partial(nx.write_adjlist, delimiter="|"), PHRASES, False),
        (nx.write_multiline_adjlist, PHRASES, True),
        (partial(nx.write_multiline_adjlist, delimiter=","), PHRASES, False),
        (nx.write_pajek, [name for name in PHRASES if name != "&amp;"], True),
    ],
)
def test_formats_of_lines(tmp_path, write, names, weighted):
    for seed in SEEDS:
        graph = random_graph(seed, names, weighted)
        write(graph, tmp_path / "g")
        assert_reads_as(tmp_path / "g", graph)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint64, np.int32, np.float32, np.float64])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("storage", [np.asarray, scipy.sparse.coo_array])
def test_matrix_market(tmp_path, dtype, symmetry, storage):
    upper = np.triu(np.random.default_rng(0).integers(0, 4, (7, 7)), 1).astype(dtype)
    scipy.io.mmwrite(tmp_path / "g.mtx", storage(upper + upper.T), symmetry=symmetry, comment="a")
    assert (read_graph(tmp_path / "g.mtx").graph.matrix() == upper + upper.T).all()
