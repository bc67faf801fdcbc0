"""GML and GraphML."""

import networkx as nx
import pytest

from ksubgraph import Instance
from ksubgraph.formats import read_graph
from tests.ksubgraph.formats.samples import edges_of

NODES = 'node [ id 0 label "a" ]\nnode [ id 1 label "b" ]\n'
AB = '<node id="a"/><node id="b"/>\n'
KEY = '<key id="w" for="edge" attr.name="Weight" attr.type="int"><default>4</default></key>\n'


def gml(body):
    return f"graph [\n{NODES}{body}\n]\n"


def graphml(body, keys=KEY):
    return f"<graphml>\n{keys}<graph>\n{body}\n</graph></graphml>\n"


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        (gml("edge [ source 0 target 1 ]"), 1),
        (gml("edge [ source 0 target 1 weight 1e-05 ]"), 1e-5),
        (gml('edge [ id 9 source 0 target 1 value 2 label "edge [ # ]" graphics [ width 8 ] ]'), 2),
        (gml("edge [ source 0 target 1 value 2 ] edge [ source 1 target 0 value 2 ]"), 2),
        (gml('# ] \ncomment "two\nlines" edge[source 0 target 1 flow 6]'), 6),
        (graphml(AB + '<edge source="a" target="b"/>'), 4),
        (graphml(AB + '<edge source="a" target="b"/>', KEY.replace('"edge"', '"all"')), 4),
        (graphml(AB + '<edge source="a" target="b"><data key="w"> 2.5\n</data></edge>'), 2.5),
        (graphml(AB + '<edge source="a" target="b"><data key="weight">3</data></edge>', ""), 3),
        (graphml('<edge source="b" target="a" directed="true"/>' + AB), 4),
        (
            graphml(
                '<node id="a"><graph><node id="b"/><edge source="a" target="b"/></graph></node>'
            ),
            4,
        ),
    ],
)
def test_quirks(read, text, weight):
    assert edges_of(read(text).graph) == {("a", "b"): weight}


def test_parallel_edges_that_share_an_id_are_all_counted(read):
    text = graphml(AB + '<edge id="e" source="a" target="b"/>' * 3)
    assert read(text, duplicates="sum").graph.weights.tolist() == [12]


def test_labels_that_repeat_give_way_to_ids(read):
    file = read('graph [ node [ id 7 label "x" ] node [ id 3 label "x" ] ]')
    assert file.graph.labels == [3, 7]
    assert file.notes == ["several vertices are called 'x', so their ids are the labels"]


def test_a_declared_encoding_is_followed(read):
    text = '<?xml version="1.0" encoding="windows-1251"?>' + graphml('<node id="Жук"/>')
    assert read(text.encode("cp1251")).graph.labels == ["Жук"]


@pytest.mark.parametrize(
    "write", [nx.write_gml, nx.write_graphml, nx.write_pajek, nx.write_edgelist]
)
def test_what_networkx_writes_has_the_hash_of_its_graph(tmp_path, write):
    graph = nx.Graph()
    graph.add_weighted_edges_from([(10, 2, 1e-7), (2, 1, -3), (1, 33, 2.5)])
    write(graph, tmp_path / "g")
    read = read_graph(tmp_path / "g").graph
    assert read.labels == [1, 2, 10, 33]
    assert read.hash == Instance.from_networkx(graph, 2).hash


def test_vertex_weights_and_missing_weights(read):
    file = read(
        "graph [ node [ id 2 weight 5 ] node [ id 1 ] node [ id 3 ]\n"
        "edge [ source 1 target 2 weight 3 ] edge [ source 2 target 3 ] ]"
    )
    assert file.graph.vertex_weights.tolist() == [0, 5, 0]
    assert edges_of(file.graph) == {(1, 2): 3, (2, 3): 1}
    assert file.notes == ["1 edge without a weight got 1", "2 nodes without a weight got 0"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            gml("edge [ source 0 target 5 ]"),
            "line 4: not valid GML: this edge has undefined target",
        ),
        (
            gml("edge [ source 0 target 1 value 1 ]\nedge [ source 1 target 0 value 2 ]"),
            "line 5: the pair",
        ),
        (gml("") + gml(""), "more than one graph"),
        ("graph [ " + "a [ " * 5000 + "] " * 5001, "nested too deeply"),
        (graphml(AB + '<edge source="a" target="c"/>'), "line 5: the edge ends at 'c'"),
        (graphml(AB + '<edge source="a"/>'), "line 5: this edge has no target"),
        (graphml(AB + AB), "line 5: a second node has the id 'a'"),
        (graphml(AB + "<hyperedge/>"), "line 5: a hyperedge cannot be read"),
        (graphml(AB + "</graph><graph>"), "expected one graph, but found 2"),
        ('<!DOCTYPE g [\n<!ENTITY a "b">]>' + graphml('<node id="&a;"/>'), "line 2: XML entities"),
    ],
    ids=lambda value: value[:40],
)
def test_refusals(refusal, text, message):
    assert message in refusal(text)
