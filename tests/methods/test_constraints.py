"""Every method against enumeration, under random mixes of the constraints and variants."""

import math
import os
import zlib
from contextlib import contextmanager

import numpy as np
import pytest

from ksubgraph.core.errors import Infeasible
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs.check import verify_proof
from methods import solve
from methods.runtime.registry import all_methods, is_built_in
from methods.testing.enumeration import enumerated_optimum
from tests.methods.mixes import mixed_instance, with_constraints
from tests.methods.wild_weights import exact_optimum, forbidding, spread

# Set this to search longer than a test run can.
MIXES = int(os.environ.get("KSUBGRAPH_MIXES", "25"))
METHODS = {
    name: method
    for name, method in all_methods().items()
    if is_built_in(method) and method.family != "external" and name != "biqcrunch"
}
OTHER_WAYS = ["mip1:solver=cbc", "mip1:solver=scip", "mip1:root=true", "sdp-lowrank:root=true"]
SHORT = {"memetic": "memetic:bound=true", "tabu": "tabu:cycles=2"}


def check_run(instance, spec, proof=None, *, wild=False):
    """Returns whether the method took the instance. `wild` weights may cost it its proof."""
    name, tolerance = spec.partition(":")[0], Tolerance.of(instance)
    method, best = METHODS[name], (exact_optimum if wild else enumerated_optimum)(instance)
    result = solve(instance, SHORT.get(spec, spec), proof=proof)
    # At a value of 0 the tolerance is that of the smallest weight, which a solver's error exceeds.
    delicate = wild or (best == 0 and not tolerance.granularity)
    excused = "root" in spec or (delicate and result.status == "finished" and result.message)
    # No bound that can be certified keeps to groups when minimising.
    excused = excused or (proof and instance.minimize and instance.question.groups)
    exact = method.kind == "exact" and not excused
    infeasible = Infeasible.said_by(result.status, result.message)
    assert result.status not in ("error", "invalid"), result.message
    if result.status == "unsupported" and not infeasible:
        return False
    if math.isinf(best):
        assert result.vertices is None
        assert infeasible or not exact, result
        return True
    assert not infeasible, result.message
    assert result.bound is None or not tolerance.beats(best, result.bound)
    if result.vertices is not None:
        assert instance.infeasibility(result.vertices) is None
        assert not tolerance.beats(result.value, best)
    if exact:
        assert result.status == "optimal", result
    if result.status == "optimal" or (name == "memetic" and not wild):
        assert not tolerance.beats(best, result.value)
    if proof and result.vertices is not None:
        verdict = verify_proof(instance, proof)
        assert verdict.optimal or not exact
        assert not tolerance.beats(best, verdict.bound)
        assert verdict.value == result.value
    return True


@pytest.mark.slow
@pytest.mark.parametrize("spec", [*METHODS, *OTHER_WAYS])
def test_a_method_agrees_with_enumeration(spec, tmp_path):
    method, first = METHODS[spec.partition(":")[0]], zlib.crc32(spec.encode())
    taken = 0
    for seed in range(first, first + MIXES):
        # Most of the mixes go to what the method can take.
        instance = mixed_instance(seed, groups="groups" in method.handles or seed % 7 == 0)
        proof = tmp_path / f"{seed}.proof" if method.proves else None
        with noting(seed, instance):
            taken += check_run(instance, spec, proof)
    assert taken >= MIXES / 10


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["mip1", "mip3", "qcr", "sdp-lowrank", "blocks", "memetic", "auto"]
)
def test_wild_weights_give_no_false_answer(name, tmp_path):
    method = METHODS[name]
    # In the last two, the required vertices add a constant that cancels or dwarfs the rest.
    for seed in [*range(MIXES // 2), 28, 89]:
        plain, rng = (spread, forbidding)[seed % 2](seed), np.random.default_rng(seed)
        instance = with_constraints(plain, rng, groups="groups" in method.handles)
        with noting(seed, instance):
            assert check_run(instance, name, tmp_path / "p" if method.proves else None, wild=True)


@contextmanager
def noting(seed, instance):
    try:
        yield
    except BaseException as error:
        error.add_note(f"seed {seed}: {instance.weights} {instance.question.fields()}")
        raise
