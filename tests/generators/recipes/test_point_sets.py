import csv

import numpy as np
import pytest
from scipy import stats

from generators import load_suite, rebuild
from generators.suites.files import cases_from_files
from generators.suites.manifest import write_suite
from generators.suites.problem import Problem
from ksubgraph import InputError

HASHES = {
    "points uniform n=50 dimensions=10 side=10 seed=1": "55f2f3eb562ffd6db8d93a59b6f3dc7f",
    "points clustered n=50 metric=manhattan seed=1": "c489b4b7184fb5e7e83e7589b1bbbb6b",
    "points sphere n=50 seed=1": "457622836b777e8308e88e1c08ffcc90",
    "points sphere n=3 dimensions=100000 seed=1": "06a4fbd3de2a4cbd47fc397127b4882d",
    "points bits n=50 seed=1": "65b2e0db703033f5db35838130d9bc8a",
}


@pytest.mark.parametrize("recipe", HASHES)
def test_a_recipe_always_gives_the_same_points(recipe):
    assert rebuild(recipe).hash == HASHES[recipe]


def test_uniform_points_are_those_of_the_graph_of_distances():
    points, graph = (rebuild(f"{name} n=9 seed=4") for name in ("points uniform", "euclidean"))
    assert points.as_graph().matrix() == pytest.approx(graph.matrix())


@pytest.mark.parametrize("dimensions", [2, 3, 4, 9])
def test_a_sphere_looks_the_same_from_every_side(dimensions):
    rows = rebuild(f"points sphere n=4000 dimensions={dimensions} seed=1").coordinates
    assert np.linalg.norm(rows, axis=1) == pytest.approx(1, abs=1e-5)
    heights = stats.beta((dimensions - 1) / 2, (dimensions - 1) / 2, -1, 2)
    for side in (rows[:, 0], rows[:, -1], rows.sum(axis=1) / dimensions**0.5):
        assert stats.kstest(side, heights.cdf).pvalue > 1e-3


def test_spread_and_density_are_percentages():
    cluster = rebuild("points clustered n=4000 clusters=1 side=10 spread=20 seed=1")
    assert cluster.coordinates.std(axis=0) == pytest.approx(2, rel=0.05)
    bits = rebuild("points bits n=100 density=25 seed=1")
    assert (bits.metric, bits.coordinates.mean()) == ("tanimoto", pytest.approx(0.25, abs=0.01))


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ("points spere n=5 seed=1", "Did you mean 'sphere'"),
        ("points sphere n=5 dimensions=1 seed=1", "dimensions is 1"),
        ("points uniform n=5 metric=tanimoto seed=1", "one of euclidean"),
        ("points uniform n=1000000 dimensions=1000 seed=1", "limit of 100,000,000 coordinates"),
    ],
)
def test_a_bad_recipe_is_named(recipe, message):
    with pytest.raises(InputError, match=message):
        rebuild(recipe)


@pytest.mark.parametrize("shape", ["uniform", "sphere", "bits dimensions=9"])
def test_generated_tables_read_back(tmp_path, shape):
    (file := tmp_path / "a.toml").write_text(
        f'[[instances]]\nrecipe = "points {shape} n=6 seed=1"\nk = 2'
    )
    manifest = write_suite(load_suite(file), tmp_path / "out")
    [row] = csv.DictReader(manifest.read_text().splitlines())
    [case] = cases_from_files([manifest.parent], [2], Problem.of(metric=row["metric"]))
    assert case.instance().hash == row["hash"]
    assert list(case.instance().labels) == [1, 2, 3, 4, 5, 6]


def test_too_many_points_for_a_list_of_pairs(tmp_path):
    suite = load_suite("points")
    suite.cases[:] = [case for case in suite.cases if "100000" in case.name]
    with pytest.raises(InputError, match="square100000_100 cannot be written as rudy"):
        write_suite(suite, tmp_path, "rudy")
