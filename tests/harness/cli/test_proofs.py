from pathlib import Path

from ksubgraph.proofs import verify_proof
from tests.harness.support import FAULTS, lines_in, make_runs, selection_of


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


def test_a_proof_must_stand_and_must_show_what_the_run_claims(graph, tmp_path):
    methods = "proves:fault=garbles,proves:fault=overclaims,proves:fault=dies"
    records = make_runs(tmp_path / "out", selection_of(graph, methods, proofs=True))
    garbled, overclaimed, dead = records
    assert all(record.failed for record in records)
    assert (garbled.verified, overclaimed.verified) == (False, False)
    assert garbled.message.startswith("its proof failed: ")
    assert "the proof shows only 1000" in overclaimed.message
    assert (dead.proof, dead.verified) == (None, None)


def test_the_path_of_its_proof_does_not_tell_a_method_the_instances_name(graph, tmp_path):
    folder = tmp_path / "out"
    [record] = make_runs(folder, selection_of(graph, "proves:fault=peeks", proofs=True))
    assert record.proof.startswith("proofs/small_k4")
    assert "small" not in Path((folder / record.log).read_text()).name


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
