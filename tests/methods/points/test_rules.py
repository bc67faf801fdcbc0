"""Groups and pairs to keep apart: `tangent` on each route, `memetic`, and the pieces they use."""

import itertools
import os

import numpy as np
import pytest

import methods
from ksubgraph import Instance, Points
from ksubgraph.core.errors import Infeasible
from ksubgraph.core.metrics import METRICS
from ksubgraph.core.question import Question
from ksubgraph.proofs import verify_proof
from ksubgraph.proofs.tangent.limits import Constraints
from methods.points.bounds.quotas import Quotas
from methods.points.rules import Rules
from methods.testing.enumeration import enumerated_optimum
from methods.testing.point_trials import ARRANGEMENTS, PointTrial
from tests.methods.points.routes import ROUTES, check, take_route

MIXES = int(os.environ.get("KSUBGRAPH_MIXES", "30"))


def constrained_points(seed, n=13):
    rng = np.random.default_rng(seed)
    metric, arrangement = rng.choice(list(METRICS)), rng.choice(list(ARRANGEMENTS))
    k, weighted, at_most = int(rng.integers(3, 8)), rng.random() < 0.4, rng.random() < 0.3
    points = PointTrial(metric, arrangement, n, k, 3, weighted, at_most, seed).instance().weights
    asked = {"at_most": at_most, "require": [0] * (seed % 5 == 0)}
    if seed % 3 != 0:
        share = rng.choice([0.05, 0.2, 0.4])
        asked["apart"] = [p for p in itertools.combinations(range(n), 2) if rng.random() < share]
    if seed % 3 != 1:
        group_of, lows = rng.integers(-1, 3, n), rng.integers(0, 3, 3) * (rng.random(3) < 0.6)
        asked["groups"] = [np.flatnonzero(group_of == group).tolist() for group in range(3)]
        asked["per_group"] = np.column_stack([lows, lows + rng.integers(0, 3, 3)]).tolist()
    return Instance.of(points, Question(k, **asked))


@pytest.mark.slow
@pytest.mark.parametrize("route", ROUTES)
def test_mixes_agree_with_enumeration(route, monkeypatch, tmp_path):
    take_route(monkeypatch, route)
    seen, first = set(), 10_000 * len(route)
    for seed in range(first, first + MIXES):
        print(seed)
        instance = constrained_points(seed)
        if enumerated_optimum(instance) > -np.inf:
            seen |= check(instance, tmp_path / "p")
        else:
            result = methods.solve(instance, "tangent")
            assert Infeasible.said_by(result.status, result.message)
            assert result.value is None
    assert {"fix", "tree"} <= seen
    assert "prices" in seen or route != "searched"


def test_a_clash_that_only_a_search_shows():
    ring = [(i, (i + 1) % 5) for i in range(5)]
    points = Points(np.random.default_rng(0).random((5, 2)))
    result = methods.solve(Instance.of(points, Question(3, apart=ring)), "tangent")
    assert Infeasible.said_by(result.status, result.message)
    assert "a search" in result.message
    fewer = methods.solve(Instance.of(points, Question(3, apart=ring, at_most=True)), "tangent")
    assert (fewer.status, len(fewer.vertices)) == ("optimal", 2)


def test_quotas_that_push_the_answer_away_from_the_corners(tmp_path):
    rows = np.random.default_rng(0).random((4000, 2))
    strips = np.argsort(rows[:, 0]).reshape(4, -1)
    question = Question(12, groups=strips.tolist(), per_group=(2, 4))
    instance = Instance.of(Points(rows), question)
    result = methods.solve(instance, "tangent", proof=tmp_path / "p")
    assert result.status == "optimal"
    assert np.isin(strips, result.vertices).sum(axis=1).tolist() == [4, 2, 2, 4]
    assert verify_proof(instance, tmp_path / "p").optimal


@pytest.mark.parametrize("seed", range(20))
def test_best_subsets_and_losses_under_quotas(seed):
    rng = np.random.default_rng(seed)
    n, k, g = 9, 4, rng.normal(size=9)
    groups, low = rng.permutation(n)[:6].reshape(3, 2).tolist(), int(rng.integers(2))
    question = Question(k, groups=groups, per_group=[(low, 1), (0, 1), (1, 2)])
    subsets = [s for s in itertools.combinations(range(n), k) if not question.infeasibility(s, n)]
    x = np.array([np.isin(range(n), subset) for subset in subsets])
    sums = (x @ g)[:, None]
    if_in, if_out = (sums.max() - np.where(y, sums, -np.inf).max(axis=0) for y in (x, ~x))

    rules = Rules.of(question, n)
    best = Quotas.of(rules.ranks, k, rules.runs).best(g)
    assert g[best].sum() == pytest.approx(sums.max())
    last_in, first_out = rules.thresholds(g, best)
    inside = np.isin(range(n), best)
    assert np.where(inside, g - first_out, last_in - g) == pytest.approx(if_in + if_out)

    constraints = Constraints(Instance.of(Points(np.eye(n)), question))
    limits = constraints.limits(np.arange(n), np.arange(0), k)
    assert set(limits.best(g)) == set(best)
    assert np.array(limits.losses(g, best)) == pytest.approx(np.array([if_in, if_out]))
