"""Every method against enumeration, under random mixes of the constraints and variants."""

import math
import os

import pytest

from ksubgraph.core.errors import Infeasible
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs.check import verify_proof
from methods import solve
from methods.runtime.registry import all_methods, is_built_in
from methods.testing.enumeration import enumerated_optimum
from tests.methods.mixes import mixed_instance

# Set this to search longer than a test run can.
MIXES = int(os.environ.get("KSUBGRAPH_MIXES", "25"))
METHODS = {
    name: method
    for name, method in all_methods().items()
    if is_built_in(method) and method.family != "external" and name != "biqcrunch"
}
SHORT = {"memetic": "memetic:bound=true", "tabu": "tabu"}


def check_run(instance, name, proof=None):
    """Returns whether the method took the instance."""
    method, best, tolerance = METHODS[name], enumerated_optimum(instance), Tolerance.of(instance)
    limit = 0.05 if name == "tabu" else 60
    result = solve(instance, SHORT.get(name, name), time_limit=limit, proof=proof)
    infeasible = Infeasible.said_by(result.status, result.message)
    assert result.status not in ("error", "invalid"), result.message
    if result.status == "unsupported" and not infeasible:
        return False
    if math.isinf(best):
        assert result.vertices is None
        assert infeasible or method.kind != "exact", result
        return True
    assert not infeasible, result.message
    assert result.bound is None or not tolerance.beats(best, result.bound)
    if result.vertices is not None:
        assert instance.infeasibility(result.vertices) is None
        assert not tolerance.beats(result.value, best)
    if method.kind == "exact":
        assert result.status == "optimal", result
    if method.kind == "exact" or name == "memetic":
        assert result.value == pytest.approx(best, rel=2e-6)
    if proof:
        verdict = verify_proof(instance, proof)
        assert verdict.optimal
        assert verdict.value == result.value
    return True


@pytest.mark.slow
@pytest.mark.parametrize("name", METHODS)
def test_a_method_agrees_with_enumeration(name, tmp_path):
    method, first = METHODS[name], 10_000 * list(METHODS).index(name)
    taken = 0
    for seed in range(first, first + MIXES):
        # Most of the mixes go to what the method can take.
        instance = mixed_instance(seed, groups="groups" in method.handles or seed % 7 == 0)
        proof = tmp_path / f"{seed}.proof" if method.proves else None
        try:
            taken += check_run(instance, name, proof)
        except BaseException as error:
            error.add_note(f"seed {seed}: {instance.weights} {instance.question.fields()}")
            raise
    assert taken >= MIXES / 10
