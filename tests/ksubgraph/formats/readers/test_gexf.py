import pytest

from tests.ksubgraph.formats.samples import edges_of

NODES = '<node id="0" label="a"><viz:size value="10"/></node><node id="1" label="b"/><node id="2"/>'
DECLARED = '<attributes class="edge"><attribute id="{}" title="{}">{}</attribute></attributes>'
EDGE = '<edge source="0" target="1"><attvalues>{}</attvalues></edge>'


def gexf(edges, declared="", nodes=NODES):
    return (
        '<?xml version="1.0"?>\n<!-- by a program -->\n<gexf xmlns="http://gexf.net/1.3">\n'
        f"<graph>{declared}<nodes>{nodes}</nodes>\n<edges>{edges}</edges></graph>\n</gexf>\n"
    )


def test_gephi_leaves_out_a_weight_of_1(read):
    file = read(gexf('<edge source="0" target="1" weight="2.5"/><edge source="1" target="2"/>'))
    assert (file.format, file.notes) == ("gexf", [])
    assert edges_of(file.graph) == {("a", "b"): 2.5, ("b", "2"): 1}


@pytest.mark.parametrize(
    ("declared", "values", "weight"),
    [
        (DECLARED.format("weight", "Poids", ""), '<attvalue for="weight" value="3"/>', 3),
        (DECLARED.format("0", "cost", ""), '<attvalue id="0" value="3"/>', 3),
        (DECLARED.format("0", "cost", "<default>4</default>"), "", 4),
        (DECLARED.format("0", "betweenness", ""), '<attvalue for="0" value="3"/>', 1),
    ],
)
def test_declared_attributes(read, declared, values, weight):
    assert edges_of(read(gexf(EDGE.format(values), declared)).graph) == {("a", "b"): weight}


def test_weights_over_time_need_a_rule(read, refusal):
    values = "".join(f'<attvalue for="weight" value="{w}" start="{w}"/>' for w in (2, 5))
    text = gexf(EDGE.format(values))
    assert "--duplicates" in refusal(text)
    assert read(text, duplicates="sum").graph.weights.tolist() == [7]


def test_values_after_nested_nodes_belong_to_the_outer_one(read):
    nodes = '<node id="0"><nodes><node id="1"/></nodes><attvalue for="mass" value="6"/></node>'
    graph = read(gexf("", nodes=nodes), vertex_weight="mass").graph
    assert graph.vertex_weights.tolist() == [6, 0]


def test_entities_are_refused(refusal):
    assert "XML entities" in refusal('<!DOCTYPE g [<!ENTITY a "b">]><gexf/>', format="gexf")
