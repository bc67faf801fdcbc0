"""A problem is stated alike by flags, by keys and by keywords, and its source brings it back."""

import json
from dataclasses import fields
from pathlib import Path

import openpyxl
import pytest

from generators import load_suite, rebuild
from generators.suites.problem import CONDITIONS, PLAIN, Problem
from harness.cli import main
from harness.cli.problem_flags import NO_FLAGS
from ksubgraph import InputError
from ksubgraph.formats.options import KEYS

TABLE = "source,target,km,fare / day\na,b,1,5\nb,a,2,6\nb,c,3,7\n"


def test_every_option_has_a_flag():
    assert {field.name for field in fields(NO_FLAGS)} == {*CONDITIONS, *KEYS}
    assert NO_FLAGS.problem() == PLAIN


def test_a_misspelt_keyword():
    with pytest.raises(InputError, match="Did you mean 'minimize'"):
        Problem.of(minimise=True)


def test_a_source_of_the_first_release_is_still_written_and_read(tmp_path):
    path = tmp_path.resolve() / "my trips.csv"
    path.write_text(TABLE)
    source = f"{path} --format csv --duplicates sum --weight fare%20%2F%20day"
    assert Problem.of(weight="fare / day", duplicates="SUM", format="tsv").source(path) == source
    assert PLAIN.source(path) == str(path)
    assert list(rebuild(source).edges()) == [(0, 1, 11), (1, 2, 7)]


def test_keys_for_reading_reach_the_source(tmp_path):
    (tmp_path / "trips.csv").write_text(TABLE)
    (tmp_path / "s.toml").write_text(
        '[[instances]]\nfiles = "trips.csv"\nk = 2\nweight = "km"\nduplicates = "max"\n'
    )
    (case,) = load_suite(tmp_path / "s.toml").cases
    assert Path(case.source).name == "trips.csv --duplicates max --weight km"
    assert list(rebuild(case.source).edges()) == [(0, 1, 2), (1, 2, 3)]


def test_a_sheet_and_columns_reach_the_source(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("2024")
    for row in (["km", "via, town", "x", "y"], [5, "a", "p", "b"], [7, "b", "q", "c"]):
        sheet.append(row)
    book.save(tmp_path / "trips.xlsx")
    (tmp_path / "s.toml").write_text(
        '[[instances]]\nfiles = "."\nk = 2\nsheet = 2024\ncolumns = ["via, town", 4]\nweight = 1\n'
    )
    (case,) = load_suite(tmp_path / "s.toml").cases
    assert case.name == "trips_k2"
    assert list(rebuild(case.source).edges()) == [(0, 1, 5), (1, 2, 7)]


@pytest.mark.slow
def test_four_commands_read_a_file_alike(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("g.gml").write_text(
        "graph [ node [ id 1 size 1 ] node [ id 2 size 2 ] node [ id 3 size 4 ]\n"
        "edge [ source 1 target 2 weight 50 ] edge [ source 2 target 3 weight 9 ] ]"
    )
    flags = ["--k", "2", "--weight", "none", "--vertex-weight", "size"]
    assert main(["solve", "g.gml", *flags, "--method", "greedy", "--json"]) == 0
    solved = json.loads(capsys.readouterr().out)
    assert (solved["value"], rebuild(solved["source"]).hash) == (7, solved["graph"])

    assert main(["run", "--instances", "g.gml", *flags, "--methods", "greedy", "--out", "o"]) == 0
    ran = json.loads(Path("o", "runs.jsonl").read_text())
    assert (ran["graph"], ran["source"]) == (solved["graph"], solved["source"])

    assert main(["export", "g.gml", *flags, "--method", "mip1", "--out", "g.lp"]) == 0
    assert "50 " not in Path("g.lp").read_text()

    assert main(["solve", "g.gml", *flags, "--proof", "g.proof"]) == 0
    assert main(["verify", "g.gml", "--proof", "g.proof", *flags]) == 0
    assert main(["verify", "g.gml", "--proof", "g.proof", "--k", "2"]) == 1
