"""One graph as many programs save it, and tables that hold no graph or two."""

import numpy as np
import pandas as pd
import pytest

from tests.ksubgraph.formats.samples import edges_of, unordered

WEIGHTS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6]
ROWS = ["0,.1,.2,.3", ".1,0,.4,.5", ".2,.4,0,.6", ".3,.5,.6,0"]
LOWER, UPPER = ["", ".1", ".2,.4", ".3,.5,.6"], [".1,.2,.3", ".4,.5", ".6", ""]
PRINTED = """\
     [,1] [,2] [,3] [,4]
[1,]  0.0  0.1  0.2  0.3
[2,]  0.1  0.0  0.4  0.5
[3,]  0.2  0.4  0.0  0.6
[4,]  0.3  0.5  0.6  0.0
"""
BLOCKS = """\
     a a b b
b b  0.1
c    0.2 0.4
d    0.3 0.5
       c
b b
c
d    0.6
"""


def table(top, side, rows=ROWS, mark=","):
    lines = [f"{a},{row}".rstrip(",") for a, row in zip(side, rows, strict=True)] if side else rows
    return "".join(f"{line}\n" for line in [top, *lines] if line).replace(",", mark)


NAMED = {
    "R's names": (table('"","a.b","X2c","d.e","f"', ["a b", "2c", "d-e", "f"]), "a b"),
    "R's V1 over names": (table('"","V1","V2","V3","V4"', "abcd"), "a"),
    "R's names over numbers": (table('"","a","b","c","d"', "1234"), "a"),
    "R's V1 alone": (table("V1,V2,V3,V4", ""), "V1"),
    "write.table": (table('"V1","V2","V3","V4"', ['"1"', '"2"', '"3"', '"4"'], mark=" "), 1),
    "R's spaces": (table('"a b","c d",e,f', ['"a b"', '"c d"', *"ef"], mark=" "), "a b"),
    "printed matrix": (PRINTED, 1),
    "printed distances": ("   1  2  3\n2 .1      \n3 .2 .4   \n4 .3 .5 .6\n", 1),
    "printed in blocks": (BLOCKS, "a a"),
    "readr": (table("...1,a,b,c,d", "abcd"), "a"),
    "snp-dists": (table("snp-dists 0.8.2,a,b,c,d", "abcd", mark="\t"), "a"),
    "Gephi": (table(",a,b,c,d", "abcd", mark=";"), "a"),
    "MEGA": (table(",a,b,c,d", "abcd", LOWER), "a"),
    "MEGA without a header": (table("", "abcd", LOWER), "a"),
    "plink": (table("", "", LOWER, "\t"), 1),
    "lower under a count": (table("4", "", LOWER, " "), 1),
    "lower under names": (table("a,b,c,d", "", LOWER), "a"),
    "lower without its empty row": (table(",a,b,c", "bcd", LOWER[1:]), "a"),
    "lower with ones": ("1\n.1 1\n.2 .4 1\n.3 .5 .6 1\n", 1),
    "lower under a title": ("Distances\na,0\nb,.1,0\nc,.2,.4,0\nd,.3,.5,.6,0\n", "a"),
    "lower under a count, with commas": (table("4", "abcd", LOWER), "a"),
    "upper": (table("", "", UPPER, " "), 1),
    "upper with names": (table("a,b,c,d", "abcd", UPPER, " "), "a"),
    "upper with a diagonal": (table("", "abcd", [f"0,{row}" for row in UPPER]), "a"),
    "a pivot table": ("from,b,c,d\na,.1,.2,.3\nb,,.4,.5\nc,,,.6\n", "a"),
    "a pivot table with two headers": (",w,w,w,w\n" + table("to,a,b,c,d\nfrom,,,,", "abcd"), "a"),
    "a paper's": (table("Variable,1,2,3,4", ["1. a", "2. b", "3. c", "4. d"]), "1. a"),
    "percentages": (";a;b;c;d\na;;10,0 %;20 %;30 %\nb;;;40 %;50 %\nc;;;;60,00 %\nd;;;;\n", "a"),
    "NaN and infinity": ("inf .1 .2 .3\nnan inf .4 .5\nnan nan inf .6\nnan nan nan inf\n", 1),
    "unquoted spaces": (table("", ["New York", "Bern", "La Paz", "Rio"], mark=" "), "New York"),
    "Clustal": ("#\n# Identity\n" + table("", [" 1: a", " 2: b", " 3: c", " 4: d"], mark=" "), "a"),
}


@pytest.mark.parametrize("saved", NAMED)
def test_one_matrix_however_it_was_saved(read, saved):
    text, first = NAMED[saved]
    graph = read(text).graph
    assert (graph.n, graph.labels[0], graph.weights.tolist()) == (4, first, WEIGHTS)


