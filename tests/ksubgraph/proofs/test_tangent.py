"""The checker of tangent planes refuses what is damaged, and believes nothing false."""

from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import methods
from ksubgraph import Graph, Instance, Points
from ksubgraph.core.question import Question
from ksubgraph.proofs import ProofError, verify_proof
from ksubgraph.proofs.records import encode_record, read_records
from methods.testing.enumeration import enumerated_optimum
from tests.methods.points.routes import ROUTES, take_route

# Scattered points that no change to a random generator can move.
ROWS = np.sin(np.arange(15.0 * 8) ** 2).reshape(15, 8)
PLAIN = Instance(Points(ROWS, "angular"), 5)
CONSTRAINED = Instance.of(
    PLAIN.weights,
    Question(
        5, apart=[(13, 14), (2, 6), (9, 12)], groups=[range(4), range(8, 15)], per_group=(1, 2)
    ),
)


def proof_of(instance, path):
    methods.solve(instance, "tangent", proof=path)
    return list(read_records(path))


def verify(instance, records, path):
    path.write_bytes(b"".join(map(encode_record, records)))
    return verify_proof(instance, path)


def changed(records, kind, /, **changes):
    """With a function applied to each of these fields, in the records of this kind that have it."""
    return [
        record | {name: how(record[name]) for name, how in changes.items() if name in record}
        if record["record"] == kind
        else record
        for record in records
    ]


def test_a_stored_proof_verifies():
    assert verify_proof(PLAIN, Path(__file__).with_name("format-2-tangent.proof")).optimal


@pytest.mark.slow
@pytest.mark.parametrize(
    ("route", "kind", "changes", "complaint"),
    [
        ("usual", "plane", {"amounts": lambda a: a // 2}, "sums to"),
        ("usual", "plane", {"amounts": lambda a: -a}, "within 0..1"),
        ("usual", "plane", {"support": lambda s: s + 99}, "outside"),
        ("usual", "claim", {"value": lambda v: v + 1}, "not the claimed"),
        ("usual", "claim", {"bound": lambda b: b - 1}, "not the claimed"),
        ("searched", "shift", {"u": lambda u: u - 1}, "not concave"),
        ("searched", "shift", {"u": lambda u: u * np.nan}, "not finite"),
        ("searched", "tree", {"ranks": lambda r: r[::-1].copy()}, "leaf"),
        ("searched", "tree", {"ranks": lambda r: r[1:]}, "every point"),
        ("searched", "leaf", {"path": lambda p: [*p, [0, 3, 1, True], [2, 4, 0, True]]}, "overlap"),
        ("never stored", "shift", {"Z": lambda Z: 0 * Z}, "not concave"),
        ("never stored", "shift", {"u": lambda u: -abs(u)}, "positive shift"),
        ("handed over", "part", {"gains": lambda g: g + np.arange(len(g))}, "fails"),
    ],
)
def test_damage_is_refused(route, kind, changes, complaint, monkeypatch, tmp_path):
    take_route(monkeypatch, route)
    records = proof_of(PLAIN, tmp_path / "p")
    with pytest.raises(ProofError, match=complaint):
        verify(PLAIN, changed(records, kind, **changes), tmp_path / "p")


def test_a_missing_leaf_is_refused(tmp_path):
    records = proof_of(PLAIN, tmp_path / "p")
    records = [r for r in records if not any(more for *_, more in r.get("path", [])[:1])]
    with pytest.raises(ProofError, match="one is missing"):
        verify(PLAIN, records, tmp_path / "p")


def test_a_matrix_is_not_taken_for_distances(tmp_path):
    tails, heads = np.triu_indices(10, 1)
    instance = Instance(Graph.from_edges(10, tails, heads, 1.0 + (tails * heads) % 7), 4)
    records = changed(proof_of(instance, tmp_path / "p"), "lift", lift=lambda lift: 0.0)
    with pytest.raises(ProofError, match="not concave"):
        verify(instance, records, tmp_path / "p")


@pytest.mark.slow
@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("instance", [PLAIN, CONSTRAINED], ids=["plain", "constrained"])
def test_a_proof_for_other_points_proves_nothing_false(route, instance, monkeypatch, tmp_path):
    """The claim is made as weak as can be, so that only the derived bound is on trial."""
    take_route(monkeypatch, route)
    records, rng, accepted = proof_of(instance, tmp_path / "p"), np.random.default_rng(0), 0
    for _ in range(25):
        weights = rng.normal(size=len(ROWS)) * rng.choice([0, 0.1, 1])
        moved = Points(ROWS + rng.choice([0, 1e-4, 0.3]) * rng.normal(size=ROWS.shape), "angular")
        other = Instance.of(moved.with_vertex_weights(weights), instance.question)
        value = other.value(records[-1]["subset"])
        try:
            claim = records[-1] | {"value": value, "bound": 1e9}
            verdict = verify(other, [*records[:-1], claim], tmp_path / "p")
        except ProofError:
            continue
        assert verdict.bound >= enumerated_optimum(other)
        accepted += 1
    assert accepted


@pytest.mark.slow
@pytest.mark.parametrize("size", [0.01, 1, 1e17, 1e308])
def test_no_prices_prove_anything_false(size, monkeypatch, tmp_path):
    take_route(monkeypatch, "searched")
    records, rng = proof_of(CONSTRAINED, tmp_path / "p"), np.random.default_rng(0)
    assert any("prices" in record for record in records)
    records, optimum = changed(records, "claim", bound=lambda _: 1e300), records[-1]["value"]
    for _ in range(10):
        wild = changed(records, "leaf", prices=lambda p: size * rng.uniform(-1, 1, len(p)))
        with suppress(ProofError):
            assert verify(CONSTRAINED, wild, tmp_path / "p").bound >= optimum
