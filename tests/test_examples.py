"""The files under examples/ work as the manual says."""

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
PLUGIN, SUITE = ROOT / "examples" / "plugin.py", ROOT / "examples" / "external" / "suite.toml"


@pytest.mark.parametrize("name", ["restarts", "degree-search"])
def test_the_plugin_conforms(name):
    assert name in load_plugin(PLUGIN)
    assert [fault for check in conform(name) for fault in check.faults] == []


def test_the_external_program_conforms(capsys):
    assert main(["conform", "exhaustive", "--suite", str(SUITE)]) == 0
    assert capsys.readouterr().out.endswith("exhaustive conforms.\n")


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
