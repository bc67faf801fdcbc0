"""Lists whose ends or weight are not where they usually are."""

import networkx as nx
import pytest

from ksubgraph.formats import read_graph
from tests.ksubgraph.formats.samples import edges_of, unordered

PAIRS = ["ab", "ac", "bc", "bd", "ce", "de", "df", "ef", "af"]
NAMED = [(a, b, w) for (a, b), w in zip(PAIRS, [3, 1, 4, 7, 5, 9, 2, 6, 8], strict=True)]
NUMBERED = [(ord(a) - 90, ord(b) - 90, w) for a, b, w in NAMED]
# No vertex appears twice in the first rows.
LONG = [(f"g{i}", f"h{i}", i % 7 + 1) for i in range(300)]
BILLIONS = [(a, b, (w + 7) * 10**8) for a, b, w in NAMED]


def listed(header, row, edges=NAMED):
    rows = (row.format(a=a, b=b, w=w, n=n) for n, (a, b, w) in enumerate(edges, 1))
    return "\n".join(filter(None, [header, *rows])) + "\n"


def holds(graph_file, edges, *, weighted):
    expected = {(a, b): w if weighted else 1 for a, b, w in edges}
    return unordered(edges_of(graph_file.graph)) == unordered(expected)


@pytest.mark.parametrize(
    ("header", "row", "edges"),
    [
        ("", "{a}\tpp\t{b}", NAMED),
        ("", "{a} pp {b} {w}", NAMED),
        ("", "{a} -> {b}", NUMBERED),
        ("", "{a} {b} {{'weight':{w}}}", NAMED),
        ("", "{a} {b} \t {w}", NAMED),
        ("", "{a},{b},2020010{n}", NAMED),
        ("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B", "{a}\tbinds\t{b}", NAMED),
        ("gene1,interaction,gene2,score", "{a},pp,{b},{w}", NAMED),
        ("person1,age1,person2,age2,weight", "{a},2{n},{b},3{n},{w}", NAMED),
        ("league,home_team,away_team,goals", "EPL,{a},{b},{w}", NAMED),
        (":START_ID,since:int,:END_ID", "{a},200{n},{b}", NUMBERED),
        ("start id,start name,end id,end name,trips", "{a},S{a},{b},S{b},{w}", NUMBERED),
        ("#Interaction ID\tInteractor A\tInteractor B", "10{n}\t{a}\t{b}", NUMBERED),
        ("wer,wen,typ1,oft,typ2", "{a},{b},x{a},{w},x{b}", NAMED),
        ("from,to,weight", "{n},{a},{b},{w}", NAMED),
        ("     [,1] [,2] [,3]", " [{n},]   {a}   {b}   {w}", NUMBERED),
        (",variable,value", "{a},{b},{w}", NAMED),
        ("country,partner,exports", "{a},{b},{w}", NUMBERED),
        ("company,customer,sales", "{a},{b},{w}", NAMED),
        ("id,friend,minutes,type", "{a},{b},{w},call", NUMBERED),
        ("x,y,z", "{a},{b},{w}", [*NUMBERED, (7, 11, 2)]),
        ("x,y", "{a},{b}", [("Ann", "Bo", 1), ("Cy", "Di", 1)]),
        ("name,partner", "{a},{b}", NAMED[:2]),
        (",i,j", "{n},{a},{b}", [(1, 2, 1), (2, 3, 1)]),
        ("", "{a}\tpp\t{b}", LONG),
        ("id,a,b,w", "{n},{a},{b},{w}", [(i // 3, 900 + i, 2) for i in range(300)]),
        ("from,to,day_count", "{a},{b},{w}", NAMED),
        ("from,to,no_of_calls", "{a},{b},{w}", NAMED),
        ("from,to,jaccard_index", "{a},{b},{w}", [(a, b, w / 10) for a, b, w in NAMED]),
        ("from,to,paid", "{a},{b},{w}", NAMED),
        ("from,to,time", "{a},{b},{w}", NAMED),
        ("from,to,amount", "{a},{b},${w}.00", NAMED),
        ("Von;Nach;Betrag", "{a};{b};{w},00 €", NAMED),
    ],
)
def test_read_without_a_flag(read, header, row, edges):
    assert holds(read(listed(header, row, edges)), edges, weighted="{w}" in row)


@pytest.mark.parametrize(
    ("header", "row", "edges", "key", "value"),
    [
        ("FID1 IID1 FID2 IID2 PI_HAT", "F{n} {a} G{n} {b} {w}", NAMED, "columns", "IID1,IID2"),
        ("who,office,whom,hours", "{a},Sales,{b},{w}", NAMED, "columns", "who,whom"),
        ("", "{n},{a},{b},{w}", NUMBERED[:3], "columns", "2,3"),
        ("flow,reporter,partner,value", "X,{a},{b},{w}", LONG, "columns", "reporter,partner"),
        ("from,to,exports", "{a},{b},{w}", BILLIONS, "weight", "exports"),
        ("from,to,layer", "{a},{b},2", NAMED, "weight", "none"),
        ("", "{n}00 {a} {b}", NUMBERED, "columns", "2,3"),
        ("", "{a} {b} 201{n}", NAMED, "weight", "none"),
        ("u,v,t", "{a},{b},{n}0", NUMBERED, "weight", "none"),
        ("from,to,time", "{a},{b},{n}0", NAMED, "weight", "none"),
        ("from,to,txid", "{a},{b},7{n}3", NAMED, "weight", "none"),
        ("from,to,invoice_number", "{a},{b},7{n}3", NAMED, "weight", "none"),
        ("EdgeBetweenness,name", "1.{n},{a} (pp) {b}", NAMED, "weight", "none"),
    ],
)
def test_two_readings_are_asked_about(read, refusal, header, row, edges, key, value):
    text = listed(header, row, edges)
    message = refusal(text)
    assert f"--{key} {value}" in message or (key == "weight" and f"'{value}' could" in message)
    assert holds(read(text, **{key: value}), edges, weighted="{w}" in row)


def test_amounts_with_a_unit_are_not_passed_over(refusal):
    assert "'3 EUR' is not a number" in refusal(listed("from,to,fee", "{a},{b},{w} EUR"))


def test_a_p_value_does_not_beat_the_correlation(refusal):
    assert "could be 'cor' or 'p.value'" in refusal(listed("u,v,cor,p.value", "{a},{b},{w},.0{n}"))


@pytest.mark.parametrize("text", [listed("", "{a} pp {b} {a}"), "a;b;c\nb;a;c\nc;a;b\nd;a;b\n"])
def test_further_neighbours_are_never_passed_over(refusal, text):
    assert "--format" in refusal(text)


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
def test_an_attribute_of_0_and_1_is_asked_about(tmp_path, refusal, write):
    graph = nx.Graph([("a", "b", {"tie": 1}), ("b", "c", {"tie": 0})])
    write(graph, tmp_path / "g")
    assert "--weight tie or --weight none" in refusal((tmp_path / "g").read_bytes())
    counts = [read_graph(tmp_path / "g", weight=name).graph.edge_count for name in ("tie", "none")]
    assert counts == [1, 2]


def test_a_declared_truth_value_is_no_weight(read):
    text = "".join(nx.generate_graphml(nx.Graph([(1, 2, {"tie": 1}), (2, 3, {"tie": 0})])))
    assert read(text.replace('"long"', '"boolean"')).graph.edge_count == 2


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n",
        '"a" "b" "c"\n"a" TRUE TRUE FALSE\n"b" TRUE TRUE TRUE\n"c" FALSE TRUE TRUE\n',
        ",index,a,b,c\n0,a,0,1,0\n1,b,1,0,1\n2,c,0,1,0\n",
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n\nSource: own work\n",
        ",a,b,c\na,X,1,0\nb,1,X,1\nc,0,1,X\n",
    ],
)
def test_disguised_matrices(read, text):
    assert edges_of(read(text).graph) == {("a", "b"): 1, ("b", "c"): 1}


@pytest.mark.parametrize(
    ("name", "text", "language"),
    [
        ("g.lgl", "# a\nb 3\nc 1\n", "LGL"),
        ("g.tgf", "1 a\n2 b\n#\n1 2\n", "TGF"),
        ("g", "LEDA.GRAPH\nstring\n", "LEDA"),
        ("g", "/* Created by igraph */\ngraph {\n", "DOT"),
    ],
)
def test_other_languages_are_named(refusal, name, text, language):
    assert f"{language} is not read" in refusal(text, name)


def test_a_konect_file_that_is_cut_short_gets_a_note(read):
    assert "announces 12 edges" in read(listed("% sym\n% 12 6 6", "{a} {b}", NUMBERED)).notes[0]
