import re

import numpy as np
import pandas as pd
import pytest

from generators import rebuild
from generators.suites.problem import Problem
from ksubgraph import InputError, Instance, Points
from ksubgraph.formats import read_graph

XY = [[0.5, 2.0], [3.0, 4.5], [7.25, 1.0]]
CITIES = "city,lon,lat,people\nLyon,4.8,45.7,520\nBern,7.4,46.9,134\nGraz,15.4,47.1,291\n"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return read_graph(path, **({"metric": "euclidean"} | options))

    return read


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("0.5,2\n3,4.5\n7.25,1\n", [1, 2, 3]),
        ("0.5 2\n\n3 4.5\n7.25 1", [1, 2, 3]),
        ("x;y\n0,5;2\n3;4,5\n7,25;1\n", [1, 2, 3]),
        ("x;y\n0,5;2,0\n3,0;4,5\n7,25;1,0\n", [1, 2, 3]),
        ("0,5\t2,0\n3,0\t4,5\n7,25\t1,0\n", [1, 2, 3]),
        ("0,5 2,0\n3,0 4,5\n7,25 1,0\n", [1, 2, 3]),
        ("x,y\nkm,km\n0.5,2\n3,4.5\n7.25,1\n", [1, 2, 3]),
        ("n,x,y\na,0.5,2\nb,3,4.5\nc,7.25,1\nTotal,10.75,7.5\n", ["a", "b", "c"]),
        ("n,x,y\na,0.5,2\nb,3,4.5\nc,7.25,1\nMean,3.583,2.5\n", ["a", "b", "c"]),
        ("on,at,x,y\n2020-01-01,a,0.5,2\n2020-01-02,b,3,4.5\n2020-01-03,c,7.25,1", ["a", "b", "c"]),
        ('id,words,v\n5,9,"[0.5, 2]"\n7,4,"[3, 4.5]"\n6,4,"[7.25, 1e0]"\n', [5, 7, 6]),
        ('text,v\na,"[0.5\n 2. ]"\nb,[3.  4.5]\nc,[7.25 1.  ]\n', ["a", "b", "c"]),
        ('"[0.5, 2]"\n"[3, 4.5]"\n"[7.25, 1]"\n', [1, 2, 3]),
        ("My sites\nx,y\n0.5,2\n3,4.5\n7.25,1\n", [1, 2, 3]),
        ("# x y\n0.5 2\n3 4.5\n7.25 1\n", [1, 2, 3]),
        ("3 2\n0.5 2\n3 4.5\n7.25 1\n", [1, 2, 3]),
        ("3\n0.5 2\n3 4.5\n7.25 1\n", [1, 2, 3]),
        ("3 2\na 0.5 2\nb 3 4.5\nc 7.25 1\n", ["a", "b", "c"]),
        ("0,1\n0.5,2.0\n3.0,4.5\n7.25,1.0\n", [1, 2, 3]),
        (",0,1\n0,0.5,2.0\n1,3.0,4.5\n2,7.25,1.0\n", [0, 1, 2]),
        (",a,b\n7,0.5,2\n3,3,4.5\n9,7.25,1\n", [7, 3, 9]),
        ('"a" "b"\n"p" 0.5 2\n"q" 3 4.5\n"r" 7.25 1\n', ["p", "q", "r"]),
        ("1 0.5 2\n2 3 4.5\n3 7.25 1\n", [1, 2, 3]),
        ("siteId,a,b,class\n17,0.5,2,0\n4,3,4.5,1\n9,7.25,1,1\n", [17, 4, 9]),
        ("id,name,a,b\n007,NA,0.5,2\n8,Bo,3,4.5\n9,Cy,7.25,1\n", ["NA", "Bo", "Cy"]),
        ("a,b,id\n0.5,2,007\n3,4.5,8\n7.25,1,9\n", ["007", "8", "9"]),
        ("country,2019,2020\nPeru,0.5,2\nChad,3,4.5\nLaos,7.25,1\n", ["Peru", "Chad", "Laos"]),
        ("a,b,species\n0.5,2,cat\n3,4.5,cat\n7.25,1,dog\n", [1, 2, 3]),
        ("refractive index,no\n0.5,2\n3,4.5\n7.25,1\n", [1, 2, 3]),
    ],
)
def test_tables_as_people_save_them(read, text, labels):
    points = read(text).weights
    assert points.coordinates.tolist() == XY
    assert list(points.labels) == labels
    assert points.hash == Points(XY).hash


