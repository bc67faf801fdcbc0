import gzip
import io
import os
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from generators import rebuild
from generators.suites.files import cases_from_files
from generators.suites.problem import Problem
from ksubgraph import InputError

GRAPHS = Path(__file__).parents[1] / "samples" / "graphs"


def names(*arguments, **options):
    return [case.name for case in cases_from_files(*arguments, **options)]


def copies(folder, *paths):
    for path in paths:
        (folder / path).parent.mkdir(exist_ok=True, parents=True)
        shutil.copy(GRAPHS / "five.rud", folder / path)
    return [folder / path for path in paths]


def test_several_k_share_one_graph():
    first, second = cases_from_files(
        [GRAPHS / "five.rud"], ["2", "40%", "50%"], Problem.of(minimize=True)
    )
    assert (first.name, second.name) == ("five_k2_min", "five_k3_min")
    assert first.instance().graph is second.instance().graph
    assert second.instance().minimize


def test_k_comes_from_the_file_unless_given():
    assert [(c.name, c.k) for c in cases_from_files([GRAPHS / "four.txt"], None)] == [("four", 2)]
    assert [case.k for case in cases_from_files([GRAPHS / "four.txt"], ["3"])] == [3]
    with pytest.raises(InputError, match=r"five\.rud: .* give it with --k"):
        cases_from_files([GRAPHS], None)
    with pytest.raises(InputError, match=r"four\.txt: k is 5"):
        cases_from_files([GRAPHS], ["5"])


def test_equal_file_names_get_distinct_names(tmp_path):
    paths = copies(tmp_path, "a/x/g.rud", "b/x/g.rud", "c/g.rud", "c/h.rud", "c/h.txt", "c/pm.0")
    expected = ["a_x_g", "b_x_g", "c_g", "h.rud", "h.txt", "pm.0"]
    assert names([*paths, paths[0]], [2]) == [f"{name}_k2" for name in expected]


def test_a_folder_gives_its_graphs_in_natural_order(tmp_path, caplog):
    copies(tmp_path, "g10.rud", "g2.rud", ".hidden", "deeper/g3.rud")
    for name in ("README.txt", "suite.toml", "optima.csv"):
        (tmp_path / name).write_text("instance,optimum\ng2,7\n")
    assert names([tmp_path], [2]) == ["g2_k2", "g10_k2"]
    assert "'deeper', 'optima.csv'" in caplog.text
    assert names([tmp_path / "**" / "*.rud"], [2]) == ["g3_k2", "g2_k2", "g10_k2"]


def test_a_folder_as_network_programs_leave_it(tmp_path):
    texts = {"a.sif": "x pp y", "b.adjlist": "x y", "session.cys": "PK", "project.gephi": "PK"}
    texts["c.gexf"] = '<gexf><graph><node id="x"/><node id="y"/></graph></gexf>'
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    assert names([tmp_path], [2]) == ["a_k2", "b_k2", "c_k2"]


def test_a_folder_of_tables(tmp_path):
    (tmp_path / "friends.csv").write_text("ann,bo\nbo,cy\n")
    assert names([tmp_path], [2]) == ["friends_k2"]


def test_a_packed_file_is_named_as_if_it_were_not(tmp_path):
    (tmp_path / "g.rud.gz").write_bytes(gzip.compress((GRAPHS / "five.rud").read_bytes()))
    assert names([tmp_path], [2]) == ["g_k2"]


def test_an_edge_table_counts_among_other_graphs(tmp_path):
    copies(tmp_path, "g.rud")
    (tmp_path / "friends.csv").write_text("Source;Target\nann;bo\n", encoding="utf-16")
    assert names([tmp_path], [2]) == ["friends_k2", "g_k2"]


def test_a_broken_file_in_a_folder_is_not_passed_over(tmp_path):
    copies(tmp_path, "good.rud")
    (tmp_path / "torn.rud").write_text("5 6 \n1 2 4\n1 3")
    with pytest.raises(InputError, match=r"torn\.rud"):
        cases_from_files([tmp_path], [2])


def test_an_empty_folder(tmp_path):
    with pytest.raises(InputError, match="holds no graph file"):
        cases_from_files([tmp_path], [2])


def test_source_rebuilds_with_its_options_from_anywhere(tmp_path, monkeypatch):
    (tmp_path / "rudy [it's].rud").write_text("3 3 \n1 2 4\n2 1 5\n2 3 1\n")
    monkeypatch.chdir(tmp_path)
    (case,) = cases_from_files(
        ["rudy [it's].rud"], [2], Problem.of(format="rudy", duplicates="sum")
    )
    monkeypatch.chdir(GRAPHS)
    assert list(rebuild(case.source).edges()) == [(0, 1, 9), (1, 2, 1)]


def test_standard_input_is_read_once(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"3 2 \n1 2 4\n2 3 1\n")))
    (case,) = cases_from_files(["-"], [2])
    assert (case.name, case.instance().n) == ("stdin_k2", 3)
    with pytest.raises(InputError, match="standard input"):
        rebuild(case.source)


@pytest.mark.parametrize("source", ["", "x" * 5000, "a\0b", str(GRAPHS)], ids=range(4))
def test_what_cannot_be_rebuilt(source):
    with pytest.raises(InputError, match="neither a recipe nor a file"):
        rebuild(source)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_strangers_source_neither_waits_nor_runs(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "link").symlink_to(tmp_path / "pipe")
    (tmp_path / "empty").touch()
    (tmp_path / "script.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    sources = [str(tmp_path / name) for name in ("pipe", "link", "empty")]
    sources += [f"rudy -clique 3; touch {tmp_path}/ran", f"networkx write_gml path={tmp_path}/ran"]
    for source in sources:
        with pytest.raises(InputError):
            rebuild(source)
    with suppress(InputError):  # a line of two words is an edge
        rebuild(str(tmp_path / "script.py"))
    assert not (tmp_path / "ran").exists()
