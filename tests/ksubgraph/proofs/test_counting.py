from itertools import combinations

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from ksubgraph.proofs.counting import eliminate, holds_better_subset, rounding_margin
from ksubgraph.proofs.leaf import subproblem
from tests.instances import small_instances


def all_values(graph, k):
    return {subset: graph.value(subset) for subset in combinations(range(graph.n), k)}


@given(small_instances(smallest=2, largest=10), st.floats(0.5, 1))
def test_elimination_keeps_every_subset_above_its_bound(instance, quantile):
    graph, k = instance.graph, instance.k
    assume(k > 0)
    values, margin = all_values(graph, k), rounding_margin(graph, k)
    bound = np.quantile(list(values.values()), quantile)
    passes = list(eliminate(graph, k, bound))
    assert passes[0][1] + margin >= max(values.values())
    needed = {v for subset, value in values.items() if value > bound + margin for v in subset}
    assert needed <= set(passes[-1][0])


@given(small_instances(smallest=3, largest=10))
def test_the_search_tells_exactly_whether_a_leaf_holds_a_better_subset(instance):
    graph, k = instance.graph, instance.k
    assume(0 < k < graph.n)
    leaf = subproblem(graph.matrix(), graph.vertex_weights, k, (1, -3))
    best = max(value for s, value in all_values(graph, k).items() if 0 in s and 2 not in s)
    margin = rounding_margin(graph, k) or 0.25  # none for integers
    assert holds_better_subset(leaf, best - margin)
    assert not holds_better_subset(leaf, best + margin)
