import math
import pickle
import tracemalloc
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from ksubgraph import InputError, Instance, Points
from ksubgraph.core.coordinates import Origin
from ksubgraph.core.errors import Unsupported
from ksubgraph.core.metrics import METRICS


def cosine(a, b):
    return a @ b / math.sqrt((a @ a) * (b @ b))


def haversine(a, b):
    (p, l), (q, m) = np.radians([a, b])
    h = math.sin((p - q) / 2) ** 2 + math.cos(p) * math.cos(q) * math.sin((l - m) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(h))


DEFINITIONS = {
    "euclidean": math.dist,
    "manhattan": lambda a, b: np.abs(a - b).sum(),
    "cosine": lambda a, b: 1 - cosine(a, b),
    "angular": lambda a, b: math.acos(cosine(a, b)),
    "hamming": lambda a, b: (a != b).sum(),
    "tanimoto": lambda a, b: (a != b).sum() / max(np.maximum(a, b).sum(), 1),
    "haversine": haversine,
}


def sample(metric, n):
    rng = np.random.default_rng(0)
    if metric in ("hamming", "tanimoto"):
        return rng.integers(0, 2 if metric == "tanimoto" else 3, (n, 7))
    return rng.uniform(-90, 90, (n, 2 if metric == "haversine" else 4))


@pytest.mark.parametrize("metric", METRICS)
def test_every_view_of_the_weights_follows_the_definition(metric):
    rows, own = sample(metric, 12), np.arange(12) - 3
    points, measure = Points(rows, metric, weights=own), DEFINITIONS[metric]
    subset = [1, 4, 5, 8, 11]
    value = sum(measure(rows[i], rows[j]) for i, j in combinations(subset, 2)) + own[subset].sum()
    assert points.value(subset) == pytest.approx(value, rel=1e-12)
    assert points.as_graph().value(subset) == pytest.approx(value, rel=1e-12)
    assert points.induced(np.array(subset)).value(range(5)) == points.value(subset)
    assert points.row(0) == pytest.approx([0, *(measure(rows[0], row) for row in rows[1:])])
    assert points.value([]) == 0
    largest = points.as_graph().largest_weight
    assert largest / 4 <= points.largest_weight <= largest


@pytest.mark.parametrize("metric", METRICS)
def test_a_value_of_several_blocks(metric):
    points = Points(sample(metric, 600), metric)
    assert points.value(range(600)) == pytest.approx(points.as_graph().weights.sum(), rel=1e-12)
    assert 0 < points.smallest_weight <= points.as_graph().weights.min()


def test_near_twins_and_opposites_keep_their_digits():
    rows = [[1, 0], [1, 1e-9], [-1, 1e-9]]
    assert Points(rows, "cosine").value([0, 1]) == pytest.approx(5e-19, rel=1e-9, abs=0)
    assert Points(rows, "angular").row(0)[1:] == pytest.approx([1e-9, math.pi - 1e-9], 1e-14, 0)
    assert Points([[90, 10], [90, -70]], "haversine").value([0, 1]) == 0
    assert Points([[0, 0], [0, 0]], "tanimoto").value([0, 1]) == 0


def test_whole_distances_give_whole_values():
    assert type(Points([[0, 1], [3, 5]], "manhattan").value([0, 1])) is int
    assert Points([[0, 1.5], [3, 5]], "hamming").granularity == 1
    assert Points([[0, 1.5], [3, 5]], "manhattan").granularity == 0
    assert Points([[0, 1], [3, 5]], "hamming", weights=[0.5, 0]).granularity == 0


def test_the_hash_is_of_coordinates_metric_and_weights():
    rows = np.array([[0.0, 1], [2, 3]])
    same = Points(rows), Points(rows.astype("f4"), labels=["a", "b"]), Points([[-0.0, 1], [2, 3]])
    others = Points(rows, "manhattan"), Points(rows, weights=[0, 1]), Points(rows.ravel())
    assert len({points.hash for points in same}) == 1
    assert len({points.hash for points in (*same, *others)}) == 4


def test_points_cannot_be_changed_here_or_after_a_journey():
    rows = np.eye(3)
    points = Points(rows, labels=["a", "b", "c"], weights={"b": 2})
    rows[0, 0] = 9
    copy = pickle.loads(pickle.dumps(Instance(points, 2))).weights
    assert copy.value([0, 1]) == points.value([0, 1]) == 2 + math.sqrt(2)
    assert copy.labels == ["a", "b", "c"]
    assert not copy.coordinates.flags.writeable


