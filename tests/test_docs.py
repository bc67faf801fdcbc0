"""The manual is true: its examples run as printed, and its generated pages are current.

Each page's examples run in their order, in one empty folder. A `text` block right after an example
holds lines that it must print. A block below `Save this as ...` is written to that file. A comment
on the line above a block keeps it from being run, as in `<!-- not run: needs a cluster -->`, and
`<!-- not run below: ... -->` does so for the rest of the page.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from docs.tools import generate

ROOT = Path(__file__).parents[1]
# The tables of the published reports are generated, and hold no example or link.
PAGES = (page for page in (ROOT / "docs").rglob("*.md") if "report" not in page.parent.parts[-2:])
MANUAL = [ROOT / "README.md", *sorted(PAGES)]
BLOCK = re.compile(
    r"(?:Save\s+this\s+as\s+`(?P<file>\S+)`:\n\n|(?P<skipped><!-- not run: .+ -->)\n+)?"
    r"^```(?P<language>\w*)\n(?P<text>(?:(?!```).*\n)*)```$"
    r"(?:\n\n```text\n(?P<printed>(?:(?!```).*\n)*)```$)?",
    re.M,
)
INTERPRETERS = {"sh": ["bash", "-e", "-o", "pipefail", "-c"], "python": [sys.executable, "-c"]}


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def examples(page):
    text = page.read_text("utf-8").split("<!-- not run below: ")[0]
    return [
        block
        for block in BLOCK.finditer(text)
        if block["file"] or (block["language"] in INTERPRETERS and not block["skipped"])
    ]


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """Here `ksubgraph` and `python` are this copy of the source and this interpreter."""
    programs = tmp_path_factory.mktemp("bin")
    for name, arguments in {"python": "", "ksubgraph": "-m ksubgraph"}.items():
        (programs / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" {arguments} "$@"\n')
        (programs / name).chmod(0o755)
    path = f"{programs}{os.pathsep}{os.environ['PATH']}"
    return os.environ | {"PATH": path, "PYTHONPATH": str(ROOT), "COLUMNS": "200"}


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in MANUAL if examples(page)], ids=name_of)
def test_the_examples_of_a_page_run_as_printed(page, tmp_path, environment):
    for block in examples(page):
        if block["file"]:
            (tmp_path / block["file"]).write_text(block["text"], "utf-8")
            continue
        command = [*INTERPRETERS[block["language"]], block["text"]]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        output = (done.stdout + done.stderr).decode()
        assert done.returncode == 0, f"{block['text']}\n{output}"
        for line in (block["printed"] or "").splitlines():
            assert shows(output, line), f"{line}\nis not in\n{output}"


def shows(output, line):
    """Spacing may differ, and `...` stands for any text within the line."""
    pattern = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
    return any(re.fullmatch(pattern, " ".join(shown.split())) for shown in output.splitlines())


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
def test_relative_links_resolve_in_the_plain_files(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(page)))
    assert [link for link in links if not resolves(page, link)] == []


def test_the_generated_pages_are_current():
    stale = [
        page.name for page, text in generate.pages().items() if page.read_text("utf-8") != text
    ]
    assert stale == [], "run: python -m docs.tools.generate"


# What the manual of version 0.1.0 stated as public.
PROMISED = {
    "ksubgraph": "Instance Graph InputError",
    "methods": "solve Result method Context OutOfTime Unsupported",
    "ksubgraph.formats": "read_graph GraphFile write_graph",
    "ksubgraph.proofs": "verify_proof Verdict ProofError DamagedProof",
    "generators": "suite_names load_suite Suite Case rebuild rudy_graph rudy_text find_reference "
    "Reference",
    "ksubgraph.Instance": "from_file from_networkx from_matrix from_pandas graph k at_most "
    "minimize n labels vertex_weights hash edges matrix value padding",
    "ksubgraph.Graph": "from_edges n edge_count density labels vertex_weights edges matrix "
    "adjacency value hash",
    "ksubgraph.Context": "seed threads proof remaining elapsed out_of_time check_time "
    "report_solution report_bound report_root_bound report_counters best_value cutoff proved",
    "methods.Result": "status message vertices value bound root_bound gap seconds nodes counters "
    "trace",
    "ksubgraph.formats.GraphFile": "graph k format notes zero_edges describe",
    "ksubgraph.proofs.Verdict": "vertices value bound optimal leaves",
    "generators.Suite": "name description cases methods time_limit method_limits",
    "generators.Case": "name source k at_most minimize instance",
    "generators.Reference": "value proven credit",
}


@pytest.mark.parametrize("owner", PROMISED)
def test_what_was_public_is_still_stated(owner):
    page = (ROOT / "docs/api.md").read_text("utf-8")
    level, rest = re.search(rf"^(#+) `{owner}`\n(.*)", page, re.M | re.S).groups()
    section = re.split(rf"^#{{1,{len(level)}}} ", rest, flags=re.M)[0]
    stated = re.findall(rf"(?:^\| `|\[`|^### `{owner}\.)(\w+)", section, re.M)
    assert set(PROMISED[owner].split()) <= set(stated)
