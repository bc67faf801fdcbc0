"""Proofs of `blocks`: whatever is done to one, it never shows a bound below the optimum."""

from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from generators import rebuild
from ksubgraph import Graph, Instance
from ksubgraph.proofs import ProofError, verify_proof
from ksubgraph.proofs.records import encode_record, read_records
from methods.sparse.branching.tree import LoadTree
from methods.sparse.dolls.argument import RussianDolls
from methods.sparse.handover import Handover
from methods.sparse.knapsack.argument import Knapsack
from tests.methods.sparse.runs import run_alone

INSTANCE = Instance(rebuild("communities n=40 edges=90 seed=2 weights=1..9"), 9)
ARGUMENTS = {"branching": LoadTree, "dolls": RussianDolls, "partition": Knapsack, "leaf": Handover}
OPTIMUM = 112


@pytest.fixture
def records(kind, tmp_path):
    """A proof that has a record of this kind."""
    assert run_alone(INSTANCE, ARGUMENTS[kind], tmp_path / "proof").value == OPTIMUM
    return list(read_records(tmp_path / "proof"))


@pytest.fixture
def check(tmp_path):
    def check(records, instance=INSTANCE):
        (tmp_path / "changed").write_bytes(b"".join(map(encode_record, records)))
        return verify_proof(instance, tmp_path / "changed")

    return check


def first(records, kind):
    return next(record for record in records if record["record"] == kind)


def spoilt(part, rng):
    """An array with one entry changed or lost, or a number that is smaller."""
    if not isinstance(part, np.ndarray):
        return rng.choice([part - 1, part / 2, -1e308])
    if rng.random() < 0.2:
        return np.delete(part, rng.integers(len(part)), axis=0)
    part = part.copy()
    part[rng.integers(len(part))] = rng.choice([0, -1, 1, 30_000, part.min(), part.max() // 2])
    return part


@pytest.mark.parametrize("kind", ARGUMENTS)
def test_a_stored_proof_verifies(kind):
    path = Path(__file__).with_name(f"blocks-{kind}.proof")
    verdict = verify_proof(INSTANCE, path)
    assert (verdict.optimal, verdict.value) == (True, OPTIMUM)
    assert first(read_records(path), kind)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ARGUMENTS)
def test_no_record_can_be_removed(records, check):
    assert check(records).optimal
    for place in range(len(records)):
        with pytest.raises(ProofError):
            check(records[:place] + records[place + 1 :])


@pytest.mark.slow
@pytest.mark.parametrize("kind", ARGUMENTS)
def test_no_change_makes_it_hold_for_a_graph_with_a_better_subset(records, check):
    graph, subset, rng = INSTANCE.graph, records[-1]["subset"], np.random.default_rng(0)
    outsider = np.setdiff1d(np.arange(graph.n), subset)[-1]
    own = np.where(np.arange(graph.n) == outsider, 40, 0)
    edges = graph.tails, graph.heads, graph.weights
    heavier = Instance(Graph.from_edges(graph.n, *edges, vertex_weights=own), INSTANCE.k)
    assert max(heavier.value([outsider, *np.delete(subset, i)]) for i in range(9)) > OPTIMUM
    fields = [
        (place, name)
        for place, record in enumerate(records[:-1])
        for name, part in record.items()
        if isinstance(part, float) or (isinstance(part, np.ndarray) and len(part))
    ]
    for _ in range(20):
        (place, name), changed = fields[rng.integers(len(fields))], list(records)
        changed[place] = records[place] | {name: spoilt(records[place][name], rng)}
        with pytest.raises(ProofError):
            check(changed, heavier)
        with suppress(ProofError):
            assert check(changed).bound >= OPTIMUM


@pytest.mark.parametrize("kind", ["branching"])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda leaves: {name: leaves[name][:-1] for name in ("lengths", "levels")}, "not cover"),
        (lambda leaves: {"lengths": 0 * leaves["lengths"]}, "after the last"),
        (lambda leaves: {"dropped": 0 * leaves["dropped"]}, "twice"),
        (lambda leaves: {"dropped": leaves["dropped"] - INSTANCE.n}, "does not exist"),
        (lambda leaves: {"levels": 0 * leaves["levels"]}, "leaf 1 fails"),
        (lambda leaves: {"levels": np.nan * leaves["levels"]}, "nan"),
    ],
)
def test_spoilt_leaves_are_refused(records, check, change, message):
    leaves = first(records, "leaves")
    leaves |= change(leaves)
    with pytest.raises(ProofError, match=message):
        check(records)


@pytest.mark.parametrize("kind", ["branching"])
def test_an_overflow_in_a_flow_hides_no_load(records, check):
    first(records, "branching")["bound"] = -1e308
    one_leaf = {"lengths": np.zeros(1, np.int32), "dropped": np.zeros(0, np.int32)}
    first(records, "leaves").update(one_leaf, levels=np.zeros(1))
    with pytest.raises(ProofError):
        check(records)


@pytest.mark.parametrize("kind", ["dolls"])
def test_a_size_that_is_bounded_too_low_is_refused(records, check):
    dolls = first(records, "dolls")
    for place, optimum in enumerate(optima := dolls["optima"]):
        dolls["optima"] = np.where(optima == optimum, optimum - 1, optima)
        with pytest.raises(ProofError, match=f"{place + 2} vertices are above"):
            check(records)


@pytest.mark.parametrize("kind", ["partition"])
@pytest.mark.parametrize(
    ("name", "value", "message"), [("labels", np.nan, "another graph"), ("shares", -1.0, "split")]
)
def test_a_vertex_in_no_block_or_a_negative_share_is_refused(records, check, name, value, message):
    partition = first(records, "partition")
    partition[name] = np.r_[partition[name][1:], value]
    with pytest.raises(ProofError, match=message):
        check(records)


@pytest.mark.parametrize("kind", ["branching"])
def test_a_vertex_of_the_best_subset_cannot_be_eliminated(records, check):
    elimination = first(records, "elimination")
    kept = np.setdiff1d(elimination["kept"], records[-1]["subset"][:1])
    elimination.update(kept=kept.astype(np.int32), bound=OPTIMUM - 1.0)
    with pytest.raises(ProofError, match="elimination of vertices fails"):
        check(records)
