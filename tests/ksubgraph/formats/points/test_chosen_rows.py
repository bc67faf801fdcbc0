import json
import pickle

import pandas as pd
import pytest

import ksubgraph as ks
from harness.cli import main
from ksubgraph.formats import read_graph

SITES = "name;x;y;zip;remark\nA;0;0;007;wet\nB;1,5;2;120;\nC;3;4;450;dry\nD;3;0;451;a, b\n"


@pytest.fixture
def sites(tmp_path):
    (path := tmp_path / "sites.csv").write_text(SITES)
    return path


def test_the_rows_of_a_file_keep_every_column_and_stay_out_of_the_worker(sites):
    points = read_graph(sites, metric="euclidean").weights
    assert points.table_rows([3, 1]).to_dict("index") == {
        "D": {"name": "D", "x": 3.0, "y": 0, "zip": "451", "remark": "a, b"},
        "B": {"name": "B", "x": 1.5, "y": 2, "zip": "120", "remark": ""},
    }
    assert b"wet" not in pickle.dumps(points)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_answer_has_rows_and_distances(sites):
    frame = pd.read_csv(sites, sep=";", decimal=",")
    metric = {"metric": "euclidean"}
    for given, keywords in [(sites, metric), (frame, metric), (ks.Points(frame), {})]:
        best = ks.solve(given, 3, method="tangent", **keywords)
        assert best.rows().remark.to_dict() == {"A": "wet", "C": "dry", "D": "a, b"}
        assert (best.mean_distance, best.closest_pair, best.closest_distance) == (4, ("A", "D"), 3)
        assert "A and D, 3 apart" in best._repr_html_()


@pytest.mark.slow
def test_the_commands_take_points(sites, tmp_path, capsys):
    flags = [str(sites), "--k", "3", "--metric", "manhattan", "--columns", "x..y"]
    proof = ["--proof", str(tmp_path / "proof")]
    assert main(["solve", *flags, *proof, "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["value"], record["mean_distance"]) == (14, pytest.approx(14 / 3))
    assert main(["verify", *flags, *proof]) == 0
    assert "Proven optimum: 14" in capsys.readouterr().out
