import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from ksubgraph import InputError, Instance
from tests.ksubgraph.formats.samples import EDGES, SAMPLES, edges_of

pytestmark = pytest.mark.filterwarnings("error")


def test_every_source_gives_one_hash(read):
    rows = [(j, i, weight) for (i, j), weight in reversed(EDGES.items())]
    graph = nx.Graph()
    graph.add_weighted_edges_from(rows)
    frame = nx.to_pandas_adjacency(graph)
    instances = [
        Instance.from_networkx(graph, 2),
        Instance.from_pandas(pd.DataFrame(rows, columns=["From", "To", "km"]), 2, weight="km"),
        Instance.from_pandas(nx.to_pandas_edgelist(graph), 2),
        Instance.from_matrix(frame, 2),
        Instance.from_matrix(frame[[1, 2, 3, 4, 5]], 2),
        Instance.from_matrix(nx.to_scipy_sparse_array(graph), 2, labels=np.array(graph)),
    ]
    assert {instance.hash for instance in instances} == {read(SAMPLES["rudy"]).graph.hash}
    assert {json.dumps(instance.labels) for instance in instances} == {"[1, 2, 3, 4, 5]"}


def test_from_file(tmp_path):
    (tmp_path / "m").write_text(SAMPLES["mdplib"])
    (tmp_path / "e").write_text("a b 1\nb b 1\n")
    assert Instance.from_file(tmp_path / "m").k == 2
    asked = Instance.from_file(tmp_path / "m", "60%", at_most=True, minimize=True)
    assert (asked.k, asked.at_most, asked.minimize) == (3, True, True)
    with pytest.raises(InputError, match="does not state k"):
        Instance.from_file(tmp_path / "e")
    with pytest.warns(UserWarning, match="1 loop dropped") as caught:
        Instance.from_file(tmp_path / "e", 1)
    assert caught[0].filename == __file__


def test_networkx_labels_and_attributes():
    graph = nx.Graph([((0, 1), "x", {"value": 3})])
    graph.add_node(7, weight=2)
    with pytest.warns(UserWarning) as caught:
        instance = Instance.from_networkx(graph, 2)
    assert "pass weight='value'" in str(caught[0].message)
    assert instance.labels == [(0, 1), "x", 7]
    assert (instance.value([0, 1]), instance.value([2])) == (1, 2)
    instance = Instance.from_networkx(graph, 2, weight="value", vertex_weight=None)
    assert instance.value([0, 1, 2]) == 3
    assert Instance.from_networkx(nx.empty_graph(3), 2).n == 3


def test_vertex_weights_stay_with_their_labels():
    for weights in ([1, 2], {9: 1, 4: 2}, pd.Series({4: 2, 9: 1})):
        instance = Instance.from_matrix([[0, 1], [1, 0]], 1, labels=[9, 4], vertex_weights=weights)
        assert dict(zip(instance.labels, instance.vertex_weights, strict=True)) == {9: 1, 4: 2}


def test_frames_keep_their_labels():
    frame = pd.DataFrame({"source": ["007", "NA"], "target": pd.Categorical(["7", "007"])})
    assert edges_of(Instance.from_pandas(frame, 2).graph) == {("7", "007"): 1, ("007", "NA"): 1}
    frame = pd.DataFrame({"a": [2**60 + 1, 2**60 + 2], "b": [0.5, 0.5]})
    assert Instance.from_pandas(frame, 2).labels == [0.5, 2**60 + 1, 2**60 + 2]


def test_the_callers_matrix_is_left_alone():
    dense = np.array([[0.0, 1], [1, 0]])
    sparse = scipy.sparse.coo_array(([1, 1, 2], ([0, 0, 1], [1, 1, 0])), shape=(2, 2))
    assert Instance.from_matrix(dense, 2).value([0, 1]) == 1
    assert Instance.from_matrix(sparse, 2).value([0, 1]) == 2
    assert dense.flags.writeable
    assert sparse.nnz == 3


def frame(**columns):
    return pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"]} | columns, index=[10, 20])


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Instance.from_networkx([], 0), "expected a networkx graph, not a list"),
        (lambda: Instance.from_networkx(nx.Graph([(1, 2, {"weight": None})]), 1), r"edge \(1, 2\)"),
        (lambda: Instance.from_networkx(nx.karate_club_graph(), 1, weight="wieght"), "'weight'"),
        (lambda: Instance.from_matrix(np.ones((2, 3)), 1), "must be square"),
        (lambda: Instance.from_matrix([[0, 1], [1]], 1), "different lengths"),
        (lambda: Instance.from_matrix([[0, 1], [np.nan, 0]], 1), r"entry \[1, 0\]: the weight NaN"),
        (lambda: Instance.from_matrix(np.eye(2) * 1j, 1), "not a real number"),
        (lambda: Instance.from_matrix(np.zeros((2, 2)), 1, labels="aa"), "2 distinct labels"),
        (lambda: Instance.from_matrix(np.zeros((2, 2)), 1, vertex_weights=[1]), "each of 2"),
        (lambda: Instance.from_matrix(scipy.sparse.coo_array((10**9, 10**9)), 1), "the limit"),
        (lambda: Instance.from_pandas({}, 1), "expected a pandas DataFrame"),
        (lambda: Instance.from_pandas(frame(weight=[1, None]), 1), "row 20: the weight NaN"),
        (lambda: Instance.from_pandas(frame(weight=["1", "x"]), 1), "row 20: the weight 'x'"),
        (lambda: Instance.from_pandas(frame(target=["b", None]), 1), "row 20: an end"),
        (lambda: Instance.from_pandas(frame(x=[1, 2], y=[3, 4]), 1), "with weight="),
        (lambda: Instance.from_pandas(frame(), 1, source="sorce"), "Did you mean 'source'"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(InputError, match=message):
        build()
