import itertools
import math

import networkx
import numpy as np
import pytest

from generators import find_reference, rebuild
from generators.recipes.catalogue import parse_recipe
from generators.recipes.networks import NETWORKS, REAL_PARAMETERS
from ksubgraph import InputError
from tests.generators.rudy.literal_rudy import raw_values


# Records name graphs by these recipes, so they must give the same graphs for ever.
@pytest.mark.parametrize(
    ("recipe", "expected"),
    [
        ("gnp n=60 density=25 seed=1", "11dd718d3395e341a7a5051d3749644f"),
        ("gnp n=50000 density=0.002 seed=2 weights=-100..100", "2739d254557b1eb69975611f617e9212"),
        ("planted n=80 density=10 size=12 inside=75 seed=3", "4495a7714149c4c8752a4b7271ee9d48"),
        ("euclidean n=30 dimensions=5 seed=4", "f99c03039e643ed0bd3c9a129ae5ebcb"),
    ],
)
def test_a_seed_always_gives_the_same_graph(recipe, expected):
    assert rebuild(recipe).hash == expected


def test_gnp_walks_the_pairs_by_geometric_gaps():
    values, pairs = raw_values(5), list(itertools.combinations(range(250), 2))
    expected, place = [], -1
    while True:
        u = (next(values) << 22 | next(values) >> 9) / 2**53
        place += 1 + math.floor(math.log(u) / math.log(0.4))
        if place >= len(pairs):
            break
        expected.append((*pairs[place], 1))
    assert list(rebuild("gnp n=250 density=60 seed=5").edges()) == expected


@pytest.mark.slow
def test_gnp_gives_each_pair_its_chance():
    counts = sum(rebuild(f"gnp n=5 density=30 seed={seed}").matrix() for seed in range(300))
    deviation = math.sqrt(300 * 0.3 * 0.7)
    assert np.abs(counts[np.triu_indices(5, 1)] - 90).max() < 4 * deviation


@pytest.mark.parametrize(
    ("n", "density", "edges"), [(1, 50, 0), (2, 100, 1), (9, 0, 0), (300, 100, 44850)]
)
def test_gnp_at_the_extremes(n, density, edges):
    assert rebuild(f"gnp n={n} density={density} seed=1").edge_count == edges


def test_weights_cover_their_range_and_keep_the_edges():
    plain = rebuild("gnp n=40 density=50 seed=1")
    weighted = rebuild("gnp n=40 density=50% seed = 1 weights=3..6")
    assert set(weighted.weights) == {3, 4, 5, 6}
    assert np.array_equal(weighted.matrix() > 0, plain.matrix() > 0)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("inside", "edges"), [(100, 10), (70, 7)])
def test_planted_value_is_that_of_a_subset(seed, inside, edges):
    source = f"planted n=12 density=10 size=5 inside={inside} seed={seed}"
    graph = rebuild(source)
    known = find_reference(graph.hash, 5, source=source)
    assert (known.value, known.proven) == (edges, inside == 100)
    assert edges in {graph.value(subset) for subset in itertools.combinations(range(12), 5)}


def test_planted_value_is_given_only_where_it_holds():
    source = "planted n=30 density=10 size=5 seed=1"
    assert find_reference("", 3, source=source).value == 3
    assert find_reference("", 6, source=source) is None
    assert not find_reference("", 6, at_most=True, source=source).proven
    assert find_reference("", 5, minimize=True, source=source) is None


def test_planted_vertices_are_anywhere():
    graphs = (rebuild(f"planted n=10 density=0 size=3 seed={seed}") for seed in range(25))
    assert {int(v) for graph in graphs for v in (*graph.tails, *graph.heads)} == set(range(10))


def test_euclidean_weights_are_distances_in_the_plane():
    squares = rebuild("euclidean n=20 seed=1").matrix() ** 2
    centring = np.eye(20) - 1 / 20
    eigenvalues = np.linalg.eigvalsh(-centring @ squares @ centring)
    assert np.abs(eigenvalues[:-2]).max() < 1e-8 < 1000 < eigenvalues[-2]
    assert squares.max() <= 2 * 100**2


@pytest.mark.parametrize("name", NETWORKS)
def test_every_networkx_generator(name):
    keys = NETWORKS[name].parameters.split()
    parameters = {key: 0.5 if key in REAL_PARAMETERS else 8 if key == "n" else 4 for key in keys}
    graph = rebuild(" ".join(["networkx", name, *(f"{k}={v}" for k, v in parameters.items())]))
    original = getattr(networkx, name)(**parameters)
    original.remove_edges_from(list(networkx.selfloop_edges(original)))
    assert np.array_equal(graph.matrix(), networkx.to_numpy_array(original))
    vertices, edges = NETWORKS[name].size(*(parameters[key] for key in keys if key != "seed"))
    assert vertices == graph.n
    assert graph.edge_count <= 1.5 * edges


@pytest.mark.parametrize("name", NETWORKS)
def test_odd_parameters_give_a_graph_or_a_message(name):
    keys = NETWORKS[name].parameters.split()
    choices = [
        (0, 1) if key in REAL_PARAMETERS else (1,) if key == "seed" else (0, 1, 3) for key in keys
    ]
    for values in itertools.product(*choices):
        arguments = (f"{key}={value}" for key, value in zip(keys, values, strict=True))
        try:
            assert rebuild(" ".join(["networkx", name, *arguments])).n < 100
        except InputError as error:
            assert name in str(error)


def test_networkx_names_stay():
    assert "Valjean" in rebuild("networkx les_miserables_graph weights=1..5 seed=1").labels


@pytest.mark.parametrize(
    ("recipe", "cause"),
    [
        ("", "unknown generator"),
        ("-rnd_graph 5 50 1", "rudy -rnd_graph 5 50 1"),
        ("euclidian n=5 seed=1", "Did you mean 'euclidean'"),
        ("gnp 5 50 1", "name=value"),
        ("gnp n=5 densty=5 seed=1", "Did you mean 'density'"),
        ("gnp n=5 density=5", "needs seed=..."),
        ("gnp n=5 n=6 density=5 seed=1", "n is given twice"),
        ("gnp n=5 density=5 seed=1 weights=5", "range such as"),
        ("gnp n=5 density=5 seed=1 weights=5..1", "above the highest"),
        ("gnp n=1000000 density=5 seed=1", "limit"),
        ("planted n=5 density=5 size=6 seed=1", "size is 6, outside 1..5"),
        ("euclidean n=100000 seed=1", "limit"),
        ("networkx read_gml path=1", "unknown networkx generator"),
        ("networkx complete_graph n=3 create_using=1", "unknown parameter"),
        ("networkx complete_graph n=3 weights=0..9", "need seed"),
        ("networkx complete_graph n=1000000", "limit"),
        ("networkx hypercube_graph n=2000000000", "limit"),
        ("networkx gnp_random_graph n=5 p=50 seed=1", "p is 50, outside 0..1"),
    ],
)
def test_refusals(recipe, cause):
    with pytest.raises(InputError) as refusal:
        parse_recipe(recipe)
    assert cause in str(refusal.value)
