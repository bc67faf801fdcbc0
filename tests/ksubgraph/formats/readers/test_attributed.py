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
        (gml("edge [ source 0 target 1 root_index -3 selected 1 seen 0 fill #FF0000 ]"), 1),
        (gml('edge [ source 0 target 1 flow INF span 1 span 2 note "tall" ]'), 1),
        (gml("edge [ source 0 target 1 r 0.5 ]"), 0.5),
        (gml("edge [ source 0 target 1 r 200 g 30 b 30 ]"), 1),
        (gml("edge [ SOURCE 0 Target 1 Weight 2 ]"), 2),
        (graphml(AB + '<edge source="a" target="b"/>'), 4),
        (graphml(AB + '<edge source="a" target="b"/>', KEY.replace("4", " ")), 1),
        (graphml(AB + '<edge source="a" target="b"><data key="w"/></edge>'), 4),
        (graphml(AB + '<edge source="a" target="b"><data key="x"><node/></data></edge>'), 4),
        (graphml(AB + '<edge source="a" target="b"><data key="flow">NaN</data></edge>', ""), 1),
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
    "text",
    [
        gml("edge [ source 0 target 1 weight {} ]"),
        graphml(AB + '<edge source="a" target="b"><data key="w">{}</data></edge>'),
        "p edge 2 1\ne 1 2 {}\n",
        "*Vertices 2\n*Edges\n1 2 {}\n",
        "%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 {}\n",
    ],
    ids=["gml", "graphml", "dimacs", "pajek", "mtx"],
)
def test_a_whole_number_that_a_double_cannot_hold_gets_a_note(read, text):
    assert read(text.format(2**53)).notes == []
    (note,) = read(text.format(2**53 + 1)).notes
    assert str(2**53 + 1) in note


def test_the_first_line_names_the_attributes(read):
    text = gml("node [ id 2 weight 1 ] edge [ source 0 target 1 value 3 ]")
    assert read(text).layout == "weights from 'value', vertex weights from 'weight'"


def test_keys_may_be_declared_last(read):
    edge = '<edge source="a" target="b"><data key="w">3</data><data key="x">5</data></edge>'
    text = graphml(AB + edge, "").replace("</graphml>", f"{KEY}</graphml>")
    assert edges_of(read(text).graph) == {("a", "b"): 3}


def test_a_default_for_all_reaches_the_nodes(read):
    text = graphml(AB + '<edge source="a" target="b"/>', KEY.replace('"edge"', '"all"'))
    assert read(text).graph.value([0, 1]) == 12
    assert read(text, vertex_weight="none").graph.value([0, 1]) == 4
    assert read(text, weight="none").graph.value([0, 1]) == 9


def test_attributes_can_be_named(read, refusal):
    text = gml("node [ id 2 size 7 weight 1 ] edge [ source 0 target 1 Cost 2 length 3 none 4 ]")
    graph = read(text, weight="cost", vertex_weight="size").graph
    assert (graph.weights.tolist(), graph.vertex_weights.tolist()) == ([2], [0, 0, 7])
    assert read(text, weight="none").graph.weights.tolist() == [4]
    assert "Did you mean 'size'?" in refusal(text, weight="cost", vertex_weight="sise")


def test_a_node_weight_of_words_does_not_count(read):
    file = read(gml('node [ id 2 weight "heavy" ]'))
    assert not file.graph.has_vertex_weights
    assert "holds no numbers" in file.notes[0]


def test_gml_nodes_may_lack_an_id(read):
    assert read(gml('node [ label "c &#233;&amp;&copy" ] node [ ]')).graph.labels == [
        "a", "b", "c é&&copy", "3",
    ]  # fmt: skip


def test_as_yed_writes_it(read):
    keys = (
        '<key for="port" id="d1" yfiles.type="portgraphics"/>'
        '<key attr.name="description" attr.type="string" for="node" id="d5"><default/></key>'
        '<key for="node" id="d6" yfiles.type="nodegraphics"/>'
        '<key for="edge" id="d9" yfiles.type="edgegraphics"/>'
    )
    node = (
        '<node id="n{}"><data key="d5"/><data key="d6">\n<y:ShapeNode><y:Geometry height="30"/>'
        '<y:NodeLabel hasText="false"/><y:NodeLabel>{}<y:LabelModel>\n</y:LabelModel></y:NodeLabel>'
        "</y:ShapeNode></data></node>"
    )
    edge = (
        '<edge source="n0" target="n1"><data key="d9"><y:PolyLineEdge><y:LineStyle width="2"/>'
        "<y:EdgeLabel>7</y:EdgeLabel></y:PolyLineEdge></data></edge>"
    )
    text = graphml(node.format(0, "Ann") + node.format(1, "Bo") + edge, keys)
    assert edges_of(read(text).graph) == {("Ann", "Bo"): 1}
    assert edges_of(read(text, weight="label").graph) == {("Ann", "Bo"): 7}


def test_as_cytoscape_writes_it(read):
    keys = "".join(
        f'<key attr.name="{name}" attr.type="string" for="{owner}" id="{name}"/>'
        for owner in ("graph", "node", "edge")
        for name in ("SUID", "name", "selected")
    )
    data = '<data key="SUID">{}</data><data key="name">{}</data><data key="selected">0</data>'
    body = data.format(52, "Network") + "".join(
        f'<node id="{suid}">{data.format(suid, name)}</node>'
        for suid, name in ((62, "a"), (64, "b"))
    )
    file = read(
        graphml(f'{body}<edge source="62" target="64">{data.format(66, "a (pp) b")}</edge>', keys)
    )
    assert (edges_of(file.graph), file.notes) == ({("a", "b"): 1}, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            gml("edge [ source 0 target 5 ]"),
            "line 4: the edge ends at '5'",
        ),
        (
            gml("edge [ source 0 target 1 value 1 ]\nedge [ source 1 target 0 value 2 ]"),
            "line 5: the pair",
        ),
        (gml("") + gml(""), "more than one graph"),
        ("graph [ " + "a [ " * 5000 + "] " * 5000, "a '[' is not closed"),
        (gml("") + "]", "']' was not expected"),
        (gml("edge [ source 0 target 1 weight 2 3 ]"), "line 4: not valid GML: '3' was not"),
        (gml("edge [ source 0 target 1 target 0 ]"), "more than one target"),
        (gml("edge [ source 0 target 1 weight 1 weight 2 ]"), "--duplicates"),
        (gml("edge [ source 0 target 1 weight [ x 2 ] ]"), "--weight none leaves that out"),
        (gml("edge [ source 0 target 1 weight NAN ]"), "line 4: the weight NaN"),
        (gml("node [ id 2 weight 1 weight 2 ]"), "line 4: this node has several weights"),
        (gml("node [ ] edge [ source 0 target 2 ]"), "the edge ends at '2'"),
        (gml("edge [ source 0 target 1 cost 2 length 3 ]"), "'cost' or 'length'"),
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