PAIRS = [("a", "b", 3), ("b", "c", 1), ("c", "a", 4), ("c", "d", 1), ("d", "e", 5), ("e", "a", 9)]


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        (",,r", "{a},{b},{w}", {}),
        ("from to weight", "{n} {a} {b} {w}", {}),
        ('"","Var1","Var2","value"', '"{n}","{a}","{b}",{w}', {}),
        ('"","X","who","whom","n"', '"{n}",{n},"{a}","{b}",{w}', {}),
        ('"V1" "V2" "V3"', '"1{n}" "{a}" "{b}" {w}', {}),
        ("", "{n},{a},{b},{w}", {}),
        ("", "{t}\t{a}\t{b}\t{w}", {}),
        ("", "2020-01-0{n},{a},{b},{w}", {}),
        ("", "{a} {b} {t} {w}", {}),
        ("", "{a},{b},road,{w}", {}),
        ("", "{a} (pp) {b}\t{w}", {}),
        ("call_id,left,right,n,when", "9{n},{a},{b},{w},{t}000", {}),
        ("created_at,who,whom,n", "{t}.5,{a},{b},{w}", {}),
        ("SUID,name,selected,n", "7{n},{a} (interacts with) {b},false,{w}", {}),
        ("Source,Target,Type,Id,Label,timeset,Weight", "{a},{b},Undirected,{n},,,{w}.0", {}),
        ("#node1\tnode2\tnode1_id\tnode2_id\tfusion\tscore", "{a}\t{b}\tE{a}\tE{b}\t0\t{w}", {}),
        ("from,to,lat,lon,km", "{a},{b},1.{n},2.{n},{w}", {"weight": "km"}),
        ("p,q,r,s", "{n},{b},{w},{a}", {"columns": "s,q", "weight": "r"}),
        ("p,q,r,s", "{w},{a},{b},x", {"columns": "q..r", "weight": 1}),
        ("", "{w},{a},x,{b}", {"columns": [2, 4], "weight": 1}),
        ("0,1,2", "{a},{b},\"{{'weight': {w}, 'n': 2}}\"", {}),
        ("", "{a}:{b}:{{'weight': {w}}}", {}),
        ("", "{a}, {b}, {{'weight': {w}}}", {}),
    ],
)
def test_one_list_however_it_was_saved(read, header, row, options):
    rows = [
        row.format(a=a, b=b, w=w, n=n, t=1_500_000_000 + 60 * n)
        for n, (a, b, w) in enumerate(PAIRS, 1)
    ]
    graph = read("\n".join([header, *rows, ""]), **options).graph
    assert (graph.n, unordered(edges_of(graph))) == (5, unordered({p[:2]: p[2] for p in PAIRS}))


def test_brackets_in_the_names_of_cytoscape(read):
    text = "interaction,shared name\npp,Fe (II) ion (pp) O (2)\npp,O (2) (pp) N\n"
    assert sorted(read(text).graph.labels) == ["Fe (II) ion", "N", "O (2)"]


@pytest.mark.slow
@pytest.mark.parametrize("rows", [6, 40, 400])
@pytest.mark.parametrize(
    "columns",
    [
        "name:name latitude:real longitude:real",
        "name:name country:kind lng:real lat:real population:whole",
        "x:whole y:whole",
        "id:count x:whole y:whole",
        "sepal:real petal:real species:kind",
        "age:whole height:whole weight:whole",
        "name:name math:whole art:whole",
        ":name mpg:whole cyl:whole hp:whole",
        "V1:real V2:real V3:real",
        "Id:name Label:name degree:whole",
        "a:whole b:whole c:whole d:whole e:whole score:whole",
        "sample:name batch:kind g1:real g2:real",
        ":real :real",
        ":name :real :real",
        ":count :real :real",
        ":name :whole :whole",
        " ".join([":bit"] * 24),
        " ".join([":real"] * 50),
        " ".join([":name"] + [f"gene{i}:whole" for i in range(50)]),
    ],
)
def test_places_and_features_are_no_edges(refusal, columns, rows):
    rng = np.random.default_rng(rows)
    makers = {
        "name": lambda: [f"item{i}" for i in range(rows)],
        "kind": lambda: rng.choice(["red", "blue"], rows),
        "real": lambda: rng.uniform(0, 80, rows).round(2),
        "whole": lambda: rng.integers(0, 100, rows),
        "count": lambda: range(1, rows + 1),
        "bit": lambda: (rng.random(rows) < 0.1).astype(int),
    }
    names, kinds = zip(*(column.split(":") for column in columns.split()), strict=True)
    frame = pd.DataFrame({i: makers[kind]() for i, kind in enumerate(kinds)})
    assert "--metric" in refusal(frame.to_csv(index=False, header=any(names) and list(names)))


