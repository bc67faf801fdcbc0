from pathlib import Path

import pytest

import methods
from ksubgraph.proofs import ProofError, verify_proof
from ksubgraph.proofs.records import encode_record, read_records
from tests.methods.wild_weights import one_forbidden_pair

INSTANCE = one_forbidden_pair(divisor=10)


@pytest.fixture
def changed(tmp_path):
    """The verdict on a new proof, with these fields of its records replaced."""
    path = tmp_path / "proof"
    methods.solve(INSTANCE, "sdp-lowrank", proof=path)
    records = list(read_records(path))

    def changed(**fields):
        path.write_bytes(b"".join(encode_record(r | fields.get(r["record"], {})) for r in records))
        return verify_proof(INSTANCE, path)

    assert records[0]["format"] == 1 and records[0]["floor"] > -100
    return changed


def test_a_proof_that_was_optimal_by_the_wide_scale_shows_its_real_bound():
    verdict = verify_proof(INSTANCE, Path(__file__).parent / "wide-scale.proof")
    assert not verdict.optimal
    assert verdict.value <= 75 < verdict.bound


def test_the_checker_repeats_the_taming(changed):
    assert changed().optimal
    with pytest.raises(ProofError, match="not negative"):
        changed(**{"ksubgraph-proof": {"floor": 1.0}})


def test_a_new_claim_is_held_to_the_narrow_scale(changed):
    with pytest.raises(ProofError, match="not the claimed"):
        changed(claim={"bound": 74.9})
