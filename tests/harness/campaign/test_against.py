"""`--against`: the plan, the measure of the machine, and what the report says of it."""

import shutil
import tomllib

import pytest

from generators.shipped import published_campaigns
from harness.campaign.repeats import repeats_of
from harness.campaign.reporting import check
from harness.results.against import kept_repeats
from harness.results.pace import pace
from harness.results.reading import read_records
from ksubgraph import InputError
from reports import notices
from reports.contents import all_tables
from reports.output.latex.setup import setup_text
from reports.summary import summary
from tests.harness.support import ROOT, lines_in, make_runs, record, selection_of

LIBRARIES = {"highspy": "1", "pulp": "2", "pyscipopt": "3"}


def made(seed, seconds, commit, **fields):
    return record(
        seed, seconds=seconds, versions={"commit": commit, "libraries": LIBRARIES}, **fields
    )


def test_the_wheel_holds_every_published_campaign():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    included = build["targets"]["wheel"]["force-include"]
    assert "kcluster160" in published_campaigns()
    assert {source: target for source, target in included.items() if source != "datasets"} == {
        file.relative_to(ROOT).as_posix(): f"generators/campaigns/{name}/runs.jsonl.gz"
        for name, file in published_campaigns().items()
    }


def test_a_published_campaign_gives_its_instances_and_limit_to_the_new_method():
    selection = selection_of(None, "fine", against="kcluster160", only=["*_025_40_*"])
    assert [(spec.text, limit) for spec, limit in selection.plan.limits] == [("fine", 10)]
    assert (len(selection.plan.runs), selection.suite) == (5, "kcluster160")
    assert str(selection.folder) == "results/against-kcluster160"
    old = {r.key: r for r in selection.against.records}
    repeated = [old[run.key] for run in repeats_of(selection, selection.against).plan.runs]
    assert len(repeated) == 6 and len({r.spec for r in repeated}) >= 3
    assert all(r.status != "time_limit" and 0.5 <= r.seconds <= 10 for r in repeated)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ({"against": "kcluster16"}, "Did you mean 'kcluster160'"),
        ({"against": "billionnet"}, "with --instances"),
        ({"against": "clique48", "suite": "quick"}, "no run on any of these"),
        ({"against": "clique48", "plugins": [], "methods": []}, "name what to set against"),
        ({"against": "clique48", "k": ["3"]}, "go with --instances"),
        ({"against": "clique48", "out": ROOT / "docs/results/clique48"}, "against itself"),
    ],
)
def test_what_cannot_be_compared_is_refused(flags, cause):
    with pytest.raises(InputError, match=cause):
        selection_of(None, **({"methods": "fine"} | flags))


@pytest.mark.slow
def test_the_folder_reports_beside_the_other_for_good(graph, tmp_path, harness):
    old, new = tmp_path / "old", tmp_path / "new"
    make_runs(old, selection_of(graph, "greedy", k=["3,4,5"], time_limit="7"))
    for _ in range(2):
        selection = selection_of(None, "fine", against=str(old), only=["*k3", "*k4"])
        records = make_runs(new, selection)
    assert {(r.spec, r.time_limit) for r in records} == {("fine", 7)}
    assert (lines_in(new), lines_in(new / "against/repeats")) == (2, 3)

    said = pace("old", read_records(old), kept_repeats(new))
    shutil.rmtree(old)
    assert harness("pack", new, "--out", "packed")[0] == 0
    for folder in (new, "packed"):
        campaign = check([folder]).campaign
        assert sorted(campaign.runs.spec) == ["fine", "fine", "greedy", "greedy"]
        assert said.full in notices.warnings(campaign) and said.full in setup_text(campaign)
        assert said.brief in summary(campaign)
    notes = {table.name: table.note for table in all_tables(campaign)}
    assert all(said.brief in notes[name] for name in ("ranking", "heuristics", "runs"))
    assert str(tmp_path) not in str(read_records("packed/against"))


def test_the_ratio_rests_on_the_best_evidence():
    old = [made(seed, 2, "a", family="linear", nodes=5) for seed in range(3)]
    old += [made(seed, 1, "a", value=1, vertices=[1]) for seed in (3, 4)]
    linear = [made(seed, time, "b", nodes=5) for seed, time in enumerate([2, 3, 8])]
    others = [made(seed, 9, "b", value=1, vertices=[1]) for seed in (3, 4)]

    text = pace("x", old, linear + others).full
    assert "1.50 times as long" in text and "3 of the 5 runs" in text and "1.00 to 4.00" in text
    assert "same version of their solver" in text
    assert "code may have changed" in pace("x", old, others).full
    assert "same code" in pace("x", old, old).full
    assert "Not all had the same results" in pace("x", old, [made(0, 2, "a", nodes=6)]).full
    assert "not known to be comparable" in pace("x", old, []).full


def test_a_folder_of_the_first_format_opens_with_its_references_and_its_rival():
    campaign = check([ROOT / "tests/harness/samples/beside1"]).campaign
    assert sorted(campaign.runs.spec) == ["greedy", "tabu"]
    assert "times as long as that of earlier" in notices.pace(campaign)
    assert "best known value of 5 (best.csv)" in campaign.check.news[0]
