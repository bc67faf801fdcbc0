"""The manual is true: its examples run, its links resolve, and it states the whole public API."""

import importlib
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from harness.cli import main
from tests.registry import clean_registry  # noqa: F401

ROOT = Path(__file__).parents[1]
# The tables of the published reports are generated, and hold no example or link.
PAGES = (page for page in (ROOT / "docs").rglob("*.md") if "report" not in page.parent.parts[-2:])
MANUAL = [ROOT / "README.md", *sorted(PAGES)]
BLOCK = re.compile(r"^(?:Save this as `(\S+)`:\n\n)?```(\w*)\n(.*?)^```$", re.M | re.S)
OWN_COMMAND = re.compile(r"(ksubgraph|python -m harness) (?P<arguments>[^|<>&]+)(> (?P<file>\S+))?")
PUBLIC = ["ksubgraph", "ksubgraph.formats", "ksubgraph.proofs", "methods", "generators"]

# An example that matches one of these is not run.
SKIPPED = {
    "an install": r"pip install",
    "needs a cluster": r"--scheduler|scheduler=",
    "needs a copy of the source, and test_examples.py runs it": r"examples/",
    "needs the published graphs, which are not shipped": r"cedric/",
    "needs a copy of the source, and test_results.py reads those folders": r"docs/results/",
    "a benchmark": r"benchmarks\.|^asv |pytest",
}
# A campaign on a built-in suite is long, unless it is on a part of `quick`. It is only planned.
LONG_CAMPAIGN = re.compile(r" run --suite (?!quick --only|\S+\.toml)(?!.*--dry-run)")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def examples(page):
    """(file to save it as, language, text) for each example that is to be run."""
    return [
        (file, language, text)
        for file, language, text in BLOCK.findall(page.read_text("utf-8"))
        if (file or language in ("sh", "python"))
        and not any(re.search(rule, text, re.M) for rule in SKIPPED.values())
    ]


def run_line(line):
    """Return the exit status. Our own commands are called here, which saves their start-up."""
    if LONG_CAMPAIGN.search(line):
        line += " --dry-run"
    if own := OWN_COMMAND.fullmatch(line):
        with Path(own["file"] or "output").open("w", encoding="utf-8") as out, redirect_stdout(out):
            return main(shlex.split(own["arguments"], comments=True))
    python = shlex.quote(sys.executable)
    prelude = f'python() {{ {python} "$@"; }}; ksubgraph() {{ python -m harness "$@"; }}; '
    command = ["bash", "-o", "pipefail", "-c", prelude + line]
    return subprocess.run(command, env=os.environ | {"PYTHONPATH": str(ROOT)}).returncode


@pytest.mark.parametrize("page", [page for page in MANUAL if examples(page)], ids=name_of)
def test_the_examples_of_a_page_run_in_their_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # A small folder stands in for what the README's first command leaves.
    shutil.copytree(ROOT / "tests/harness/samples/format1", "results/quick")
    for file, language, text in examples(page):
        if file:
            Path(file).write_text(text, "utf-8")
        elif language == "python":
            exec(compile(text, f"an example in {name_of(page)}", "exec"), {"__name__": "example"})
        else:
            for line in filter(None, text.replace("\\\n", " ").splitlines()):
                assert run_line(line) == 0, line


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", [*MANUAL, ROOT / "CONTRIBUTING.md"], ids=name_of)
def test_relative_links_resolve(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(page)))
    assert [link for link in links if not resolves(page, link)] == []


def stated(text, header):
    """The names in the first column of the table with this header."""
    rows = re.search(rf"^\| {header} \|.*\n.*\n((?:\|.*\n)+)", text, re.M)[1].splitlines()
    return [name for row in rows for name in re.findall(r"`(\w+)[^`]*`", row.split("|")[1])]


@pytest.mark.parametrize("name", PUBLIC)
def test_the_api_page_states_exactly_the_public_names(name):
    package = importlib.import_module(name)
    section = prose(ROOT / "docs/api.md").split(f"## `{name}`\n")[1].split("\n## ")[0]
    assert sorted(stated(section, "Name")) == sorted(package.__all__)
    for owner in re.findall(r"Member of `(\w+)`", section):
        kind = getattr(package, owner)
        members = {*dir(kind), *kind.__annotations__}
        assert set(stated(section, f"Member of `{owner}`")) <= members
