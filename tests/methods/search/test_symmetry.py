import networkx as nx
import numpy as np
import pytest

from ksubgraph import Instance
from ksubgraph.proofs import ProofError, verify_proof
from ksubgraph.proofs.leaf import subproblem
from ksubgraph.proofs.symmetry import check_symmetry
from methods import Context, solve
from methods.runtime.proving import ProofWriter
from methods.search.expansion import Expansion, Visit, dive
from methods.search.symmetry import may_be_symmetric, mirrors
from methods.testing.enumeration import enumerated_optimum

CLIQUES = nx.disjoint_union_all([nx.complete_graph(8)] * 10)


def shuffled(graph):
    order = np.random.default_rng(0).permutation(len(graph))
    return nx.to_numpy_array(graph)[np.ix_(order, order)]


@pytest.mark.parametrize(
    "graph",
    [CLIQUES, nx.disjoint_union_all([nx.petersen_graph()] * 3), nx.grid_2d_graph(6, 6, True)],
)
def test_a_whole_orbit_is_found(graph):
    W, c = shuffled(graph), np.zeros(len(graph))
    found = mirrors(W, c, subproblem(W, c, 5, ()), 3)
    assert may_be_symmetric(W, c)
    assert len(found) == len(graph) - 1
    for vertex, images in found:
        check_symmetry(W, c, [-4, vertex + 1], 0, images)


def test_graphs_without_symmetry_have_no_mirrors():
    W, c = shuffled(nx.random_regular_graph(4, 40, seed=1)), np.zeros(40)
    assert mirrors(W, c, subproblem(W, c, 5, ()), 3) == []
    assert not may_be_symmetric(shuffled(nx.gnp_random_graph(40, 0.5, seed=1)), c)


@pytest.mark.parametrize("seed", range(25))
def test_a_tree_pruned_by_symmetry_alone_meets_enumeration(seed, tmp_path):
    """Two copies of a graph with twins, searched with no bound, on random branching vertices."""
    rng = np.random.default_rng(seed)
    kinds, weights = rng.integers(3, size=5), rng.integers(-2, 4, (3, 3))
    W = np.kron(np.eye(2), (weights + weights.T)[np.ix_(kinds, kinds)]) + seed % 2
    np.fill_diagonal(W, 0)
    own = np.tile(kinds, 2) * (seed % 3) + np.eye(10)[0] * (seed % 5 == 0)
    instance = Instance.from_matrix(W, k=int(rng.integers(2, 9)), vertex_weights=own)
    context = Context(instance, proof=tmp_path / "proof")

    def branch_anywhere(node, problem):
        return Visit(np.inf, int(rng.integers(len(problem.free))))

    expand = Expansion(instance, context, branch_anywhere, certify=True, symmetric=True)
    tree = dive(expand, expand.root().open, lambda: False)
    assert context.best_value == enumerated_optimum(instance)

    context.report_bound(context.cutoff)
    writer = ProofWriter(context)
    writer.begin(np.arange(10), context.cutoff, symmetric=True)
    writer.add(*tree.closed)
    writer.finish()
    assert verify_proof(instance, context.proof).optimal


@pytest.mark.parametrize(
    ("path", "depth", "images", "cause"),
    [
        ([-1, 4], 0, [3, 3, 1, 0], "not a permutation"),
        ([1, 4], 0, [3, 2, 1, 0], "does not drop"),
        ([-1, 4], -2, [3, 2, 1, 0], "does not drop"),
        ([-1, 3], 0, [3, 2, 1, 0], "does not take"),
        ([-1, 4], 0, [3, 1, 2, 0], "no symmetry"),
        ([2, -1, 4], 1, [3, 2, 1, 0], "no symmetry"),
    ],
)
def test_the_checker_refuses_a_false_symmetry(path, depth, images, cause):
    W = nx.to_numpy_array(nx.path_graph(4))
    with pytest.raises(ProofError, match=cause):
        check_symmetry(W, np.zeros(4), path, depth, np.array(images))


def test_copies_of_a_clique_do_not_multiply_the_tree(tmp_path):
    instance = Instance.from_networkx(CLIQUES, k=28)
    result = solve(instance, "sdp-lowrank", proof=tmp_path / "proof")
    assert (result.status, result.value) == ("optimal", 3 * 28 + 6)
    assert result.nodes < 100
    assert verify_proof(instance, tmp_path / "proof").optimal