def test_one_line_says_what_each_column_is(read):
    file = read(CITIES, metric="haversine", vertex_weight="people")
    assert file.describe() == (
        "points: 3 points in 2 dimensions, haversine, vertex weights 134 to 520; "
        "coordinates 'lat', 'lon'; labels 'city'; vertex weights 'people'"
    )
    assert file.weights.coordinates[0].tolist() == [45.7, 4.8]
    assert file.weights.table_rows([2, 0]).people.to_dict() == {"Graz": 291, "Lyon": 520}


def test_columns_beside_latitude_and_longitude_need_no_note(read):
    assert read(CITIES, metric="haversine").notes == []


def test_a_column_that_could_be_a_class_gets_a_note(read):
    text = "".join(f"{row}.5,{row * row}.25,{row % 2}\n" for row in range(10))
    assert "column 3 is a coordinate, but could be a class" in read(text).notes[0]
    assert read(text, columns="1..2").notes == []


@pytest.mark.parametrize(
    ("text", "metric", "distance"),
    [
        ("name,bits\na,0110\nb,0011\n", "tanimoto", 2 / 3),
        ("p,q,r\nTrue,False,True\nTrue,True,True\n", "tanimoto", 1 / 3),
        ("cap,size,class\nred,S,e\nblue,S,p\nred,L,e\n", "hamming", 1),
        ("1,0\n0,2\n", "cosine", 1),
    ],
)
def test_fingerprints_and_categories(read, text, metric, distance):
    assert read(text, metric=metric).weights.value([0, 1]) == pytest.approx(distance)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("x,y\n1,2\n\n3,\n5,6\n", {}, "line 4, column 'y' is missing"),
        ("1,NA\n3,4\n5,6\n", {}, "line 1, column 2 is missing"),
        ("x,y\n1,2\n3,oops\n5,6\n", {}, "line 3, 'y': 'oops' is not a number"),
        ("x,y\n1,2\n3,4,5\n5,6\n", {}, "line 3: 3 cells, but the table has 2 columns"),
        ("x,y\n", {}, "no points below the header"),
        (
            "n,v\na,[1 2]\nb,[1 2 3]\nc,[3 4]\n",
            {},
            "line 3, 'v': 3 numbers, but the first row",
        ),
        ("n,v\na,[1 ... 2]\nb,[1 ... 3]\n", {}, "line 2, 'v': the vector was saved with ..."),
        ("x,y\n1,2\n0,0\n", {"metric": "cosine"}, "line 3 is all zeros"),
        ("lat,lon\n1,2\n200,0\n", {"metric": "haversine"}, "line 3, column 'lat' is 200"),
        ("n,x\na,1\na,2\n", {"label": "n"}, "line 2 and line 3 both have 'a'"),
        ("x,w\n1,1\n2,\n3,3\n", {"vertex_weight": "w"}, "line 3, 'w': the weight NaN"),
        (CITIES, {"columns": "lat,lng"}, "Did you mean 'lon'|unknown column 'lng'"),
        (CITIES, {"metric": None}, "--metric"),
        (CITIES, {"metric": None, "label": "city"}, "--label is for points, which need --metric"),
        (CITIES, {"weight": "people"}, "--vertex-weight"),
        (CITIES, {"format": "matrix"}, "matrix has no coordinates"),
        (CITIES, {"metric": "haversine", "standardize": True}, "cannot standardize"),
        (CITIES, {"metric": "cosin"}, "Did you mean 'cosine'"),
    ],
)
def test_bad_input_is_named(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_every_container_gives_the_same_points(tmp_path):
    array = np.random.default_rng(0).normal(size=(300, 3)).round(6)
    frame = pd.DataFrame(array, columns=list("abc")).assign(id=np.arange(300) * 7, target=1)
    frame.to_csv(tmp_path / "a.csv", index=False)
    frame.to_csv(tmp_path / "b.csv", sep=";", decimal=",")
    frame.to_excel(tmp_path / "c.xlsx", index=False)
    np.save(tmp_path / "d.npy", array)
    np.save(tmp_path / "e.npy", np.asfortranarray(array))
    np.savez(tmp_path / "f.npz", vectors=array, labels=np.arange(300) * 7)
    expected = Points(array, "cosine").hash
    for path in tmp_path.iterdir():
        points = read_graph(path, metric="cosine").weights
        assert (points.hash, points.labels[-1]) == (
            expected,
            {"b": 299, "d": 300, "e": 300}.get(path.stem, 299 * 7),
        )
    for data in (array, array.tolist()):
        assert Instance.from_table(data, 2, metric="cosine").hash == expected
    with pytest.warns(UserWarning):
        assert Instance.from_table(frame, 2, metric="cosine").labels[-1] == 299 * 7
    with pytest.warns(UserWarning):
        assert Points(frame, "cosine").hash == expected


@pytest.mark.parametrize(
    ("text", "metric", "note"),
    [
        ("x,y\n1,2\n3,1\n2,2\n6,5\n", "euclidean", "could hold totals"),
        ("n,x\na,1\nb,3\nTotal,9\n", "euclidean", "could hold totals"),
        ("a,b,c\n0,1,2\n1,0,3\n2,3,0\n", "euclidean", "they look like distances"),
        ("X,Y\n10,20\n10,30\n", "haversine", "give --columns Y,X|give columns='Y,X'"),
    ],
)
def test_a_doubtful_table_is_read_whole_with_a_note(read, text, metric, note):
    file = read(text, metric=metric)
    assert file.weights.n == text.count("\n") - 1
    assert re.search(note, file.notes[0])


def test_an_axis_of_a_lattice_is_no_id(read):
    text = "".join(f"{x},{y},0.5\n" for y in range(2) for x in range(300))
    assert read(text).weights.coordinates[-1].tolist() == [299, 1, 0.5]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", [list, np.array])
def test_a_column_of_embeddings(kind):
    rows = np.random.default_rng(0).normal(size=(4, 1200))
    frame = pd.DataFrame({"text": list("abcd"), "words": 3, "vector": list(map(kind, rows))})
    found = [Points(frame), Points(frame.vector), Instance.from_table(frame, 2, format="points")]
    assert {points.hash for points in found} == {Points(rows).hash}


def test_npy_is_not_copied(tmp_path):
    np.save(path := tmp_path / "a.npy", np.ones((5, 3), np.float32))
    assert not read_graph(path, format="points").weights.coordinates.flags.owndata


def test_a_source_rebuilds_the_points(tmp_path):
    (path := tmp_path / "my cities.csv").write_text(CITIES)
    options = {"metric": "manhattan", "columns": "lon..lat", "label": "city", "standardize": True}
    problem = Problem.of(**options, vertex_weight=4)
    assert rebuild(problem.source(path)).hash == problem.instance(path, 2)[0].hash


def test_mdplib_gives_its_coordinates_only_when_asked(read):
    text = "3\n0 1 5\n0 2 4\n1 2 3\n0 0\n4 3\n4 0\n"
    assert read(text, metric=None).graph.edge_count == 3
    points = read(text, metric=None, format="points").weights
    assert (list(points.labels), points.value([0, 1, 2])) == ([0, 1, 2], 12)
    with pytest.raises(InputError, match="no coordinates"):
        read("3 2\n0 1 5\n0 2 4\n1 2 3\n")
