"""`tangent` against enumeration, with every proof checked, on each route that it can take."""

import itertools

import numpy as np
import pytest

import methods
from ksubgraph import Graph, Instance, Points
from ksubgraph.core.metrics import METRICS
from ksubgraph.proofs import verify_proof
from ksubgraph.proofs.records import read_records
from methods.points.bounds import concavity
from methods.runtime.context import Context
from methods.testing.enumeration import enumerated_optimum
from methods.testing.point_trials import ARRANGEMENTS, PointTrial
from methods.testing.trials import WEIGHTS, Trial
from tests.methods.points.routes import ROUTES, check, take_route


@pytest.mark.slow
@pytest.mark.parametrize("route", ROUTES)
def test_points_agree_with_enumeration(route, monkeypatch, tmp_path):
    take_route(monkeypatch, route)
    seen, rng = set(), np.random.default_rng(len(route))
    for metric, arrangement in itertools.product(METRICS, ARRANGEMENTS):
        for weighted, at_most in ((False, False), (True, bool(rng.integers(2)))):
            k, dimension, seed = map(int, rng.integers([2, 2, 0], [7, 16, 1000]))
            trial = PointTrial(metric, arrangement, 13, k, dimension, weighted, at_most, seed=seed)
            print(trial)
            seen |= check(trial.instance(), tmp_path / "p")
    assert ROUTES[route][0] in seen


@pytest.mark.slow
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("at_most", [False, True])
def test_a_matrix_is_never_assumed_to_hold_distances(weights, at_most, tmp_path):
    assert "lift" in check(Trial(weights, 10, 4, 90, at_most, at_most).instance(), tmp_path / "p")


def test_rounded_distances_are_solved_as_they_are(monkeypatch, tmp_path):
    monkeypatch.setattr(concavity, "BLOCK", 4)
    rows = 9 * np.random.default_rng(3).random((15, 2))
    graph = Points(rows).as_graph()
    rounded = Graph.from_edges(15, graph.tails, graph.heads, np.rint(graph.weights))
    check(Instance(rounded, 5), tmp_path / "p")
    assert next(r["lift"] for r in read_records(tmp_path / "p") if r["record"] == "lift") > 0.1


@pytest.mark.parametrize(
    "points",
    [
        Points(np.ones((9, 2))),
        Points(np.ones((9, 2)), "angular", weights=np.arange(9) % 4),
        Points(1e9 + np.random.default_rng(0).random((9, 20))),
        Points(1e80 * np.random.default_rng(0).random((9, 20))),
        Points(1e-80 * np.random.default_rng(0).random((9, 2))),
        Points(np.r_[np.eye(14)[:5], -np.eye(14)[:5]], "angular"),
        Points(np.random.default_rng(0).random((9, 2)), weights=[-1e30, *[0] * 8]),
        Points(50 + 1e-5 * np.random.default_rng(0).random((9, 2)), "haversine"),
    ],
)
def test_awkward_numbers(points, tmp_path):
    check(Instance(points, 3), tmp_path / "p")


@pytest.mark.parametrize("seed", range(3))
def test_a_part_whose_tolerance_is_too_wide_is_searched_again(seed, monkeypatch, tmp_path):
    take_route(monkeypatch, "handed over")
    points = PointTrial("angular", "scattered", 12, 5, 8, seed=seed).instance().weights
    cancelling = np.full(12, -0.999 * enumerated_optimum(Instance(points, 5)) / 5)
    seen = check(Instance(points.with_vertex_weights(cancelling), 5), tmp_path / "p")
    assert {"part", "tree"} <= seen


@pytest.mark.parametrize("k", [0, 1, 6000])
@pytest.mark.parametrize("minimize", [False, True])
def test_sizes_that_need_no_search_are_proved_without_listing_pairs(k, minimize, tmp_path):
    rows = np.random.default_rng(0).random((6000, 2))
    instance = Instance(Points(rows, "manhattan", weights=rows[:, 0]), k, minimize=minimize)
    assert methods.solve(instance, "tangent", proof=tmp_path / "p").status == "optimal"
    assert verify_proof(instance, tmp_path / "p").optimal


def test_minimising_is_declined():
    result = methods.solve(Instance(Points(np.eye(5)), 2, minimize=True), "tangent")
    assert result.status == "unsupported"
    assert "only maximises" in result.message


@pytest.mark.slow
@pytest.mark.parametrize("route", ["searched", "never stored"])
def test_threads(route, monkeypatch, tmp_path):
    take_route(monkeypatch, route)
    check(PointTrial("angular", "scattered", 18, 5).instance(), tmp_path / "p", threads=2)


@pytest.mark.slow
@pytest.mark.parametrize("route", ROUTES)
def test_a_run_cut_short_anywhere_leaves_a_true_bound_and_its_proof(route, monkeypatch, tmp_path):
    take_route(monkeypatch, route)
    instance = PointTrial("angular", "scattered", 16, 5, 3, True, True, seed=2).instance()
    methods.solve(instance, "tangent")
    optimum = enumerated_optimum(instance)
    for looks in (0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144):
        clock = itertools.count()
        monkeypatch.setattr(Context, "out_of_time", lambda _, c=clock, n=looks: next(c) >= n)
        result = methods.solve(instance, "tangent", proof=tmp_path / "p")
        assert result.value <= optimum <= result.bound + 1e-9
        assert optimum <= verify_proof(instance, tmp_path / "p").bound * (1 + 1e-9)


def test_many_repeated_points_are_ordinary(tmp_path):
    sites = np.random.default_rng(0).random((6, 2))
    instance = Instance(Points(np.repeat(sites, 1000, axis=0)), 7)
    counts = [
        np.bincount(c, minlength=6) for c in itertools.combinations_with_replacement(range(6), 7)
    ]
    D = Points(sites).as_graph().matrix()
    result = methods.solve(instance, proof=tmp_path / "p")
    assert result.status == "optimal"
    assert result.value == pytest.approx(max(count @ D @ count / 2 for count in counts))
    assert verify_proof(instance, tmp_path / "p").optimal


@pytest.mark.slow
@pytest.mark.parametrize(("name", "optimum"), [("1", 19485.18697), ("2", 19701.53483)])
def test_matrices_that_the_literature_left_open_or_took_long_on(data, name, optimum):
    path = next((data / "mdplib").glob(f"GKD-c_{name}_n500*"))
    result = methods.solve(Instance.from_file(path))
    assert (result.status, result.value) == ("optimal", pytest.approx(optimum, rel=1e-8))
