"""Each argument of `blocks` on its own, with no heuristic to hide a bound that is too low."""

import pytest

from ksubgraph.core.reductions import reduce_to
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs import verify_proof
from methods.runtime.context import Context
from methods.runtime.registry import find_method
from methods.sparse import solver
from methods.testing.enumeration import enumerated_optimum
from tests.methods.checks import assert_bounds_hold
from tests.methods.sparse.graphs import small_instance


def run_alone(instance, argument, proof, threads=1):
    context = Context(instance, proof=proof, threads=threads)
    context.begin(reduce_to(find_method("blocks").handles, instance))
    solver.solve(context.reduction.instance, context, arguments=[argument], heuristics=False)
    return context.ledger.result("finished", context.elapsed)


@pytest.mark.parametrize("argument", solver.ARGUMENTS)
@pytest.mark.parametrize("first_seed", [0, 18, 36])
def test_it_proves_the_enumerated_optimum(argument, first_seed, tmp_path):
    for seed in range(first_seed, first_seed + 18):
        instance = small_instance(seed)
        result = run_alone(instance, argument, tmp_path / "proof", threads=1 + seed % 5 // 4)
        optimum, tolerance = enumerated_optimum(instance), Tolerance.of(instance)
        assert_bounds_hold(instance, result, optimum)
        assert result.status == "optimal", seed
        verdict = verify_proof(instance, tmp_path / "proof")
        assert verdict.optimal, seed
        assert not tolerance.beats(optimum, verdict.value), seed
