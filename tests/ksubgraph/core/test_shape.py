import numpy as np
import pytest

from ksubgraph import Graph, Points, solve
from ksubgraph.core import shape
from ksubgraph.core.metrics import METRICS
from ksubgraph.core.shape import shape_of


@pytest.mark.parametrize(
    ("subset", "pieces"), [([], 0), ([4], 1), ([2, 1, 0], 1), ([0, 2], 2), ([0, 1, 3, 4, 5], 3)]
)
def test_pieces(subset, pieces):
    graph = Graph.from_edges(6, [0, 1, 3, 4], [1, 2, 4, 5], [1, 2, -3, 0])
    assert shape_of(graph, subset) == {"pieces": pieces}


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize(("count", "dimensions"), [(5, 2), (300, 2), (300, 12)])
def test_the_closest_pair_and_the_mean_are_those_of_all_pairs(metric, count, dimensions):
    chance = np.random.default_rng(count)
    rows = chance.uniform(-80, 80, (count + 9, 2 if metric == "haversine" else dimensions))
    rows = rows > 0 if metric in ("hamming", "tanimoto") else rows
    points = Points(rows, metric, weights=np.ones(len(rows)))
    subset = chance.permutation(len(rows))[:count]
    distances = points.distances(subset, subset)[np.triu_indices(count, 1)]
    found = shape_of(points, subset.tolist())
    assert found["mean_distance"] == pytest.approx(distances.mean())
    assert found["closest_distance"] == pytest.approx(distances.min())
    assert len(set(found["closest_pair"]) & set(subset.tolist())) == 2


def test_repeated_points_are_the_closest():
    rows = np.arange(400.0)
    rows[300] = 7
    found = shape_of(Points(rows, labels=[f"p{i}" for i in range(400)]), range(400))
    assert (found["closest_pair"], found["closest_distance"]) == (["p7", "p300"], 0)


def test_one_point_has_no_pair_and_too_many_have_only_a_mean(monkeypatch):
    points = Points([0, 3, 9])
    assert shape_of(points, [1]) == shape_of(points, None) == {}
    monkeypatch.setattr(shape, "MOST_SCANNED", 1)
    assert shape_of(points, [0, 1, 2]) == {"mean_distance": 6}


@pytest.mark.slow
def test_the_answer_of_a_network_counts_its_pieces():
    best = solve(Graph.from_edges(5, [0, 2], [1, 3]), 4, method="greedy")
    assert (best.pieces, best.mean_distance, best.closest_pair) == (2, None, None)
    assert "2, with no edge between them" in str(best)