@pytest.mark.parametrize(
    "header", ["userId,movieId,rating", "customer,product,n", "hub_id,sku_id,n"]
)
def test_two_modes_are_asked_about(read, refusal, header):
    text = header + "\n1,1,5\n1,2,3\n2,1,3\n"
    assert "--format edgelist, and if they are of two kinds, --format bipartite" in refusal(text)
    assert read(text, format="edgelist").graph.n == 2
    assert read(text, format="bipartite").graph.weights.tolist() in ([5, 3, 3], [3, 5, 3])
    assert read(header + "\n1,7,5\n2,7,3\n").graph.labels == [1, 2, 7]


@pytest.mark.parametrize(
    "header",
    ["user_id,friend_id", "user1,user2", "follower_id,followee_id", "page_id,linked_page_id"],
)
def test_two_roles_are_one_mode(read, header):
    assert read(header + "\n1,2\n2,3\n").graph.labels == [1, 2, 3]


def test_konect_states_two_modes(read):
    graph = read("% bip unweighted\n1 1\n1 2\n").graph
    assert edges_of(graph) == {("left 1", "right 1"): 1, ("left 1", "right 2"): 1}


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a b\nb c\n", "a list of edges with ends column 1 and column 2, and no weight"),
        ("id,to,from,km\n1,a,b,3\n", "a list of edges with ends 'from' and 'to', and weight 'km'"),
        (table(",a,b,c,d", "abcd"), "a square matrix, labelled above and at the left"),
        (table("", "", UPPER), "an upper triangle without a diagonal, not labelled"),
    ],
)
def test_the_first_line_says_what_was_read(read, text, line):
    assert read(text).describe().split("\n")[0].endswith(f"; {line}")


def test_a_triangle_with_two_sizes_is_asked_about(read, refusal):
    text = "1\n0 1\n1 0 1\n0 1 0 1\n"
    assert "the number of vertices on a line above it" in refusal(text)
    assert [read(f"{n}\n{text}").graph.n for n in (4, 5)] == [4, 5]


def test_whole_numbers_are_one_vertex_however_they_are_spelt(read):
    assert read("2 1e+05\n2.0 3\n100000 2e+00\n").graph.labels == [2, 3, 100_000]
    assert read("2 3\n2.0 03\n").graph.n == read("from,to\n2,3\n2.0,x\n").graph.n == 4


def test_only_the_rounding_of_single_precision_is_averaged(read, refusal):
    file = read("0 .5 .2\n.50000006 0 1e-8\n.2 3e-8 0\n")
    assert file.graph.weights == pytest.approx([0.50000003, 0.2, 2e-8], rel=1e-12)
    assert file.notes == ["2 pairs that differed only by rounding got their mean"]
    assert "not symmetric" in refusal("0 .5 1e9\n.50001 0 .1\n1e9 .1 0\n")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a,b,1\n", {"sheet": "x"}, "--sheet names a sheet"),
        ("a,b,1\n", {"vertex_weight": "x"}, "--vertex-weight is for points"),
        ("p edge 2 1\ne 1 2\n", {"columns": "1,2"}, "dimacs has none"),
        (table(",a,b,c,d", "abcd"), {"weight": "a"}, "this is a matrix"),
        ("p,q,r\na,b,1\n", {"columns": "p,z"}, "unknown column 'z'"),
        ("p,q,r\na,b,1\n", {"columns": "p,1"}, "named twice"),
        ("p,q,r\n1,2,1\n", {"columns": "p..r"}, "--metric"),
    ],
)
def test_an_option_is_never_passed_over(refusal, text, options, message):
    assert message in refusal(text, **options)


def test_none_drops_the_weights_of_any_format(read):
    for text in (
        "p edge 3 2\nn 1 4\ne 1 2 5\ne 2 3 7\n",
        "0 5 0\n5 0 7\n0 7 0\n",
        "a b 5\nb c x\n",
    ):
        graph = read(text, weight="none", vertex_weight="none").graph
        assert (graph.weights.tolist(), graph.has_vertex_weights) == ([1, 1], False)


def test_a_row_of_data_is_never_skipped_as_a_title(refusal):
    text = ",a,b,c,d\nz,NA,NA,NA,NA\nb,.1,NA,NA,NA\nc,.2,.4,NA,NA\nd,.3,.5,.6,NA\n"
    assert ", line " in refusal(text)
    assert "line 1: '7 8 9 10' is no title" in refusal("7,8,9,10\n" + table(",a,b,c,d", "abcd"))


def test_a_time_is_no_end_even_for_want_of_another(refusal):
    assert "no two columns" in refusal("user,score,time\na,1,1500000000\nb,2,1500000060\n")
