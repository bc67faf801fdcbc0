import pytest

from generators import rebuild
from ksubgraph import Instance
from ksubgraph.proofs import verify_proof
from methods import Context
from methods.search.parts import solve_part
from methods.testing.enumeration import enumerated_optimum

PART = Instance(rebuild("rudy -rnd_graph 16 60 3 -random -50 100 3"), 7)


@pytest.mark.parametrize(("above_optimum", "bound_above"), [(-20, 0), (0, 0), (15, 15)])
def test_a_part_is_searched_down_to_its_floor_and_proved(above_optimum, bound_above, tmp_path):
    optimum, subsets, bounds = enumerated_optimum(PART), [], []
    result = solve_part(
        PART,
        Context(PART, proof=tmp_path / "whole"),
        floor=optimum + above_optimum,
        on_subset=subsets.append,
        on_bound=bounds.append,
    )
    assert (result.value, result.bound) == (optimum, optimum + bound_above)
    assert (subsets[-1], bounds[-1]) == (result.subset, result.bound)
    (tmp_path / "part").write_bytes(result.proof)
    assert optimum <= verify_proof(PART, tmp_path / "part").bound <= result.bound


def test_no_bound_is_below_the_floor_at_which_vertices_may_have_been_dropped():
    context = Context(PART, floor=500)
    context.report_root_bound(400)
    assert context.ledger.bound == 500


def test_a_part_that_is_declined_says_why():
    result = solve_part(PART, Context(PART), "mip4")
    assert "same weight" in result.declined
    assert (result.subset, result.proof) == (None, b"")
