import numpy as np
import pandas as pd
import pytest

from ksubgraph import Instance, Points
from reports.plots.projection import project
from reports.plots.subgraph import draw_subgraph


def test_the_picture_names_the_chosen_points_and_the_columns(tmp_path):
    frame = pd.DataFrame({"east": [0, 3, 9, 5], "north": [0, 4, 9, 5]}, ["$a$", "<b>", "c", "rest"])
    draw_subgraph(Instance(Points(frame), 3), [0, 1, 2], path := tmp_path / "a.svg")
    text = path.read_text()
    assert "closest pair: $a$ and &lt;b&gt;, 5 apart" in text
    assert ">east<" in text
    assert ">c<" in text
    assert ">rest<" not in text


@pytest.mark.parametrize(
    ("rows", "k"), [([[1, 1, 1]], 1), (np.ones((5, 4)), 2), ([1, 2, 4], 3), ([[0, 1], [5, 1]], 0)]
)
def test_degenerate_points_are_drawn(rows, k):
    figure = draw_subgraph(Instance(Points(rows), k or 1, at_most=True), range(k), None)
    assert len(figure.axes[0].collections[1].get_offsets()) == k


def test_many_points_are_shaded_and_none_is_lost():
    rows = np.vstack([np.random.default_rng(0).normal(size=(40_000, 2)), [[50, 50]]])
    [image] = draw_subgraph(Instance(Points(rows), 2), [0, 1], None).axes[0].images
    assert np.exp(image.get_array()).sum() == pytest.approx(40_001)


def test_a_plane_in_many_dimensions_keeps_its_distances():
    chance = np.random.default_rng(0)
    flat = chance.normal(size=(50, 2))
    view = project(Points(flat @ np.linalg.qr(chance.normal(size=(30, 2)))[0].T))
    assert Points(view.places).row(0) == pytest.approx(Points(flat).row(0))
    assert "100%" in view.note


def test_a_map_is_not_cut_at_the_date_line():
    view = project(Points([[-17, 178], [-16, -179]], "haversine"))
    assert view.places.tolist() == [[178, -17], [181, -16]]
