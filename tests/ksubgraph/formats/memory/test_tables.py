"""`from_table` tells a matrix from a list of edges as a file's reader does."""

import io

import numpy as np
import pandas as pd
import pytest

from ksubgraph import InputError, Instance
from tests.ksubgraph.formats.samples import edges_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NAMES = list("abcd")
VALUES = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])
FRAME = pd.DataFrame(VALUES, NAMES, NAMES)
UPPER = FRAME.where(np.triu(VALUES) > 0)
ROWS = [(a, b, FRAME.loc[a, b]) for a in NAMES for b in NAMES if a < b]
EDGES = pd.DataFrame(ROWS, columns=["source", "target", "km"])
TABLES = {
    "array": VALUES,
    "lists": VALUES.tolist(),
    "bare frame": pd.DataFrame(VALUES),
    "frame": FRAME,
    "shuffled": FRAME[NAMES[::-1]],
    "named columns": FRAME.reset_index(drop=True),
    "named rows": pd.DataFrame(VALUES, NAMES),
    "R's names": FRAME.add_prefix("X"),
    "labels in a column": pd.read_csv(io.StringIO(FRAME.to_csv())),
    "NaN in one half": UPPER,
    "NA in one half": UPPER.astype("Int64"),
    "pivoted": EDGES.pivot(index="source", columns="target", values="km"),
    "percentages": (FRAME * 100).astype(str) + "%",
    "stacked": FRAME.stack(),
    "stacked half": UPPER.stack(),
    "stacked and reset": FRAME.stack().reset_index(),
    "edges": EDGES,
    "edges by source": EDGES.set_index("source"),
    "grouped": EDGES.groupby(["source", "target"]).sum(),
    "filtered": EDGES.set_axis([9, 7, 5, 3, 2, 1]),
    "rows": ROWS,
    "unnamed rows": pd.DataFrame(ROWS),
    "Cytoscape": pd.DataFrame({"name": EDGES.source + " (pp) " + EDGES.target, "km": EDGES.km}),
}


@pytest.mark.parametrize("name", TABLES)
def test_one_graph_in_any_table(name):
    instance = Instance.from_table(TABLES[name], 2)
    assert instance.graph.weights.tolist() == [1, 2, 3, 4, 5, 6]
    is_bare = name in ("array", "lists", "bare frame")
    assert list(instance.labels) == ([0, 1, 2, 3] if is_bare else NAMES)


def test_a_square_frame_of_edges_is_no_matrix():
    frame = pd.DataFrame({"source": [1, 2, 3], "target": [2.0, 3.0, 4.0], "weight": [3, 4, 5]})
    instance = Instance.from_table(frame, 2)
    assert edges_of(instance.graph) == {(1, 2): 3, (2, 3): 4, (3, 4): 5}
    assert {type(label) for label in instance.labels} == {int}


def test_a_large_matrix_is_known_by_its_first_rows():
    points = np.random.default_rng(0).normal(size=(300, 400)).astype(np.float32)
    assert Instance.from_table(np.corrcoef(points), 2).n == 300
    with pytest.raises(InputError, match="metric="):
        Instance.from_table(points, 2)


def test_doubts_are_put_in_keywords():
    ratings = pd.DataFrame({"userId": [1, 1, 2], "movieId": [1, 2, 1], "rating": [5, 3, 3]})
    for build in (Instance.from_table, Instance.from_pandas):
        with pytest.raises(InputError, match='format="bipartite"'):
            build(ratings, 2)
        assert build(ratings, 2, format="bipartite", weight="none").value(range(4)) == 3


def test_a_whole_number_past_a_double_gets_a_note():
    with pytest.warns(UserWarning, match="9007199254740993 has too many digits"):
        Instance.from_table(EDGES.assign(km=2**53 + 1), 2)
