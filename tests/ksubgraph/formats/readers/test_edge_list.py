import json
import random
from itertools import combinations

import pytest

from ksubgraph import InputError
from tests.ksubgraph.formats.samples import edges_of, unordered

ABC = {("a", "b"): 1.5, ("b", "c"): 2}


@pytest.mark.parametrize(
    "text",
    [
        "a b 1.5\nb c 2\n",
        "a\tb\t1.5\nb\tc\t2\n",
        "a|b|1.5\nb|c|2\n",
        "a, b, 1.5\nb , c ,2\n",
        "a;b;1,5\nb;c;2\n",
        "a b 1,5\nb c 2\n",
        "a\t\tb\t1.5\nb\t\tc\t2\n",
        '"a" ,"b","1,5" \n"b","c","2"\n',
        "a b 1.5 # near\n% far\nb c 2\n",
        "a b {'weight': 1.5, 'year': 3}\nb c {'weight': np.float64(2.0)}\n",
        "a b 1.5 1999\nb c 2 2004\n",
        "sep=;\nsource;target;weight\na;b;1,5\nb;c;2\n",
        "Trade, 2024,,\nExported,today,\n,,\nFROM,TO,WEIGHT\na,b,1.5\n,,\nb,c,2\n,,\n",
        ",,,\n,source,target,weight\n,a,b,1.5\n,b,c,2\n",
        "Source,Target,Type,Id,Weight\na,b,Undirected,7,1.5\nb,c,Undirected,8,2\n",
        "Weight (kg),year,Target ID,Source ID\n1.5,2001,b,a\n2,2002,c,b\n",
        "id,source,target,year,volume\n1,a,b,2001,1.5\n2,b,c,2002,2\n",
        "source,target,lanes,distance\na,b,4,1.5\nb,c,6,2\n",
        'source,target,weight,remark\na,b,1.5\nb,c,2,"two\nlines"\n',
        "source,target,weight,\na,b,1.5,\nb,c,2,\n",
        "person,friend,closeness\na,b,1.5\nb,c,2\n",
        "a,b,Weight\na,b,1.5\nb,c,2\n",
        "source,target,weight,tags\na,b,1.5,x;y\nb,c,2,y;z\n",
        "weight,person,friend\n1.5,a,b\n2,b,c\n",
        ",gene1,gene2,score\n0,a,b,1.5\n1,b,c,2\n",
        '"from" "to" "weight"\n"1" "a" "b" 1.5\n"2" "b" "c" 2\n',
        "# u v year weight\na b 1999 1.5\nb c 2004 2\n",
        "My graph\nStadt 1;Stadt 2;Entfernung\na;b;1,5\nb;c;2\n",
    ],
)
def test_tables_as_people_save_them(read, text):
    assert edges_of(read(text).graph) == ABC


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("source,target\na,b\n", {("a", "b"): 1}),
        ("gene1,gene2\nx,y\ny,z\n", {("x", "y"): 1, ("y", "z"): 1}),
        ("left,right\n1,2\n2,3\n", {(1, 2): 1, (2, 3): 1}),
        ("u,v\nv,w\n", {("u", "v"): 1, ("v", "w"): 1}),
        ("n1,n2\nn3,n4\n", {("n1", "n2"): 1, ("n3", "n4"): 1}),
        ("a,b\nc,d\n", {("a", "b"): 1, ("c", "d"): 1}),
        ("source target\nsource x\n", {("source", "target"): 1, ("source", "x"): 1}),
        ("source,target,5\n", {("source", "target"): 5}),
        ("#py,#go,3\n#go,c#,2\n", {("#py", "#go"): 3, ("#go", "c#"): 2}),
        ("#From\tTo\n1\t2\n#2\t3\n3 4\n", {(1, 2): 1, (3, 4): 1}),
        ('"Lee, Ann","Bo ""B""",2\n', {("Lee, Ann", 'Bo "B"'): 2}),
        ("Ann Lee\tBo Ray\t2\n", {("Ann Lee", "Bo Ray"): 2}),
        ("Lee, Ann;Ray, Bo;2,5\n", {("Lee, Ann", "Ray, Bo"): 2.5}),
        ('"Ann Lee" Bo 2\n', {("Ann Lee", "Bo"): 2}),
        ("source,target,id\na,b,7\n", {("a", "b"): 1}),
    ],
)
def test_a_first_edge_is_no_header_and_a_name_is_no_comment(read, text, edges):
    assert unordered(edges_of(read(text).graph)) == unordered(edges)


