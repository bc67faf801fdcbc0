"""Published optima and best known values. Runs end by their own rule, so load changes nothing."""

import csv

import pytest

from generators import find_reference, load_suite
from ksubgraph import Instance
from ksubgraph.formats import read_graph
from methods import solve


@pytest.mark.slow
@pytest.mark.parametrize("method", ["tabu", "memetic:generations=2"])
def test_the_optima_of_kcluster160(method):
    for case in load_suite("kcluster160").cases[::3]:
        instance = case.instance()
        optimum = find_reference(instance.hash, instance.k, False, False).value
        assert solve(instance, method, time_limit=None).value == optimum, case.name


@pytest.mark.slow
@pytest.mark.parametrize("name", ["SOM-b_20_n500_m200", "MDG-a_4_n500_m50", "MDG-b_1_n500_m50"])
def test_best_known_values_of_mdplib(data, name):
    rows = csv.DictReader((data / "mdplib" / "best_values.csv").read_text().splitlines())
    best = {row["instance"]: float(row["best_value"]) for row in rows}[name]
    file = read_graph(data / "mdplib" / f"{name}.txt")
    result = solve(Instance(file.graph, file.k), "memetic:generations=20", time_limit=None)
    assert result.value == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "k", "value"),
    [("CA-GrQc.txt", 44, 946), ("brock200_2.clq", 12, 66), ("keller4.clq", 11, 55)],
)
def test_cliques_are_found_and_proved(data, name, k, value):
    instance = Instance(read_graph(data / "formats" / name).graph, k)
    for seed in range(3):
        result = solve(instance, "memetic:bound=true", time_limit=None, seed=seed)
        assert (result.status, result.value) == ("optimal", value)
