"""Lists, several sizes and saved answers, from Python."""

import csv
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ksubgraph as ks
from ksubgraph.core.quantities import parse_sizes
from ksubgraph.formats.answers.spreadsheet import write_table
from ksubgraph.formats.answers.subgraph import write_subgraph

PLACES = "name,zip,x,y,note\n=cmd,02134,0,0,@home\n007,10001,3,4,far\nZoë,00501,1,1,\n"


@pytest.mark.slow
def test_sizes_come_in_the_order_given():
    graph = nx.les_miserables_graph()
    answers = ks.solve(graph, k=range(6, 2, -1), forbid="Javert")
    singly = [ks.solve(graph, k, forbid="Javert").value for k in (6, 5, 4, 3)]
    assert [(one.k, one.value) for one in answers] == list(zip((6, 5, 4, 3), singly, strict=True))
    assert answers.table().groupby("k").adds.sum().tolist() == [2 * v for v in singly[::-1]]
    assert answers.plot("k.png").axes[0].lines[0].get_ydata().tolist() == singly[::-1]
    assert [path.name for path in answers.save("s.graphml")][:2] == ["s.k6.graphml", "s.k5.graphml"]
    assert "Valjean" in str(answers)
    assert [one.k for one in ks.solve(graph, np.array([3]))] == [3]


@pytest.mark.slow
def test_alternatives_have_the_users_own_labels():
    a, b, c, d = (frozenset([place]) for place in range(4))
    graph = nx.Graph([(a, b, {"weight": 5}), (b, c, {"weight": 3}), (c, d, {"weight": 1})])
    answer = ks.solve(graph, 2, top=2)
    assert answer.alternatives == [(5, [a, b]), (3, [b, c])]
    assert (answer.status, answer.common) == ("optimal", [b])
    assert answer.table()["rank"].tolist() == [1, 1, 2, 2]


@pytest.mark.slow
def test_points_are_saved_with_their_columns_and_never_over_their_file():
    Path("places.csv").write_text(PLACES, encoding="utf-8")
    answer = ks.solve("places.csv", 2, metric="euclidean", columns="x,y", label="name")
    assert answer.table().zip.tolist() == ["02134", "10001"]
    assert list(csv.reader(answer.save("out.csv").read_text().splitlines())) == [
        ["vertex", "adds", "name", "zip", "x", "y", "note"],
        ["'=cmd", "5.0", "'=cmd", "'02134", "0", "0", "'@home"],
        ["'007", "5.0", "'007", "10001", "3", "4", "far"],
    ]
    assert nx.read_graphml(answer.save("out.graphml")).nodes["=cmd"]["zip"] == "02134"
    with pytest.raises(ks.InputError, match="would overwrite the graph's own file"):
        answer.save("places.csv")


def test_text_stays_text_in_a_spreadsheet():
    guarded = ["=1+1", "+1", "-a", "@x", "\t=1", " =1", "007", "1e5", "SEPT2", "1-2", "1.10", "'a"]
    guarded += [10**17, "TRUE"]
    plain = ["Zoë", "a;=1", 'say "x"', -5, "12", 2.5, "Marcus"]
    write_table(pd.DataFrame({"vertex": guarded + plain, "=head": -1.5}), Path("t.csv"))
    head, *rows = csv.reader(Path("t.csv").read_text(encoding="utf-8-sig").splitlines())
    assert head == ["vertex", "'=head"]
    assert [row[0] for row in rows] == [f"'{text}" for text in guarded] + list(map(str, plain))
    assert {row[1] for row in rows} == {"-1.5"}


def test_a_saved_subgraph_reads_back_with_the_subsets_value():
    labels = ["<a&b>", "x\x01", 1, "1", "out"]
    edges = [0, 1, 0], [1, 2, 4], [0.1, -2, 7]
    graph = ks.Graph.from_edges(5, *edges, vertex_weights=[1, 0, 0.5, 3, 9], labels=labels)
    write_subgraph(graph, [0, 1, 2, 3], Path("s.graphml"))
    assert ks.Instance.from_file("s.graphml", 4).value(range(4)) == graph.value([0, 1, 2, 3])
    adds = dict(nx.read_graphml("s.graphml").nodes(data="adds"))
    assert adds == pytest.approx({"<a&b>": 1.1, "x\\x01": -1.9, "1": -1.5, "1_2": 3})


def test_ranges_of_sizes():
    assert parse_sizes("10..45:10", 50) == [10, 20, 30, 40]
    assert parse_sizes("7, 2..3", 50) == [7, 2, 3]
    assert parse_sizes("10%..50%:10%", 77) == [8, 15, 23, 31, 39]
    for text in ("5..", "..5", "1...5", "2..9:0", "2..9:-1", "2..9:x", "2,,3", []):
        with pytest.raises(ks.InputError):
            parse_sizes(text, 50)