@pytest.mark.parametrize(
    ("separator", "cells", "weights"),
    [
        (";", ["1.234,5", "1.000"], [1234.5, 1000]),
        (";", ["1,234", "2"], [1.234, 2]),
        (";", ["1.234", "2"], [1.234, 2]),
        (";", ["1 234,5", "1\xa0000"], [1234.5, 1000]),
        (",", ['"1,234.5"', '"1,000"'], [1234.5, 1000]),
        (",", ["\u22122", "1.5D2"], [-2, 150]),
        ("\t", ["1,5", "1,250"], [1.5, 1.25]),
        ("\t", ["1 250", "2"], [1250, 2]),
    ],
)
def test_the_whole_column_decides_the_decimal_mark(read, separator, cells, weights):
    text = "".join(separator.join([str(i), "9", cell]) + "\n" for i, cell in enumerate(cells))
    assert read(text).graph.weights.tolist() == weights


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b 1,234\nb c 2\n", "line 1: '1,234' may hold a decimal comma or a thousands comma"),
        ("a;b;1,5\nb;c;2.5\n", "line 2: '2.5' and the earlier '1,5' have different decimal marks"),
        ("a,b,n/a\nc,d,2\nd,e,3\n", "line 1: 'n/a' is not a number"),
        ("a,b,\nc,d,2\nd,e,3\n", "line 1: the weight is missing"),
        ("a c\nc d 2\nd e 3\n", "line 1: expected 3 columns"),
        ("a b 1\nb c 2\nc d", "line 3: expected 3 columns, but found 2 columns: 'c d'. Is the"),
        ("from,to,weight,type\na,b,1,x\nb,c,1", "line 3: expected 4 columns"),
        ("from,to,weight\na,b,1,5\n", "line 2: expected 3 columns, but found 4"),
        ("from,to,price\na,b,$5\nb,c,£4\n", "line 2: '$5' is not a number"),
        ('from,to,w\n"a\nb",c,1\nc,,2\n', "line 4: an end of the edge is missing"),
        ('from,to,note\na,b,"open\nb,c,x\n', "line 2: a quote is not closed"),
        ("from,to\na,b\nfrom,to\nb,c\n", "line 3: the header appears again"),
        ("from,to,cost,distance\na,b,1,2\n", "line 1: the weight could be 'cost' or 'distance'"),
        ("name,weight\na,1\nb,2\n", "no two columns could hold the ends"),
        ("from,to,weight\n", "line 1: there is a header, but no edges"),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "line 3: the comment on line 1 announces 3 edges"),
        ("4 6 2\n" + "1 2 1\n" * 6, "line 1: this looks like a header of three counts"),
    ],
)
def test_refusals(refusal, text, message):
    assert message in refusal(text)


def test_labels_are_neither_merged_nor_changed(read):
    names = ["007", "7", "NA", "1e3", "1000", "+7", "7.0", "null", "nan", "Ann", "ann"]
    file = read("source,target\n" + "".join(f"hub,{name}\n" for name in names))
    assert sorted(file.graph.labels) == sorted(["hub", *names])
    assert "'007' and '7' look alike, but are two vertices" in file.notes


def test_labels_are_integers_only_if_that_changes_none(read):
    assert json.dumps(read("10 9\n-1 10\n").graph.labels) == "[-1, 9, 10]"
    assert read("10 09\n1 10\n").graph.labels == ["1", "09", "10"]
    big = [str(10**20 + 1), str(10**20 + 2)]
    assert read(f"{big[1]},{big[0]},3\n").graph.labels == big


