import pytest

import methods
from ksubgraph import Graph, Instance
from methods.runtime.choice import choose_method


@pytest.mark.parametrize(
    ("n", "k", "at_most", "chosen"),
    [
        (200, 50, False, "sdp-lowrank"),
        (900, 5, False, "sdp-lowrank"),
        (900, 50, False, "memetic:bound=true"),
        (1000, 5, True, "memetic:bound=true"),
        (5000, 5, False, "memetic:bound=true"),
    ],
)
def test_the_exact_method_is_chosen_where_a_proof_is_plausible(n, k, at_most, chosen):
    instance = Instance(Graph.from_edges(n, [0], [1]), k, at_most=at_most)
    assert choose_method(instance) == chosen
    assert choose_method(instance, proof=True) == "sdp-lowrank"


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("file", "k"), [("brock200_2.clq", 12), ("keller4.clq", 11), ("CA-GrQc.txt", 44)]
)
def test_known_cliques_are_proved_without_naming_a_method(data, file, k):
    result = methods.solve(Instance.from_file(data / "formats" / file, k=k))
    assert (result.status, result.value) == ("optimal", k * (k - 1) // 2)
