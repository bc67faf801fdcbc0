"""Lists, several sizes and saved answers, through the commands."""

import json
import os
import shutil
from pathlib import Path

import pytest

from harness.campaign.reporting import check
from harness.results.frames import load_frame
from harness.results.reading import read_records
from reports.analysis.crosscheck import cross_check
from reports.analysis.limits import at_limit
from reports.analysis.naming import named

SAMPLE = Path(__file__).parents[1] / "samples" / "format2-top"
RING = "source,target,weight\na,b,9\nb,c,8\nc,d,1\nd,e,2\ne,a,3\ne,f,4\na,c,7\n"


@pytest.fixture
def ring(harness):
    Path("ring.csv").write_text(RING)
    return "ring.csv"


@pytest.mark.slow
def test_a_list_is_recorded_shown_and_proved(harness, ring):
    flags = ["--k", 3, "--top", 3]
    record = json.loads(harness("solve", ring, *flags, "--proof", "p", "--json")[1])
    assert (record["format"], record["status"], record["verified"]) == (2, "optimal", True)
    assert [one["value"] for one in record["alternatives"]] == [24, 12, 10]
    assert record["alternatives"][1] == {"value": 12, "vertices": ["a", "b", "e"]}
    assert (record["bound"], record["unlisted_bound"] in (9, 10)) == (24, True)
    status, out, _ = harness("verify", ring, *flags, "--proof", "p")
    assert (status, "in all 3  a\n" in out, "12  with b e" in out) == (0, True, True)
    assert harness("verify", ring, "--k", 3, "--proof", "p")[0] == 1


@pytest.mark.slow
def test_several_sizes_give_a_table_or_a_record_each(harness, ring):
    status, out, err = harness("solve", ring, "--k", "2..4", "--plot", "k.svg", "--save", "k.csv")
    assert (status, err.count("6 vertices")) == (0, 1)
    assert out.splitlines()[3].split()[:5] == ["3", "optimal", "24", "24", "+15"]
    assert out.splitlines()[3].split()[-1] == "c"
    assert Path("k.svg").stat().st_size > 1000
    assert Path("k.csv").read_text().splitlines()[2:4] == ['2,"b",9', '3,"a",16']
    out = harness("solve", ring, "--k", "1..6:2", "--json", "--proof", "p.proof")[1]
    found = [(r["k"], r["value"], r["proof"]) for r in map(json.loads, out.splitlines())]
    assert found == [(1, 0, "p.k1.proof"), (3, 24, "p.k3.proof"), (5, 31, "p.k5.proof")]
    assert harness("verify", ring, "--k", 5, "--proof", "p.k5.proof")[0] == 0


@pytest.mark.slow
def test_a_size_without_a_subset_costs_no_other_its_answer(harness, ring):
    Path("pairs.txt").write_text("a b\nb c\na c\nd e\ne f\nd f\n")
    status, out, _ = harness("solve", ring, "--k", "2,3", "--apart", "pairs.txt")
    assert (status, "optimal" in out, "k = 3: no subset meets" in out) == (0, True, True)


@pytest.mark.slow
def test_a_campaign_takes_ranges_and_keeps_lists_apart(harness, ring):
    plain = ["run", "--instances", ring, "--k", "2..3", "--methods", "mip1", "--out", "o"]
    assert [harness(*plain, *top)[0] for top in ([], ["--top", 2], ["--top", 2])] == [0, 0, 0]
    stored = list(map(json.loads, Path("o/runs.jsonl").read_text().splitlines()))
    found = sorted((one["format"], one["k"], "alternatives" in one) for one in stored)
    assert found == [(1, 2, False), (1, 3, False), (2, 2, True), (2, 3, True)]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("solve --k 3 --top 0", "top is a whole number"),
        ("solve --k 3 --top 2 --checkpoint c", "is for one search"),
        ("solve --k 2..4 --checkpoint c", "give a single k"),
        ("solve --k 4..2", "give a rising one"),
        ("solve --k 2..9", "outside 0..6"),
        ("solve --k 3 --save out.xlsx", "end the name in .csv"),
        ("solve --k 3 --save ./ring.csv", "would overwrite the graph's own file"),
        ("solve --k 3 --save link.csv", "would overwrite the graph's own file"),
        ("solve --k 3 --require @keep.csv --save keep.csv", "overwrite a file of constraints"),
        ("verify --k 2..3 --proof p", "takes one size"),
        ("export --k 3 --top 2 --method mip1 --out m.lp", "does not go with export"),
    ],
)
def test_what_cannot_be_done_is_refused_before_solving(harness, ring, flags, words):
    os.link(ring, "link.csv")
    Path("keep.csv").write_text("a\n")
    command, *rest = flags.split()
    status, out, err = harness(command, ring, *rest)
    assert (status, out, words in " ".join(err.split())) == (2, "", True), err
    assert Path(ring).read_text() == RING


def test_the_sample_of_lists_opens_whole():
    runs = named(load_frame([SAMPLE]))
    assert (len(runs), runs.verified.any()) == (3, True)
    assert (runs.recomputed == runs.value).all()
    assert not cross_check(runs).contradictions
    for record in read_records(SAMPLE):
        assert record.proof is None or record.key.digest in record.proof


@pytest.mark.parametrize("kind", ["infeasible subset", "wrong list", "lists differ"])
def test_the_cross_check_knows_lists(tmp_path, kind):
    folder = shutil.copytree(SAMPLE, tmp_path / "copy")
    honest = next(record for record in read_records(folder) if record.status == "optimal").fields()
    liar = {**honest, "seed": 5, "proof": None, "verified": None}
    first, second, third, last = honest["alternatives"]
    liar |= {
        "infeasible subset": {"alternatives": [first, second, third, {**last, "vertices": [1]}]},
        "wrong list": {"alternatives": [first, second, second, last]},
        "lists differ": {"alternatives": [first], "all_listed": True},
    }[kind]
    with (folder / "runs.jsonl").open("a") as file:
        print(json.dumps(liar), file=file)
    assert [one.kind for one in cross_check(named(load_frame([folder]))).contradictions] == [kind]


def test_sizes_that_clash_are_refused_with_those_that_do_not(harness, ring):
    status, _, err = harness("solve", ring, "--k", "2..6", "--require", "a,b,c", "--forbid", "f")
    assert (status, "but k is 2; of the sizes given, counting allows 3 to 5" in err) == (2, True)


def test_a_checkpoint_names_itself_as_what_cannot_take_groups(harness, ring):
    Path("groups.csv").write_text("a,x\nb,x\nc,y\n")
    flags = ["--groups", "groups.csv", "--per-group", 1, "--checkpoint", "c"]
    status, _, err = harness("solve", ring, "--k", 3, *flags)
    assert (status, "--checkpoint runs sdp-lowrank" in err) == (2, True)


def test_a_list_is_not_solved_at_a_limit_that_only_its_best_subset_met():
    runs = check([SAMPLE]).campaign.runs.query("status == 'optimal'").copy()
    runs["seconds"], runs["time_limit"] = 50.0, 60.0
    assert len(runs)
    assert at_limit(runs, 55).solved.all()
    assert not at_limit(runs, 10).solved.any()
