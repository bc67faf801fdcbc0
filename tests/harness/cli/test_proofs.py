import gzip
import json
from pathlib import Path

import pytest

from ksubgraph.proofs import verify_proof
from tests.harness.support import FAULTS, lines_in, make_runs, selection_of


@pytest.mark.slow
def test_proofs_are_made_when_asked_for_kept_and_checked(graph, tmp_path):
    folder = tmp_path / "out"
    proving, _ = make_runs(folder, selection_of(graph, "proves,fine"))
    assert (proving.proof, proving.verified) == (None, None)

    selection = selection_of(graph, "proves,fine", proofs=True)
    [case] = selection.plan.cases.values()
    for _ in range(2):
        proving, other = make_runs(folder, selection)
        assert lines_in(folder) == 3
    assert (proving.verified, other.verified) == (True, None)
    assert verify_proof(case.instance(), folder / proving.proof).bound == 1000
    assert sorted(path.name for path in folder.iterdir()) == [".lock", "proofs", "runs.jsonl"]


@pytest.mark.slow
def test_a_proof_must_stand_and_must_show_what_the_run_claims(graph, tmp_path):
    methods = "proves:fault=garbles,proves:fault=overclaims,proves:fault=dies"
    records = make_runs(tmp_path / "out", selection_of(graph, methods, proofs=True))
    garbled, overclaimed, dead = records
    assert all(record.failed for record in records)
    assert (garbled.verified, overclaimed.verified) == (False, False)
    assert garbled.message.startswith("its proof failed: ")
    assert "the proof shows only 1000" in overclaimed.message
    assert (dead.proof, dead.verified) == (None, None)


@pytest.mark.slow
def test_the_path_of_its_proof_does_not_tell_a_method_the_instances_name(graph, tmp_path):
    folder = tmp_path / "out"
    [record] = make_runs(folder, selection_of(graph, "proves:fault=peeks", proofs=True))
    assert record.proof.startswith("proofs/small_k4")
    assert "small" not in Path((folder / record.log).read_text()).name


@pytest.mark.slow
def test_solve_replaces_a_proof_only_by_a_whole_one(harness, graph):
    def solve(spec):
        arguments = ["--k", "4", "--plugin", FAULTS, "--method", spec, "--proof", "best.proof"]
        return harness("solve", graph, *arguments)

    status, out, _ = solve("proves")
    assert status == 0
    assert "best.proof (checked)" in out
    whole = Path("best.proof").read_bytes()
    status, _, err = solve("proves:fault=dies")
    assert status == 1
    assert "No proof was written" in err
    assert Path("best.proof").read_bytes() == whole
    assert sorted(path.name for path in Path().iterdir()) == ["best.proof", "small.txt"]


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["forgets", "garbles"])
def test_solve_without_a_good_proof_fails_and_leaves_the_older_file(harness, graph, fault):
    Path("best.proof").write_text("older")
    arguments = ["--k", "4", "--plugin", FAULTS, "--method", f"proves:fault={fault}", "--json"]
    status, out, err = harness("solve", graph, *arguments, "--proof", "best.proof")
    assert (status, json.loads(out)["proof"]) == (1, None)
    assert "best.proof is an older file" in err
    assert Path("best.proof").read_text() == "older"


@pytest.mark.slow
@pytest.mark.parametrize("harm", ["gone", "damaged"])
def test_a_lost_proof_is_noticed_and_made_again_unless_packed(harness, graph, harm):
    [record] = make_runs(Path("out"), selection_of(graph, "proves", proofs=True))
    assert harness("pack", "out", "--out", "packed")[0] == harness("check", "out")[0] == 0
    proof = Path("out", record.proof)
    # An empty gzip member passes every checksum.
    proof.unlink() if harm == "gone" else proof.write_bytes(proof.read_bytes() + gzip.compress(b""))
    for folders in (["out"], ["packed", "out"]):
        status, out, _ = harness("check", *folders)
        assert (status, f"{proof} is {harm}" in out) == (1, True)
    assert harness("check", "packed")[0] == 0
    [again] = make_runs(Path("out"), selection_of(graph, "proves"))
    assert (again.verified, lines_in(Path("out")), harness("check", "out")[0]) == (True, 2, 0)
