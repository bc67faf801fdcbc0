"""What docs/results publishes is sound, and the pages made from it say what its records say."""

import re
from pathlib import Path

import pytest

from benchmarks.findings.__main__ import tables
from harness.campaign.reporting import check
from harness.results.packing import anonymous
from harness.results.reading import read_records
from reports.contents import all_tables
from reports.output.writers import as_markdown

DOCS = Path(__file__).parents[1] / "docs"
FOLDERS = sorted(path.parent for path in DOCS.glob("results/*/runs.jsonl.gz"))
# Too long to be read in the repository, so git ignores them.
UNPUBLISHED = {"runs", "unsupported"}
each_campaign = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)


def listed():
    """Each campaign's number of runs, by the index."""
    index = (DOCS / "results/README.md").read_text("utf-8")
    rows = re.findall(r"^\| \[(\w+)\]\(#\1\) \|[^|]*\| ([\d,]+) \|", index, re.M)
    return {name: int(runs.replace(",", "")) for name, runs in rows}


def test_the_index_lists_every_campaign():
    assert FOLDERS
    assert sorted(listed()) == [folder.name for folder in FOLDERS]


@pytest.mark.slow
@each_campaign
def test_a_campaign_is_whole_and_sound_and_its_tables_are_current(folder):
    campaign = check([folder]).campaign
    assert len(campaign.runs) == listed()[folder.name]
    assert campaign.sound
    made = {t.name: as_markdown(t) for t in all_tables(campaign) if t.name not in UNPUBLISHED}
    files = (path for path in folder.glob("report/tables/*.md") if path.stem not in UNPUBLISHED)
    assert {path.stem: path.read_text("utf-8") for path in files} == made


@each_campaign
def test_a_campaign_was_run_from_a_commit_and_names_no_machine(folder):
    for record in read_records(folder):
        assert re.fullmatch(r"[0-9a-f]{40}", record.versions["commit"])
        assert anonymous(record) == record


def test_the_findings_hold_the_tables_that_the_records_give():
    page = (DOCS / "findings.md").read_text("utf-8")
    assert [table for table in tables() if table not in page] == []
