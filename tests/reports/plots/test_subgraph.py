from xml.etree import ElementTree

import numpy as np
import pytest

from ksubgraph import Graph, InputError, Instance
from reports.plots import subgraph_layout
from reports.plots.subgraph import draw_subgraph
from tests.instances import random_graph

pytestmark = pytest.mark.filterwarnings("error")


def texts(instance, vertices, folder):
    draw_subgraph(instance, vertices, folder / "picture.svg")
    root = ElementTree.parse(folder / "picture.svg").getroot()
    return [element.text for element in root.findall(".//{*}text")]


def test_labels_stay_text_and_the_value_is_recomputed(tmp_path):
    labels = [r"$\frac{$", "<script>&", "東京", "a\x07b", "left out"]
    graph = Graph.from_edges(5, [0, 1, 2, 3], [1, 2, 3, 4], [5, -2, 4, 100], labels=labels)
    shown = texts(Instance(graph, 4), [3, 2, 1, 0], tmp_path)
    assert [shown.count(label.replace("\x07", " ")) for label in labels] == [2, 2, 2, 2, 1]
    assert "The subgraph: 4 vertices, 3 edges, value 7" in shown
    assert "Blue edges are negative." in shown


@pytest.mark.parametrize(("n", "density", "k"), [(0, 0, 0), (1, 0, 1), (6, 30, 0), (20, 100, 20)])
def test_degenerate_subgraphs(tmp_path, n, density, k):
    shown = texts(Instance(random_graph(n, density), k), range(k), tmp_path)
    assert any(text.startswith(f"The subgraph: {k} vert") for text in shown if text)


def test_a_large_graph_is_sampled_and_says_so(tmp_path):
    n = 50_000
    graph = Graph.from_edges(n, np.arange(n - 1), np.arange(1, n))
    shown = texts(Instance(graph, 200), range(200), tmp_path)
    assert "Of the other edges, a sample of 15,000 is drawn." in shown
    assert "There are too many vertices to label." in shown
    assert (tmp_path / "picture.svg").stat().st_size < 2**21


def test_rings_go_outwards_by_distance():
    graph = Graph.from_edges(5, [0, 1, 2], [1, 2, 3], [1, -1, 1])
    radii = np.hypot(*subgraph_layout.rings(graph, np.array([1])).T)
    assert radii[1] < radii[0] == pytest.approx(radii[2])
    assert radii[2] < radii[3] < radii[4]


@pytest.mark.parametrize(("name", "start"), [("p.PNG", b"\x89PNG"), ("p.pdf", b"%PDF")])
def test_the_name_gives_the_kind_of_picture(tmp_path, name, start):
    draw_subgraph(Instance(random_graph(5), 2), [0, 1], tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "vertices", "message"),
    [("p.doc", [0], "must end in .png"), ("no/p.png", [0], "cannot be written"), ("p", [7], "7")],
)
def test_refusals(tmp_path, name, vertices, message):
    with pytest.raises(InputError, match=message):
        draw_subgraph(Instance(random_graph(3), 1), vertices, tmp_path / name)
