"""`memetic` on points, and the beam that it shares with `tangent`."""

import itertools

import numpy as np
import pytest

import methods
from ksubgraph import Instance, Points
from ksubgraph.core.question import Question
from methods.points.start import unchecked_core
from methods.points.subsets.beam import Beam
from methods.runtime.context import Context
from methods.testing.enumeration import enumerated_optimum
from tests.methods.points.test_rules import MIXES, constrained_points


@pytest.mark.slow
def test_it_keeps_constraints_and_nearly_always_finds_the_optimum():
    missed = []
    for seed in range(MIXES):
        instance = constrained_points(seed)
        result = methods.solve(instance, "memetic:bound=true:generations=10:moves=100")
        assert result.status in ("optimal", "finished", "unsupported"), (seed, result.message)
        if (optimum := enumerated_optimum(instance)) == -np.inf:
            assert result.value is None
            continue
        assert result.bound is None or result.bound >= optimum - 1e-9 * abs(optimum)
        if result.value != pytest.approx(optimum, rel=1e-5):
            missed.append((seed, instance.at_most))
    # Under at most k it searches the largest size, and only drops points from that.
    assert all(at_most for _, at_most in missed), missed
    assert len(missed) <= MIXES / 10


@pytest.mark.slow
def test_it_takes_more_points_than_a_matrix_could_hold():
    rows = np.random.default_rng(0).random((30_000, 2))
    strips = np.argsort(rows[:, 0]).reshape(3, -1).tolist()
    instance = Instance.of(Points(rows), Question(9, groups=strips, per_group=(3, 3)))
    found = methods.solve(instance, "memetic:generations=3:moves=500")
    assert found.value == pytest.approx(methods.solve(instance).value, rel=1e-3)


def test_a_wide_beam_is_exact_under_cosine():
    instance = Instance(Points(np.random.default_rng(0).normal(size=(14, 20)), "cosine"), 7)
    context = Context(instance)
    core = unchecked_core(instance, context).moved(np.full(14, 0.5))
    found = Beam(core, context, np.random.default_rng(0)).search(4000, 3)
    values = sorted(map(instance.value, itertools.combinations(range(14), 7)), reverse=True)
    assert [instance.value(subset) for subset in found] == pytest.approx(values[:3])
