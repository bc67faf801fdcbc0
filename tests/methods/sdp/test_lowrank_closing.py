"""What closes a leaf early only proposes multipliers: it must help, and never prove too much."""

from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest

from ksubgraph import Instance
from ksubgraph.proofs.leaf import subproblem
from ksubgraph.proofs.semidefinite import semidefinite_bound
from methods.sdp.lowrank import closing, factor
from methods.sdp.lowrank.bounding import TIGHTENING, Relaxation
from methods.sdp.lowrank.inverse import invert, largest_eigenvalue
from tests.instances import WEIGHTS, random_graph


def relaxed(instance, rounds, path=()):
    problem = subproblem(instance.matrix(), instance.vertex_weights, instance.k, path)
    relaxation = Relaxation(problem, None, np.random.default_rng(0))
    for _ in range(rounds):
        relaxation.advance(TIGHTENING)
    return relaxation


def closed(relaxation, cutoff):
    return relaxation.closing().certificate(relaxation.estimates[-1], cutoff)


def checked(instance, path, certificate):
    problem = subproblem(instance.matrix(), instance.vertex_weights, instance.k, path)
    leaf = certificate.argument
    cuts = [
        (leaf[key], leaf["unit"] * leaf[f"mu{key[4:]}"].astype(float))
        for key in leaf
        if "cuts" in key
    ]
    return semidefinite_bound(problem, leaf["d"], leaf["h"], cuts)


def above_the_estimate(relaxation, room):
    objective = relaxation.objective
    return objective.diagonal.sum() + objective.unit * (relaxation.estimates[-1] + room)


@pytest.mark.parametrize("width", [16, 48, 80])
def test_the_inverse_is_found_if_and_only_if_the_shift_is_enough(width):
    A, Y = factor.padded(2, width, width)
    noise = np.random.default_rng(width).normal(size=(width, width))
    A[:] = noise + noise.T
    depth, spare = -float(np.linalg.eigvalsh(A)[0]), factor.unfilled(2, width, 2 * width)
    spare.fill(np.nan)
    assert not invert(Y, A, 0.99 * depth, *spare)
    assert invert(Y, A, 2 * depth, *spare)
    expected = 2 * depth * np.linalg.inv(A + 2 * depth * np.eye(width))
    assert pytest.approx(expected, abs=1e-5) == Y
    assert 1.8 < largest_eigenvalue(Y, np.ones(width, np.float32)) < 2.001


@pytest.mark.parametrize("weights", WEIGHTS)
def test_a_node_never_closes_below_its_enumerated_optimum(weights):
    instance = Instance(random_graph(16, 70, weights, vertex_weights=True), 7)
    free = [vertex for vertex in range(16) if vertex not in (2, 7)]
    optimum = max(instance.value([2, *subset]) for subset in combinations(free, 6))
    bounds = []
    for rounds in range(1, 9):
        relaxation = relaxed(instance, rounds, (3, -8))
        for room in (0.001, 0.03, 0.3, 1, 3, 30):
            cutoff = above_the_estimate(relaxation, room)
            if found := closed(relaxation, cutoff):
                assert optimum <= checked(instance, (3, -8), found) <= found.bound <= cutoff
                bounds.append(found.bound)
    assert len(bounds) >= 8


@pytest.mark.parametrize("weights", ["0-1", "weighted", "signed", "real"])
def test_correcting_closes_in_less_room_and_leaves_the_node_as_it_was(weights, monkeypatch):
    relaxation = relaxed(Instance(random_graph(90, 50, weights), 25), 8)

    def least_room():
        rooms = 0.1 * 1.1 ** np.arange(90)
        return next(
            room for room in rooms if closed(relaxation, above_the_estimate(relaxation, room))
        )

    before, corrected = relaxation.certificate().bound, least_room()
    assert relaxation.certificate().bound == before
    monkeypatch.setattr(closing, "REACHES", (1.0,))
    assert corrected < least_room() / 2


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("room", [30, 1e3, 1e5, 1e45])
def test_a_node_far_below_the_cutoff_closes_at_once(weights, room):
    instance = Instance(random_graph(63, 50, weights), 8)
    relaxation = relaxed(instance, 8)
    context = SimpleNamespace(cutoff=above_the_estimate(relaxation, room))
    context.out_of_time = lambda: True
    assert relaxation.tighten(context, None).bound <= context.cutoff
    assert room > 1e5 or closed(relaxation, context.cutoff)


@pytest.mark.parametrize("poison", [np.nan, np.inf, 1e30, -1e30])
@pytest.mark.parametrize("part", ["lam", "mu", "means"])
def test_wild_multipliers_close_nothing(part, poison):
    instance = Instance(random_graph(14), 7)
    relaxation = relaxed(instance, 3)
    optimum = max(map(instance.value, combinations(range(14), 7)))
    {"lam": relaxation._lam, "mu": relaxation._cuts.mu, "means": relaxation.means}[part][1] = poison
    with np.errstate(all="ignore"):
        assert (
            relaxation.closing().certificate(relaxation.estimates[-1] - 30, optimum - 0.01) is None
        )