def test_the_order_of_rows_does_not_change_the_hash(read):
    numbered = read("1 2 5\n2 10 6\n").graph.hash
    assert read("v10 v2 6\nv2 v1 5\n").graph.hash == numbered
    assert read("1.0e+01 2.0e+00 6\n1.0e+00 2.0e+00 5\n").graph.hash == numbered


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Towns\nfrom,to\na,b\n", "line 1 was skipped as a title: 'Towns'"),
        ("cat,dog\na,b\nb,c\n", "the first row was read as an edge; --columns cat,dog makes it"),
        ("from,to,volume\na,b,2\n", "the weights were taken from 'volume'"),
        ("from,to,year\na,b,2\n", "every edge has weight 1, since 'year'"),
        ("1,2\n2,3\n3,NA\n", "most vertices are numbers, but 'NA'"),
    ],
)
def test_guesses_are_noted(read, text, note):
    assert any(note in made for made in read(text).notes)


def test_a_header_above_text_alone_is_known_by_its_words_or_asked_about(read, refusal):
    body = "Ada,Bo\nBo,Cy\nCy,Di\nDi,Ada\n"
    assert read("person,friend\n" + body).graph.n == 4
    assert read("person,friend\nfriend,Bo\n" + body).graph.n == 6
    assert "--format edgelist or --columns wer,wen" in refusal("wer,wen\n" + body)
    assert read("wer,wen\n" + body, columns="wer,wen").graph.n == 4
    assert read("wer,wen\n" + body, format="edgelist").graph.n == 6


@pytest.mark.slow
def test_random_lists_of_numbers_are_read_as_they_were_meant(read):
    chance = random.Random(0)
    for _ in range(300):
        first, n = chance.choice([0, 1]), chance.choice([5, 8, 30])
        pairs = list(combinations(range(first, first + n), 2))
        pairs = [
            pair[:: chance.choice([1, -1])] for pair in chance.sample(pairs, chance.randint(5, 10))
        ]
        columns, separator = chance.choice([2, 3, 4]), chance.choice(" \t,;")
        rows = [(*pair, chance.randint(1, 11), 1999)[:columns] for pair in pairs]
        text = "".join(separator.join(map(str, row)) + "\n" for row in rows)
        try:
            graph = read(text).graph
        except InputError as error:
            assert "--format edgelist" in str(error), text
            graph = read(text, format="edgelist").graph
        expected = {row[:2]: (*row, 1)[2] for row in rows}
        assert unordered(edges_of(graph)) == unordered(expected), text


def test_lines_are_counted_through_a_long_file(refusal):
    rows = "".join(f"v{i},v{i + 1},1\n" + "\n" * (i % 1000 == 0) for i in range(20_000))
    assert ", line 20021: 'x' is not" in refusal(rows + "a,b,x\n")
    assert ", line 20021: the pair ('v1', 'v0')" in refusal(rows + "v1,v0,2\n")


@pytest.mark.parametrize(
    "text",
    [
        "0,1,2\na,b,3\nb,c,4\nc,d,5\nd,a,1\n",
        ",0,1,2\n0,a,b,3\n1,b,c,4\n2,c,d,5\n3,d,a,1\n",
        "date,home,away,goals\n2020-01-01,a,b,3\n2020-01-02,b,c,4\n2020-01-03,c,d,5\nMay,d,a,1\n",
    ],
)
def test_column_numbers_and_dates_are_no_vertices(read, text):
    assert edges_of(read(text).graph) == {
        ("a", "b"): 3,
        ("a", "d"): 1,
        ("b", "c"): 4,
        ("c", "d"): 5,
    }


def test_an_id_is_a_vertex_only_if_it_is_like_the_other_end(read):
    assert list(read("id,person,friend\n1,x,y\n2,y,z\n3,z,x\n").graph.labels) == ["x", "y", "z"]
    assert edges_of(read("id,friend,minutes\n1,2,7\n2,3,8\n").graph) == {(1, 2): 7, (2, 3): 8}


@pytest.mark.parametrize(
    ("doubtful", "plain", "note"),
    [
        ("0,1,2\n1,6,3\n6,7,4\n7,8,5\n", "0,1,3\n1,6,3\n6,7,4\n7,8,5\n", "makes it a header"),
        ("a;b;950\nb;c;12.500\n", "a;b;0.950\nb;c;12.500\n", "'12.500' was read with a decimal"),
        ("a b 1082040961\nb c 1082155839\n", "a b 1082040961\nb c 5\n", "looks like times"),
    ],
)
def test_a_doubtful_reading_gets_a_note(read, doubtful, plain, note):
    (found,) = read(doubtful).notes
    assert note in found
    assert not read(plain).notes
