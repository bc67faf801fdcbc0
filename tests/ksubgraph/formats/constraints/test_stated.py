"""Constraints by label, in every form that users have them in."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from generators import load_suite, rebuild
from generators.suites.problem import Problem
from ksubgraph import Graph, InputError, Instance, Points
from ksubgraph.api.inputs import instances_of

LABELS = ["Ada", "Smith, John", "@home", "New York", "Zoë", "7"]
TOWNS = "town,x,y,zone\na,0.5,0,1\nb,3.5,4,2\nc,6.5,8,\nd,1.5,1,1\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def asked(labels=LABELS, **constraints):
    graph = Graph.from_edges(len(labels), [0], [1], labels=labels)
    return Instance(graph, 4, at_most=True).constrained(**constraints).question


def file(text, encoding="utf-8"):
    Path("side.txt").write_text(text, encoding=encoding)
    return "side.txt"


@pytest.mark.parametrize(
    ("given", "vertices"),
    [
        ("Ada", (0,)),
        ("Ada, New York", (0, 3)),
        ("Smith, John", (1,)),
        ('Ada,"Smith, John"', (0, 1)),
        (["Smith, John", "@home", "Ada,7"], (0, 1, 2, 5)),
        ("@home,Ada", (0, 2)),
        ("Zoe\u0308", (4,)),
        (7, (5,)),
        (pd.Series(["Ada", "Ada"]), (0,)),
        ([], ()),
    ],
)
def test_labels_are_found(given, vertices):
    assert asked(require=given).require == asked(forbid=given).forbid == vertices


def test_numbers_are_labels_and_not_places():
    assert asked(range(1, 7), require="1,6").require == (0, 5)
    assert asked(range(1, 7), require=np.array([2, 3])).require == (1, 2)
    assert asked(range(1, 7), require="2.0").require == (1,)
    assert asked(range(6), require=0).require == (0,)


def test_a_tuple_that_is_a_label_is_taken_whole():
    grid = [(0, 0), (0, 1), 0, 1]
    assert asked(grid, require=(0, 1)).require == (1,)
    assert asked(grid, require=[(0, 0), 1]).require == (0, 3)
    assert asked(grid, apart=[((0, 0), (0, 1))]).apart == ((0, 1),)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_has_a_label_in_each_line(encoding):
    name = file('# the panel\nname\r\n"Smith, John"\n\n New York \nZoë', encoding)
    assert asked(require=f"@{name}").require == asked(require=Path(name)).require == (1, 3, 4)


@pytest.mark.parametrize(
    "text",
    [
        'Ada,"Smith, John"\nNew York,7\n',
        "Ada\tSmith, John\n7\tNew York\n",
        "Ada; Smith, John;\n7;New York;\nAda;Smith, John",
        '# rivals\nAda  "Smith, John"\n"New York" 7',
    ],
)
def test_the_labels_settle_the_separator(text):
    assert asked(apart=file(text)).apart == ((0, 1), (3, 5))


def test_a_header_is_noted():
    with pytest.warns(UserWarning, match="line 1 was taken as a header: 'one', 'other'"):
        assert asked(apart=file("one,other\nAda,7")).apart == ((0, 5),)
    with pytest.warns(UserWarning, match="header"):
        question = asked(groups=file("who,age,Group\nAda,3,NA\n7,4,EU\nZoë,5,"), per_group=1)
    assert (question.groups, question.group_names) == (((0,), (5,)), ("NA", "EU"))


@pytest.mark.parametrize(
    "groups",
    [
        {"Ada": "x", "7": "y", "Zoë": "x", "@home": None},
        {"y": ["7"], "x": {"Zoë", "Ada"}},
        [["7"], ["Ada", "Zoë"]],
        ["x", "", None, np.nan, "x", "y"],
        np.array([1, np.nan, np.nan, np.nan, 1, 0]),
        pd.Series(["y", "x", "x"], ["7", "Ada", "Zoë"]),
        pd.DataFrame({"who": ["7", "Ada", "Zoë"], "team": [1, 2, 2]}),
    ],
)
def test_groups_in_python(groups):
    assert asked(groups=groups, per_group=1).groups == ((0, 4), (5,))


@pytest.mark.parametrize(
    ("given", "quota"),
    [
        *(("1..2", (1, 2)), ("2", (2, 2)), (2, (2, 2)), ("1..", (1, 3)), ("..2", (0, 2))),
        *(([1, 2], (1, 2)), ((1, None), (1, 3)), (range(1, 3), (1, 2))),
    ],
)
def test_quotas(given, quota):
    assert asked(groups=[LABELS[:3]], per_group=given).quotas == (quota,)


@pytest.mark.parametrize(
    ("constraints", "text", "message"),
    [
        ({"require": "Adda"}, "", "require: no vertex is called 'Adda'. Did you mean 'Ada'"),
        ({"require": "Smith, Jon"}, "", "Did you mean 'Smith, John'"),
        ({"forbid": [True]}, "", "no vertex is called True"),
        ({"forbid": ""}, "", "names no vertex"),
        ({"forbid": "@side.txt"}, "Ada\nZoe", "side.txt, line 2: no vertex is called 'Zoe'"),
        ({"forbid": "@side.txt"}, "Adda\n7", "line 1: no vertex is called 'Adda'"),
        ({"apart": "none.txt"}, "", "none.txt: there is no such file"),
        ({"apart": "."}, "", "cannot be read"),
        ({"apart": "side.txt"}, "Adda,Zoe\nAda,7", "line 1: no vertex is called 'Adda'"),
        ({"apart": "side.txt"}, "Ada,Bob\nAda,7", "line 1: no vertex is called 'Bob'"),
        ({"apart": "side.txt"}, "Ada,7\nAda", "line 2: 'Ada' has no partner"),
        ({"apart": "side.txt"}, "Ada,7,Zoë", "expected two labels, not 3 cells"),
        ({"apart": [("Ada", "Ada")]}, "", "cannot be apart from itself"),
        ({"apart": ["Ada", "7"]}, "", "'Ada' is no pair"),
        ({"groups": "side.txt", "per_group": 1}, "Bob,x\nAda,x", "no vertex is called 'Bob'"),
        ({"groups": "side.txt", "per_group": 1}, "Ada,x\nAda,y", "in both 'x' and 'y'"),
        ({"groups": "side.txt", "per_group": 1}, "Ada\n7", "no vertex has a group"),
        ({"groups": ["x", "y"], "per_group": 1}, "", "a group for each of the 6 vertices"),
        ({"groups": [["Ada"]]}, "", "groups needs per_group"),
        ({"per_group": 1}, "", "per_group needs groups"),
        *(
            ({"groups": [["Ada"]], "per_group": quota}, "", "expected LOW..HIGH")
            for quota in ("3..1", "..", "1-3", -1, 1.5, True)
        ),
    ],
)
def test_a_mistake_is_named(constraints, text, message):
    file(text)
    with pytest.raises(InputError, match=message):
        asked(**constraints)


def test_an_unknown_number_gets_the_range():
    with pytest.raises(InputError, match="The labels are 1 to 6"):
        asked(range(1, 7), require=0)


def test_a_column_of_groups_is_no_coordinate_and_the_source_says_so():
    problem = Problem.of(metric="euclidean", groups="zone", per_group="1")
    instance, _ = problem.instance(file(TOWNS), 2)
    assert (instance.question.groups, instance.question.group_names) == (((0, 3), (1,)), ("1", "2"))
    assert instance.value([0, 1]) == 5
    assert rebuild(problem.source("side.txt")).hash == instance.hash
    keywords = {"metric": "euclidean", "groups": "zone", "per_group": 1}
    [same] = instances_of(pd.read_csv("side.txt"), [2], keywords)
    assert (same.hash, same.question) == (instance.hash, instance.question)
    with pytest.raises(InputError, match=r"neither a file nor a column.*'zone'"):
        Problem.of(metric="euclidean", groups="zones", per_group="1").instance("side.txt", 2)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_groups_from_a_frame_of_points_and_from_node_attributes():
    points = Points(pd.DataFrame({"x": [0.5, 1, 2], "side": ["l", "r", "l"]}))
    [instance] = instances_of(points, [2], {"groups": "side", "per_group": 1})
    assert instance.question.groups == ((0, 2), (1,))
    with pytest.raises(InputError, match="'x' is a coordinate"):
        instances_of(points, [2], {"groups": "x", "per_group": 1})
    [club] = instances_of(nx.karate_club_graph(), [4], {"groups": "club", "per_group": 2})
    assert club.question.group_names == ("Mr. Hi", "Officer")


def test_an_instance_keeps_the_constraints_that_are_not_stated_again():
    instance = Instance(Graph.from_edges(6, [0], [1]), 3).constrained(require=1, forbid=2)
    [changed] = instances_of(instance, [4], {"forbid": [3]})
    assert (changed.k, changed.question.require, changed.question.forbid) == (4, (1,), (3,))


def test_a_suites_files_are_beside_it(tmp_path):
    folder = tmp_path / "suite"
    folder.mkdir()
    (folder / "g.csv").write_text("source,target\na,b\nb,c\nc,d\n")
    (folder / "pairs.txt").write_text("a b\n")
    (folder / "no.txt").write_text("d\n")
    (folder / "s.toml").write_text(
        '[[instances]]\nfiles = "g.csv"\nk = 2\napart = "pairs.txt"\nforbid = "@no.txt"\n'
        '[[instances]]\nfiles = "g.csv"\nk = 2\ngroups = {x = ["a", "b"]}\nper_group = "1..2"\n'
        '[[instances]]\nrecipe = "rudy -rnd_graph 12 50 1"\nk = [3, 4]\nrequire = [1, 12]\n'
    )
    first, second, *generated = (case.question for case in load_suite(folder / "s.toml").cases)
    assert (first.apart, first.forbid) == (((0, 1),), (3,))
    assert (second.groups, second.per_group) == (((0, 1),), (1, 2))
    assert [question.require for question in generated] == [(0, 11)] * 2
