"""Constraints through every command, and the records that they leave."""

import json
import shutil
from pathlib import Path

import pytest

from harness.results.frames import load_frame
from harness.results.reading import read_records
from reports.analysis.crosscheck import cross_check
from reports.analysis.naming import named

SAMPLE = Path(__file__).parents[1] / "samples" / "format2"
RING = "source,target,weight\na,b,9\nb,c,8\nc,d,1\nd,e,2\ne,a,3\ne,f,4\na,c,7\n"


@pytest.fixture
def ring(harness):
    Path("ring.csv").write_text(RING)
    Path("pairs.txt").write_text("a b\n")
    Path("teams.csv").write_text("name,team\na,red\nb,red\nc,red\nd,blue\ne,blue\n")
    return "ring.csv"


@pytest.mark.slow
def test_a_proof_is_of_its_own_constraints(harness, ring):
    flags = ["--k", 3, "--require", "e", "--forbid", "d", "--forbid", "f", "--apart", "pairs.txt"]
    status, out, err = harness("solve", ring, *flags, "--proof", "p", "--json")
    record = json.loads(out)
    assert (status, record["format"], record["status"]) == (0, 2, "optimal")
    assert (record["value"], record["vertices"], record["verified"]) == (10, ["a", "c", "e"], True)
    assert record["constraints"]["forbid_labels"] == ["d", "f"]
    assert "with 1 required, 2 forbidden, 1 pair apart" in " ".join(err.split())
    assert "Proven optimum: 10" in harness("verify", ring, "--proof", "p", *flags)[1]
    for others in (flags[:2], flags[:4]):
        status, out, _ = harness("verify", ring, "--proof", "p", *others)
        assert (status, "constraints" in out) == (1, True)


@pytest.mark.slow
def test_a_clash_is_bad_input_in_solve_and_unsupported_in_a_campaign(harness, ring):
    refused, _, err = harness("solve", ring, "--k", 3, "--require", "a,b", "--apart", "pairs.txt")
    assert "'a' and 'b' are both required" in err
    Path("pairs.txt").write_text("a b\nb c\na c\nd e\ne f\nd f\n")
    flags = ["--k", 3, "--apart", "pairs.txt"]
    status, out, err = harness("solve", ring, *flags)
    assert (status, out) == (refused, "")
    assert "no subset meets the constraints: a search" in err
    assert (
        harness("run", "--instances", ring, *flags, "--methods", "mip1,greedy", "--out", "o")[0]
        == 0
    )
    ended = {record.spec: (record.status, record.vertices) for record in read_records("o")}
    assert ended == {"mip1": ("unsupported", None), "greedy": ("finished", None)}


@pytest.mark.slow
def test_constrained_and_plain_runs_share_a_folder(harness, ring):
    plain = ["run", "--instances", ring, "--k", 3, "--methods", "mip1,greedy", "--out", "o"]
    teams = [*plain, "--groups", "teams.csv", "--per-group", "1..2"]
    assert [harness(*command)[0] for command in (plain, teams, teams)] == [0, 0, 0]
    stored = list(map(json.loads, Path("o/runs.jsonl").read_text().splitlines()))
    found = {(one["format"], one["spec"], one["status"], one["value"]) for one in stored}
    assert {(1, "mip1", "optimal", 24), (2, "mip1", "optimal", 12)} < found
    assert (2, "greedy", "unsupported", None) in found
    assert ["constraints" in one for one in stored] == [False, False, True, True]
    assert "2 groups of 1..2" in Path("o/report/index.html").read_text()


def test_the_sample_of_format_2_opens_whole():
    runs = named(load_frame([SAMPLE]))
    solved = runs[runs.status == "optimal"]
    assert len(solved) > 1
    assert (solved.recomputed == solved.value).all()
    assert solved.verified.any()
    assert runs.reference.isna().all()  # that of the plain question is none of theirs
    assert not cross_check(runs).contradictions
    for record in read_records(SAMPLE):
        assert record.proof is None or record.key.digest in record.proof


@pytest.mark.parametrize("kind", ["infeasible subset", "false infeasibility"])
def test_the_cross_check_knows_the_constraints(tmp_path, kind):
    folder = shutil.copytree(SAMPLE, tmp_path / "copy")
    honest = next(record for record in read_records(folder) if record.status == "optimal").fields()
    liar = {**honest, "seed": 5, "proof": None, "verified": None}
    if kind == "infeasible subset":
        liar["vertices"] = list(range(10, 10 + liar["k"]))
    else:
        liar |= dict.fromkeys(["value", "vertices", "bound", "root_bound"])
        liar |= {"status": "unsupported", "message": "no subset meets the constraints: so I say"}
    with (folder / "runs.jsonl").open("a") as file:
        print(json.dumps(liar), file=file)
    assert [found.kind for found in cross_check(named(load_frame([folder]))).contradictions] == [
        kind
    ]
