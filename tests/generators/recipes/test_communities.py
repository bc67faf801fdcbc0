import networkx as nx
import numpy as np
import pytest

from generators import rebuild
from ksubgraph import InputError


# Records name graphs by these recipes, so they must give the same graphs for ever.
@pytest.mark.parametrize(
    ("recipe", "expected"),
    [
        ("communities n=500 edges=2000 seed=1", "b4bc8cbd4ed2bdd916c733cb214e9111"),
        ("teams n=500 teams=400 mixing=30 seed=2", "5b7ba9bd66e40f8a0afc492065d04d3f"),
    ],
)
def test_a_seed_always_gives_the_same_graph(recipe, expected):
    assert rebuild(recipe).hash == expected


@pytest.mark.parametrize(("n", "edges"), [(1, 0), (3, 1), (10, 22), (60, 885), (5000, 100)])
@pytest.mark.parametrize("mixing", [0, 100])
def test_communities_have_exactly_the_edges_asked_for(n, edges, mixing):
    graph = rebuild(f"communities n={n} edges={edges} mixing={mixing} seed=1")
    assert (graph.n, graph.edge_count) == (n, edges)


@pytest.mark.parametrize("recipe", ["communities n=2000 edges=8000", "teams n=2000 teams=2000"])
def test_there_are_hubs_and_mixing_thins_out_the_triangles(recipe):
    def clustering(graph):
        return nx.transitivity(nx.Graph(zip(graph.tails, graph.heads, strict=True)))

    close, mixed = (rebuild(f"{recipe} mixing={mixing} seed=1") for mixing in (0, 100))
    degrees = np.diff(mixed.adjacency.indptr)
    assert degrees.max() > 10 * degrees.mean()
    assert clustering(close) > 1.2 * clustering(mixed)


def test_one_team_is_a_clique_and_none_leave_no_edge():
    team = rebuild("teams n=100 teams=1 seed=5")
    members = len(np.union1d(team.tails, team.heads))
    assert team.edge_count == members * (members - 1) // 2 > 0
    assert rebuild("teams n=5 teams=0 seed=1").edge_count == 0


def test_more_than_half_of_all_pairs_are_refused():
    with pytest.raises(InputError, match="edges"):
        rebuild("communities n=10 edges=23 seed=1")
