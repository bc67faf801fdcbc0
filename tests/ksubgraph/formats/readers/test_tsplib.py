import numpy as np
import pytest

from ksubgraph import InputError
from ksubgraph.formats import read_graph

MATRIX = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])


@pytest.fixture
def read(tmp_path):
    def read(kind, body, n=2, **options):
        text = f"NAME : t\nTYPE: TSP\nDIMENSION : {n}\nEDGE_WEIGHT_TYPE : {kind}\n{body}\nEOF\n"
        (path := tmp_path / "t").write_text(text)
        return read_graph(path, **options)

    return read


@pytest.mark.parametrize(
    ("kind", "first", "second", "distance"),
    [
        ("EUC_2D", "0 0", "1 1", 2**0.5),
        ("CEIL_2D", "0 0", "1 1", 2**0.5),
        ("EUC_3D", "0 0 0", "1 1 1", 2),
        ("MAN_2D", "0 0", "1.2 1.3", 3),
        ("MAN_3D", "0 0 0", "1 2 3.4", 6),
        ("MAX_2D", "0 0", "1.2 -2.5", 3),
        ("MAX_3D", "0 0 0", "1 2 7.4", 7),
        ("ATT", "6734 1453", "2233 10", 1495),
        ("GEO", "16.47 96.10", "16.47 94.44", 153),
        ("XRAY1", "1 0 0", "359 1 1", 200),
        ("XRAY2", "0 0 0", "1 3 1", 200),
    ],
)
def test_each_kind_of_distance(read, kind, first, second, distance):
    file = read(kind, f"NODE_COORD_SECTION\n2 {second}\n1 {first}")
    assert file.weights.value([0, 1]) == pytest.approx(distance)
    assert (file.format, list(file.weights.labels)) == ("tsplib", [1, 2])


@pytest.mark.parametrize(
    ("layouts", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0\n4 5 2 4 0 6 3 5 6 0"),
        ("UPPER_ROW LOWER_COL", "1 2 3\n4 5 6"),
        ("LOWER_ROW UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_each_layout(read, layouts, numbers):
    for layout in layouts.split():
        body = f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}"
        assert (read("EXPLICIT", body, 4).graph.matrix() == MATRIX).all()


def test_a_metric_takes_the_coordinates(read):
    file = read("GEO", "NODE_COORD_SECTION\n1 16.30 96\n2 -1.45 0", metric="haversine")
    assert file.weights.coordinates.ravel() == pytest.approx([16.5, 96, -1.75, 0])


@pytest.mark.parametrize(
    ("kind", "body", "message"),
    [
        ("EUC_2D", "NODE_COORD_SECTION\n1 0 0", "cut short"),
        ("EUC_2D", "NODE_COORD_SECTION\n1 0 0\n1 1 1", "line 7: node 1 is listed twice"),
        ("ATT", "NODE_COORD_SECTION\n1 0 0\n2 nan 1", "line 7: a coordinate is not finite"),
        ("SPECIAL", "", "line 4: unknown EDGE_WEIGHT_TYPE 'SPECIAL'"),
        ("EXPLICIT", "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2", "but there are 2"),
    ],
)
def test_damage_is_named(read, kind, body, message):
    with pytest.raises(InputError, match=message):
        read(kind, body)
