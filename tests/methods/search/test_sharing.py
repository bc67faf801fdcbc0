"""The lending of nodes, against enumeration. tests/harness has the same on a real cluster."""

import math
import random

import cloudpickle
import pytest

from ksubgraph import Instance
from methods.sdp.lowrank import solver
from methods.search import sharing
from methods.search.frontier import Frontier, Node
from methods.search.sharing import FULL_TURN, MOST_NODES, Portions, take_turn
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph
from tests.methods.mixes import mixed_instance
from tests.methods.search.runs import assert_sound, run
from tests.methods.wild_weights import exact_optimum, forbidding


def sent(value):
    return cloudpickle.loads(cloudpickle.dumps(value))


class UnreliableCrew:
    """Takes turns in any order, and loses a fifth of them."""

    def __init__(self, seed):
        self.rng, self.turns, self.improvements = random.Random(seed), [], 0

    def begin(self, job):
        self.job = sent(job)

    def size(self):
        return self.rng.randrange(5)

    def send(self, turn):
        self.turns.append(turn)

    def receive(self, timeout):
        if not self.turns:
            return None
        turn = self.turns.pop(self.rng.randrange(len(self.turns)))
        if self.rng.random() < 0.2:
            return turn, None
        reply = sent(take_turn(self.job, sent(turn), lambda: False))
        self.improvements += reply.best != turn.best
        return turn, reply


@pytest.mark.slow
def test_every_variant_is_proved_whatever_becomes_of_the_turns(deep_trees, tmp_path, monkeypatch):
    monkeypatch.setattr(sharing, "LONGEST_TURN", 0.005)
    mixed = [mixed_instance(seed, groups=False) for seed in range(30)]
    cases = [(i, enumerated_optimum(i)) for i in mixed]
    cases += [(i, exact_optimum(i)) for i in map(forbidding, range(6))]
    improvements = 0
    for seed, (instance, optimum) in enumerate(cases):
        crew, checkpoint = UnreliableCrew(seed), tmp_path / f"{seed}" if seed % 2 else None
        if checkpoint:  # which stops while turns are out
            run(instance, checkpoint, proof=tmp_path / "p", crew=UnreliableCrew(seed), nodes=4)
        result = run(instance, checkpoint, proof=tmp_path / "p", crew=crew)
        assert_sound(instance, result, tmp_path / "p", optimum)
        assert result.status == ("optimal" if math.isfinite(optimum) else "unsupported")
        improvements += crew.improvements
    assert improvements


def test_turns_are_single_visits_while_workers_lack_nodes_and_grow_with_plenty():
    portions, node = Portions(), Node((1,), 5.0)
    assert portions.next(waiting=1, workers=8, out=0) == (1, 0)
    for _ in range(10):
        count, seconds = portions.next(waiting=10_000, workers=8, out=0)
        portions.learn([node] * count, Frontier())
    assert (count, seconds) == (MOST_NODES, FULL_TURN)
    assert portions.next(waiting=20, workers=8, out=0)[0] == 1
    portions.learn([node] * count, Frontier((node,)))
    assert portions.next(waiting=10_000, workers=8, out=0)[0] == MOST_NODES // 2
    assert portions.next(waiting=1, workers=1000, out=900)[1] > FULL_TURN


def test_a_graph_too_large_to_branch_on_is_bounded_at_home(monkeypatch):
    monkeypatch.setattr(solver, "MOST_BRANCHED", 10)
    result = run(Instance(random_graph(100, 50, "signed", seed=3), 25), crew=UnreliableCrew(0))
    assert (result.status, result.nodes) == ("finished", 1)