def test_many_points_take_little_memory_and_are_never_listed():
    points = Points(np.random.default_rng(0).random((50_000, 3)))
    points.value([0, 1])
    tracemalloc.start()
    assert points.hash and points.largest_weight and points.value(range(3000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6
    with pytest.raises(Unsupported, match="50,000 points"):
        points.as_graph()


def test_standardizing_divides_by_n_and_notes_a_constant_column():
    with pytest.warns(UserWarning, match="column 1 is constant"):
        points = Points([[1, 0.1], [3, 0.1], [5, 0.1]], standardize=True)
    assert points.coordinates == pytest.approx(np.array([[-1, 0], [0, 0], [1, 0]]) * 1.5**0.5)


@pytest.mark.parametrize(
    "names", [("lon", "lat"), ("Longitude", "y"), ("decimalLongitude", "pickup_LAT")]
)
def test_latitude_and_longitude_are_found_by_name(names):
    frame = pd.DataFrame([[100, 10], [-120, 50]], columns=names)
    assert Points(frame, "haversine").coordinates.tolist() == [[10, 100], [50, -120]]


def test_a_frame_gives_labels_weights_and_categories():
    frame = pd.DataFrame({"name": list("abc"), "kind": list("xxy"), "u": [0, 3, 3], "w": [1, 2, 4]})
    with pytest.warns(UserWarning) as notes:
        points = Points(frame, weights="w")
    assert ["'name' names" in str(notes[0].message), "'kind'" in str(notes[1].message)] == [1, 1]
    assert (points.labels, points.value([0, 2])) == (["a", "b", "c"], 8)
    assert Points(frame, "hamming", labels="name").row(0).tolist() == [0, 2, 3]
    indexed = frame.set_index("name")
    assert Points(indexed[["u"]], weights=indexed.w[::-1]).vertex_weights.tolist() == [1, 2, 4]


def test_a_reader_names_its_own_rows_and_takes_the_notes():
    origin = Origin(["size", "lon", "lat"], lambda row: f"line {row + 2}")
    with pytest.raises(InputError, match="line 3, column 'lat' is 200"):
        Points([[np.nan, 0, 0], [1, 0, 200]], "haversine", origin=origin)
    assert origin.notes == ["haversine leaves out column 'size'"]


@pytest.mark.parametrize(
    ("rows", "keywords", "message"),
    [
        ([[1, 2], [3, np.nan]], {}, "row 1, column 1 is missing"),
        ([[1, 2], [None, 3]], {}, "row 1, column 0 is missing"),
        (np.array([[1, np.inf]], "f4"), {}, "row 0, column 1 is inf"),
        (pd.DataFrame({"u": [1, None]}, ["a", "b"], dtype="Int64"), {}, "'b', column 'u' is miss"),
        (pd.DataFrame({"u": ["1", "two"]}), {}, "row 1, column 'u' is 'two'"),
        (pd.DataFrame({"u": [1]}), {"labels": "v"}, "unknown column 'v'"),
        ([[1, 2], [3]], {}, "one length"),
        ([], {}, "a row of coordinates"),
        ([[1j]], {}, "real numbers"),
        ([[0], [1e-200]], {}, "scale them up"),
        ([[1, 0], [1, 1e-160]], {"metric": "cosine"}, "too close for cosine"),
        ([[50, 0]] * 300 + [[50, 1e-160]], {"metric": "haversine"}, "too close for haversine"),
        ([[1, 2], [0, 0]], {"metric": "cosine"}, "row 1 is all zeros"),
        ([[1], [2], [3]], {"metric": "angular", "standardize": True}, "row 1 is the mean"),
        ([[0, 2]], {"metric": "tanimoto"}, "column 1 is 2, but tanimoto"),
        ([[0, 1]], {"metric": "tanimoto", "standardize": True}, "cannot standardize"),
        ([[0, 400]], {"metric": "haversine"}, "a longitude"),
        ([[0, 1, 2]], {"metric": "haversine"}, "two columns"),
        ([[0]], {"metric": "euclidian"}, "Did you mean 'euclidean'"),
        ([[0], [1]], {"labels": ["a", "a"]}, "the label 'a'"),
        ([[0], [1]], {"labels": ["a"]}, "1 labels for 2"),
        ([[0], [1]], {"weights": [1]}, "expected 2 vertex weights"),
        ([[0], [1]], {"weights": {2: 1}}, "no such point"),
    ],
)
def test_bad_input_is_named(rows, keywords, message):
    with pytest.raises(InputError, match=message):
        Points(rows, **keywords)
