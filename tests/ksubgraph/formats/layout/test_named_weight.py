"""`weight` names the column or attribute of the weights, and is never passed over."""

import pandas as pd
import pytest

from ksubgraph import Instance
from tests.ksubgraph.formats.samples import edges_of

TABLE = "from,to,calls,minutes\na,b,3,20\n"
GML = 'graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] edge [ source 0 target 1 %s ] ]'


@pytest.mark.parametrize(
    ("text", "name", "weight"),
    [
        (TABLE, "calls", 3),
        (TABLE, "4", 20),
        (TABLE, "none", 1),
        ("a b 3 20\n", "4", 20),
        ("from,to,none,cost\na,b,3,20\n", "none", 3),
        ("from,to,4,cost\na,b,3,20\n", "4", 3),
        ("a b {'weight': 3}\n", "none", 1),
        (TABLE, "minutes", 20),
        ("source,target,weight,year\na,b,3,1999\n", "year", 1999),
        ("minutes;caller;called\n2,5;a;b\n", "minutes", 2.5),
        ("gene1 gene2 experimental combined_score\na b 7 900\n", "experimental", 7),
        ("# source target calls minutes\na b 3 20\n", "minutes", 20),
        ("# person friend calls mins\na b 3 20\n", "mins", 20),
        ("person,friend,w1,w2\na,b,3,20\n", "w2", 20),
        ("person,friend,score1,score2\na,b,3,20\n", "score1", 3),
        ("source,target,2019,2020\na,b,3,20\n", "2020", 20),
        ('"person" "friend" "calls" "mins"\n"1" "a" "b" 3 20\n', "mins", 20),
        ("a b {'weight': 3, 'cost': 20}\n", "cost", 20),
        (GML % "weight 3 minutes 20", "minutes", 20),
        (
            '<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b">'
            '<data key="calls">3</data><data key="minutes">20</data></edge></graph></graphml>',
            "calls",
            3,
        ),
    ],
)
def test_the_named_weight_is_read(read, text, name, weight):
    assert edges_of(read(text, weight=name).graph) == {("a", "b"): weight}


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        (TABLE, None, "could be 'calls' or 'minutes': choose one with --weight"),
        (TABLE, "Calls", "line 1: unknown column 'Calls'. Did you mean 'calls'?"),
        (",from,to,calls\n0,a,b,3\n", "", "unknown column ''"),
        ("from,to,calls\n1,2,3\n", "to", "'to' holds vertices, not weights"),
        ("from,to,n,n\na,b,1,2\n", "n", "more than one column is called 'n'"),
        ("a b 3\nb c 4\n", "calls", "line 1: no header names a column 'calls'"),
        ("a b 3\nb c 4\n", "4", "line 1: there is no column 4"),
        ("a b {'weight': 3}\n", "cost", "no attribute is called 'cost'"),
        ("from,to,calls,cost\na,b,3,\n", "cost", "line 2: the weight is missing"),
        ("person,friend,score1,score2\n1,2,3,20\n", None, "could be 'score1' or 'score2'"),
        ("p edge 2 1\ne 1 2\n", "calls", "dimacs has none"),
        (GML % "", "calls", "unknown edge attribute 'calls'"),
    ],
)
def test_a_weight_that_cannot_be_had_is_refused(refusal, text, name, message):
    assert message in refusal(text, weight=name)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("id,person,friend,mins\n101,1,2,10\n102,2,3,20\n", {(1, 2): 10, (2, 3): 20}),
        ("id,friend,calls,mins\na,b,1,10\nb,c,2,20\n", {("a", "b"): 10, ("b", "c"): 20}),
    ],
)
def test_an_id_is_told_from_a_vertex_when_the_weight_is_named(read, text, edges):
    assert edges_of(read(text, weight="mins").graph) == edges


def test_a_frame_says_so_when_it_takes_a_doubtful_id_for_a_vertex():
    frame = pd.DataFrame({"id": [1, 2], "friend": [2, 3], "calls": [7, 8], "mins": [10, 20]})
    with pytest.warns(UserWarning, match="the ends were taken to be 'id' and 'friend'"):
        graph = Instance.from_pandas(frame, 2, weight="mins").graph
    assert edges_of(graph) == {(1, 2): 10, (2, 3): 20}


def test_the_row_numbers_of_r_are_no_vertices_under_any_header(read):
    edges = {(i + 20, i + 30): 10 * i for i in range(1, 9)}
    rows = (f'"{row}" {i} {j} {w}\n' for row, ((i, j), w) in enumerate(edges.items(), 1))
    assert edges_of(read('"person" "friend" "mins"\n' + "".join(rows)).graph) == edges


def test_an_instance_takes_the_name_too(tmp_path):
    (tmp_path / "calls.csv").write_text(TABLE)
    assert Instance.from_file(tmp_path / "calls.csv", 2, weight="minutes").value([0, 1]) == 20
