import os
import re
import signal
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

import ksubgraph as ks
import methods
from tests.harness.support import FAULTS, wait_for

EDGES = pd.DataFrame({"from": list("abc"), "to": list("bcd"), "km": [5, 7, 1], "toll": [9, 1, 2]})
NETWORK = nx.from_pandas_edgelist(EDGES, "from", "to", edge_attr=True)
MATRIX = nx.to_pandas_adjacency(NETWORK, weight="km")


def solved(given, k=2, **keywords):
    answer = ks.solve(given, k, method="mip1", **keywords)
    assert answer.status == "optimal"
    return answer.value, answer.vertices


@pytest.mark.slow
def test_every_kind_of_input_gives_the_same_answer(capsys):
    EDGES.to_csv("roads.csv", index=False)
    instance = ks.Instance.from_matrix(MATRIX, 2)
    for given in (NETWORK, EDGES, "roads.csv", Path("roads.csv")):
        assert solved(given, weight="km") == (7, ["b", "c"])
        assert solved(given, "50%", weight="toll") == (9, ["a", "b"])
        assert solved(given, 3, weight="none")[0] == 2
    for given in (MATRIX, instance, instance.graph):
        assert solved(given, np.int64(2)) == (7, ["b", "c"])
    for given in (MATRIX.to_numpy(), csr_array(MATRIX.to_numpy()), MATRIX.to_numpy().tolist()):
        assert solved(given) == (7, [1, 2])
        assert solved(given, labels="wxyz", vertex_weights=[3, 0, 0, 0]) == (8, ["w", "x"])
    assert solved(EDGES, columns=["to", "from"], weight="km")[0] == 7
    assert solved(np.array([[1, 2, 5], [2, 3, 7], [3, 4, 1], [4, 5, 2]])) == (7, [2, 3])
    assert solved(EDGES, source="to", target="from", weight="km")[0] == 7
    assert solved(instance, None) == (7, ["b", "c"])
    assert solved(instance, 3, minimize=True) == (1, ["a", "c", "d"])
    assert solved(ks.Instance(instance.graph, 2, minimize=True), 3)[0] == 1
    assert capsys.readouterr() == ("", "")


@pytest.mark.slow
def test_labels_of_any_class_come_back_as_they_are():
    locks = [threading.Lock() for _ in range(3)]
    network = nx.Graph([(locks[0], locks[1], {"weight": 1}), (locks[1], locks[2], {"weight": 2})])
    assert set(ks.solve(network, 2, method="mip1").vertices) == set(locks[1:])


@pytest.mark.slow
def test_an_answer_shows_itself_draws_itself_and_values_other_subsets():
    network = nx.relabel_nodes(NETWORK, {"b": "<b>"})
    with pytest.warns(UserWarning, match="every edge has weight 1") as notes:
        answer = ks.solve(network, 3, method="mip1")
    assert notes[0].filename == __file__
    assert isinstance(answer, methods.Result)
    assert repr(answer).startswith("Answer(status='optimal', value=2, bound=2, vertices=[")
    assert "value     2\n" in str(answer)
    assert "&lt;b&gt;" in answer._repr_html_()
    assert (answer.value_of(["a", "<b>"]), answer.value_of(answer.vertices)) == (1, 2)
    for labels, cause in ((["a", "bb"], "unknown label"), (["a", "a"], "repeats"), ("a", "list")):
        with pytest.raises(ks.InputError, match=cause):
            answer.value_of(labels)
    answer.plot("best.svg")
    assert "&lt;b&gt;" in Path("best.svg").read_text()
    from matplotlib import pyplot

    assert answer.plot() is pyplot.gcf()
    pyplot.close()


@pytest.mark.slow
def test_ctrl_c_gives_the_best_so_far_even_from_a_method_that_hangs(tmp_path):
    note = tmp_path / "note"
    interrupt = threading.Thread(
        target=lambda: wait_for(note.exists) and os.kill(os.getpid(), signal.SIGINT)
    )
    interrupt.start()
    answer = ks.solve(MATRIX, 2, method=f"hangs:note={note}", plugin=FAULTS, time_limit=None)
    interrupt.join()
    assert (answer.status, answer.message, answer.value) == ("time_limit", "interrupted", 5)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.slow
def test_a_proof_that_is_not_written_is_a_warning():
    settings = {"plugin": FAULTS, "proof": "best.proof"}
    assert ks.solve(MATRIX, 2, method="proves", **settings).proof == "best.proof"
    with pytest.warns(UserWarning, match="best.proof is an older file"):
        assert ks.solve(MATRIX, 2, method="proves:fault=dies", **settings).proof is None


@pytest.mark.parametrize(
    ("given", "keywords", "cause"),
    [
        (MATRIX, {"k": None}, "as in k=10"),
        (MATRIX, {"k": 2.5}, "not a value of k"),
        (MATRIX, {"k": 5}, "outside 0..4"),
        (MATRIX, {"minimise": True}, "Did you mean 'minimize'"),
        (MATRIX, {"method": len}, "len is not a method"),
        (MATRIX, {"time_limit": -1}, "not a time limit"),
        (MATRIX, {"threads": 1.5}, "whole number"),
        (MATRIX, {"proof": "absent/p"}, "there is no folder absent"),
        (NETWORK, {"sheet": "one"}, "sheet= does not apply to a networkx graph"),
        (ks.Instance.from_matrix(MATRIX, 2), {"weight": "km"}, "has been read"),
        ({"a": "b"}, {}, "not a dict"),
        ("absent.csv", {}, "absent.csv"),
    ],
)
def test_bad_input_is_raised_with_its_cause(given, keywords, cause):
    with pytest.raises(ks.InputError, match=re.escape(cause)):
        ks.solve(given, **{"k": 2} | keywords)
