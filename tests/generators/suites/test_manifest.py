import csv
from pathlib import Path

import pytest

from generators import load_suite, rebuild
from generators.suites.files import cases_from_files
from generators.suites.manifest import write_suite
from harness.cli import main
from ksubgraph import InputError
from ksubgraph.formats import read_graph
from ksubgraph.formats.catalogue import FORMATS

SAMPLE = Path(__file__).parents[1] / "samples" / "version1.toml"


def rows(manifest):
    return list(csv.DictReader(manifest.read_text(encoding="utf-8").splitlines()))


def suite_of(folder, *names):
    blocks = (
        f"[[instances]]\nname = '{name}'\nrecipe = 'rudy -clique 3'\nk = 2\n" for name in names
    )
    (folder / "suite.toml").write_text("".join(blocks), encoding="utf-8")
    return load_suite(folder / "suite.toml")


@pytest.mark.parametrize("format", [name for name, entry in FORMATS.items() if entry.writable])
def test_files_and_recipes_have_the_manifests_hashes(format, tmp_path):
    listed = rows(write_suite(load_suite(SAMPLE), tmp_path, format))
    assert len(listed) == 12
    for row in listed:
        assert read_graph(tmp_path / row["file"]).graph.hash == row["hash"]
        assert rebuild(row["recipe"]).hash == row["hash"]
    assert len(cases_from_files([tmp_path], [2])) == 12


def test_command_lists_the_published_optima(tmp_path, capsys):
    assert (
        main(["generate", "--suite", "kcluster120", "--out", str(tmp_path / "new" / "deep")]) == 0
    )
    assert "45 instances" in capsys.readouterr().out
    first = rows(tmp_path / "new" / "deep" / "manifest.csv")[0]
    assert first["file"] == "kcluster120_025_30_1.rud"
    assert first["recipe"] == "rudy -rnd_graph 120 25 1970"
    assert (first["k"], first["reference"], first["proven"]) == ("30", "198", "true")


def test_names_stay_inside_the_folder_and_apart(tmp_path):
    suite = suite_of(tmp_path, "../up", "a/b", "a:b", "A_b", "é" * 300)
    listed = rows(write_suite(suite, tmp_path / "out"))
    assert [row["name"] for row in listed] == [case.name for case in suite.cases]
    assert [row["file"] for row in listed[:4]] == ["_._up.rud", "a_b.rud", "a_b-2.rud", "A_b-3.rud"]
    assert len(list((tmp_path / "out").iterdir())) == 6


def test_nothing_is_overwritten(tmp_path):
    suite, out = suite_of(tmp_path, "a", "b"), tmp_path / "out"
    assert write_suite(suite, out) == write_suite(suite, out)
    (out / "a.rud").unlink()
    (out / "b.rud").write_text("mine")
    with pytest.raises(InputError, match=r"b\.rud is already there"):
        write_suite(suite, out)
    assert (out / "b.rud").read_text() == "mine"
    assert sorted(path.name for path in out.iterdir()) == ["b.rud", "manifest.csv"]


def test_a_format_that_would_lose_weights_leaves_nothing(tmp_path):
    (tmp_path / "g.clq").write_text("p edge 2 1\nn 1 5\nn 2 6\ne 1 2\n")
    (tmp_path / "s.toml").write_text("[[instances]]\nfiles = 'g.clq'\nk = 1")
    with pytest.raises(InputError, match=r"^g_k1\.rud: .*vertex weights"):
        write_suite(load_suite(tmp_path / "s.toml"), tmp_path / "out")
    assert not list((tmp_path / "out").iterdir())


def test_refusals(tmp_path):
    suite = suite_of(tmp_path, "a")
    with pytest.raises(InputError, match="Did you mean 'rudy'"):
        write_suite(suite, tmp_path, "rudi")
    with pytest.raises(InputError, match="gml can be read but not written"):
        write_suite(suite, tmp_path, "gml")
    with pytest.raises(InputError, match="cannot write to"):
        write_suite(suite, tmp_path / "suite.toml")


def test_what_a_format_leaves_out_is_said_once(tmp_path, caplog):
    (tmp_path / "g.txt").write_text("ann bo\nbo cy\n")
    (tmp_path / "s.toml").write_text("[[instances]]\nfiles = 'g.txt'\nk = [1, 2]")
    write_suite(load_suite(tmp_path / "s.toml"), tmp_path / "out")
    assert caplog.text.count("rudy holds no labels") == 1
