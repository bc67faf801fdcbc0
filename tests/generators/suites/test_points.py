import shutil
from pathlib import Path

import pytest

from generators import load_suite, rebuild
from harness.cli import main
from harness.results.frames import load_frame

TSPLIB = Path(__file__).parents[3] / "examples" / "tsplib.toml"
SUITE = """
methods = ["tangent", "greedy"]

[[instances]]
files = "sites.csv"
metric = "manhattan"
columns = "a..b"
label = 1
vertex_weight = "gain"
standardize = true
k = 2

[[instances]]
recipe = "points sphere n=12 metric=cosine seed=1"
k = 3
"""


@pytest.fixture
def suite(tmp_path):
    (tmp_path / "sites.csv").write_text("site,a,b,gain\np,0,0,1\nq,0,8,0\nr,2,0,0\ns,2,8,5\n")
    (path := tmp_path / "mine.toml").write_text(SUITE)
    return path


def test_the_flags_of_points_are_keys(suite):
    case = load_suite(suite).cases[0]
    assert case.instance().value_of(["p", "s"]) == 10
    assert rebuild(case.source).hash == case.instance().hash


@pytest.mark.slow
def test_a_campaign_of_points_is_checked_and_reported(suite, tmp_path, capsys):
    assert main(["run", "--suite", str(suite), "--jobs", "1", "--out", str(tmp_path / "out")]) == 0
    assert "4 of 4" in capsys.readouterr().out
    assert set(load_frame([tmp_path / "out"]).query("spec == 'tangent'").status) == {"optimal"}
    assert "sites_k2" in (tmp_path / "out" / "report" / "index.html").read_text(encoding="utf-8")


def test_the_tsplib_suite_has_the_published_sizes(tmp_path, data):
    (tmp_path / "tsplib").symlink_to(data / "points")
    cases = load_suite(shutil.copy(TSPLIB, tmp_path)).cases
    assert len(cases) == 24
    for case, part in zip(cases, [10, 5, 2] * 8, strict=True):
        assert case.k == -(-case.instance().n // part)
