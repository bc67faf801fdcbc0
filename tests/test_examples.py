"""The files under examples/ work as the manual says."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness.cli import main
from harness.results.reading import read_records
from methods.runtime.plugins import load_plugin
from methods.testing.conformance import conform
from tests.registry import clean_registry  # noqa: F401

ROOT = Path(__file__).parents[1]
PAPER = ROOT / "examples" / "paper"
PLUGIN, SUITE = ROOT / "examples" / "plugin.py", ROOT / "examples" / "external" / "suite.toml"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "name"),
    [
        (PLUGIN, "restarts"),
        (PLUGIN, "degree-search"),
        (PAPER / "new_methods.py", "rebuild"),
    ],
)
def test_the_plugin_conforms(file, name):
    assert name in load_plugin(file)
    assert [fault for check in conform(name) for fault in check.faults] == []


@pytest.mark.slow
def test_the_external_program_conforms(capsys):
    assert main(["conform", "exhaustive", "--suite", str(SUITE)]) == 0
    assert capsys.readouterr().out.endswith("exhaustive conforms.\n")


@pytest.mark.slow
def test_a_campaign_runs_the_plugin_and_the_program(tmp_path):
    command = [sys.executable, "-m", "harness", "run", "--suite", SUITE, "--plugin", PLUGIN]
    command += ["--methods", "exhaustive,degree-search,restarts:starts=5"]
    ended = subprocess.run(
        [*command, "--jobs", "1", "--out", tmp_path], cwd=ROOT, capture_output=True, text=True
    )
    assert ended.returncode == 0, ended.stderr
    records = read_records(tmp_path)
    assert sorted((record.method, record.status) for record in records) == [
        *2 * [("degree-search", "optimal")],
        *2 * [("exhaustive", "optimal")],
        *2 * [("restarts:starts=5", "finished")],
    ]
    log = next(record.log for record in records if record.method == "exhaustive")
    assert "search complete" in (tmp_path / log).read_text()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_paper_compiles_in_two_columns_with_no_overfull_box(tmp_path):
    # The command need not be installed, and must be this checkout's.
    (program := tmp_path / "ksubgraph").write_text(
        f'#!/bin/sh\nexec "{sys.executable}" -m ksubgraph "$@"\n'
    )
    program.chmod(0o755)
    paths = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "PYTHONPATH": str(ROOT)}
    ended = subprocess.run(
        ["sh", PAPER / "paper.sh"], cwd=tmp_path, env=os.environ | paths, capture_output=True
    )
    assert ended.returncode == 0, ended.stdout[-2000:] + ended.stderr[-2000:]
    log = (tmp_path / "paper.log").read_text("latin-1")
    assert "Overfull" not in log and "undefined" not in log and "Output written" in log

    records = read_records(tmp_path / "results" / "paper")
    assert len(records) == 8 * 6 * 5 and {record.seed for record in records} == set(range(5))
    ours, rhys = (
        {record.instance: record.value for record in records if record.spec == spec}
        for spec in ("stars", "mip1")
    )
    assert ours == rhys
