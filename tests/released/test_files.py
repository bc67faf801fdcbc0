"""What release 0.1.0 wrote still opens, resumes and gives the same numbers."""

import json
from pathlib import Path

import pandas as pd
import pytest

import ksubgraph as ks
from generators import load_suite
from harness.campaign.request import RunRequest
from harness.campaign.selection import select
from harness.results.reading import read_records
from ksubgraph.proofs import verify_proof

RUN = ["run", "--suite", "suite.toml", "--plugin", "plugin.py", "--proofs", "--out", "campaign"]
WIDE = {"instances": "forbidden.rud", "k": 5, "methods": "mip2p,miqp", "out": "wide"}


@pytest.mark.slow
def test_the_folder_resumes_without_a_run_and_reports_the_same_numbers(harness):
    before = Path("campaign/runs.jsonl").read_bytes()
    status, out, err = harness(*RUN)
    assert (status, "18 already done, 0 to do" in err) == (0, True)
    assert Path("campaign/runs.jsonl").read_bytes() == before
    assert "No contradiction in 18 runs on 3 instances" in out
    for table in Path("tables").iterdir():
        old = pd.read_csv(table, index_col=0)
        new = pd.read_csv(Path("campaign/report/tables", table.name), index_col=0)
        # The gaps' scale was corrected, and those of runs without a bound are gone.
        numbers = old.select_dtypes("number").columns.drop("unsupported", errors="ignore")
        same = [column for column in numbers if "percent" not in column]
        pd.testing.assert_frame_equal(new.loc[old.index, same], old[same], check_dtype=False)


def test_every_field_opens_as_it_was_stored():
    stored = map(json.loads, Path("campaign/runs.jsonl").read_text().splitlines())
    for old, record in zip(stored, read_records("campaign"), strict=True):
        new = json.loads(record.encode())
        assert new == dict.fromkeys(new) | old  # a later field is null


def test_logs_and_proofs_keep_their_names():
    plan = select(RunRequest(suite="suite.toml", plugins=[Path("plugin.py")])).plan
    stored = {path.stem for path in Path("campaign").glob("*/*")}
    assert len(stored) == 9
    assert stored <= {run.file_name for run in plan.runs}


def test_its_proofs_verify():
    cases = {case.name: case for case in load_suite("suite.toml").cases}
    proved = [record for record in read_records("campaign") if record.proof]
    verdicts = [verify_proof(cases[r.instance].instance(), f"campaign/{r.proof}") for r in proved]
    assert sorted(verdict.value for verdict in verdicts) == [-6, 255, 394]
    assert all(verdict.optimal for verdict in verdicts)


@pytest.mark.slow
@pytest.mark.parametrize("harm", ["gone", "empty", "cut", "flipped", "another's"])
def test_a_proof_without_a_hash_is_still_missed(harness, harm):
    other, proof, _ = sorted(Path("campaign/proofs").iterdir())
    whole = proof.read_bytes()
    harmed = {
        "empty": b"",
        "cut": whole[: whole.rindex(b"\x1f\x8b\x08")],
        "flipped": whole[:-20] + bytes([whole[-20] ^ 1]) + whole[-19:],
        "another's": other.read_bytes(),
    }
    proof.write_bytes(harmed[harm]) if harm in harmed else proof.unlink()
    status, out, _ = harness("check", "campaign")
    assert (status, f"{proof} is {'gone' if harm == 'gone' else 'damaged'}" in out) == (1, True)
    assert "17 already done, 1 to do" in harness(*RUN, "--dry-run")[1]


@pytest.mark.slow
def test_a_false_optimum_of_the_wide_scale_is_made_again_once():
    assert ks.load("wide").value.tolist() == [433, 409, 699]
    runs = ks.run(**WIDE, jobs=1, report=False)
    assert runs[["status", "value"]].values.tolist() == 2 * [["optimal", 750]]
    assert ks.run(**WIDE, report=False).finished_at.tolist() == runs.finished_at.tolist()
