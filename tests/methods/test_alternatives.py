"""`top` against enumeration, under random mixes of the constraints and variants."""

import zlib
from itertools import combinations

import numpy as np
import pytest

from harness.execution.isolation.verification import proof_fault
from ksubgraph.core.errors import Infeasible
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs.check import verify_proof
from methods.runtime.context import Context
from methods.runtime.execution import execute, warm_up
from methods.runtime.spec import parse_spec
from tests.methods.mixes import mixed_instance
from tests.methods.test_constraints import METHODS, MIXES, OTHER_WAYS, noting

SHORT = {"memetic": "memetic:bound=true,generations=2", "tabu": "tabu:cycles=2"}


def every_subset(instance):
    subsets = (
        subset
        for size in instance.question.sizes
        for subset in combinations(range(instance.n), size)
    )
    return {one: instance.value(one) for one in subsets if not instance.infeasibility(one)}


def check_list(instance, spec, proof=None, limit=60):
    """Returns the status, or None if the method did not take the instance."""
    values, tolerance = every_subset(instance), Tolerance.of(instance)
    ranked = sorted(values.values(), reverse=not instance.minimize)[: instance.question.top]
    warm_up(parsed := parse_spec(SHORT.get(spec, spec)))
    context = Context(instance, limit, proof=proof)
    result = context.ledger.result(*execute(parsed, instance, context))
    assert result.status not in ("error", "invalid"), result.message
    if Infeasible.said_by(result.status, result.message):
        assert not values
    elif result.status == "unsupported":
        return None
    listed = {tuple(vertices): value for value, vertices in result.alternatives}
    assert len(listed) == len(result.alternatives) <= instance.question.top
    assert all(values[subset] == pytest.approx(value) for subset, value in listed.items())
    assert list(listed.values()) == sorted(listed.values(), reverse=not instance.minimize)
    rest = [value for subset, value in values.items() if subset not in listed]
    assert not (rest and result.all_listed)
    if result.unlisted_bound is not None:
        assert not any(tolerance.beats(value, result.unlisted_bound) for value in rest)
    if listed:
        assert (result.value, result.vertices) == result.alternatives[0]
        assert result.bound is None or not tolerance.beats(ranked[0], result.bound)
    if result.status == "optimal":
        assert list(listed.values()) == pytest.approx(ranked, rel=2e-6)
    elif values and parsed.method.kind == "exact" and not parsed.root_only and limit == 60:
        # Parts have vertex weights, and at a value of 0 a solver's error exceeds the tolerance.
        delicate = 0 in ranked and not tolerance.granularity
        assert delicate or "on a part" in (result.message or ""), result
    if proof and listed and (proof.exists() or limit == 60):
        assert proof_fault(context.ledger, proof) is None
        verdict = verify_proof(instance, proof)
        assert verdict.optimal or result.status != "optimal"
        assert not any(tolerance.beats(value, verdict.unlisted_bound) for value in rest)
    return result.status


def mixed_list(seed, groups):
    top = int(np.random.default_rng(seed).choice([1, 2, 3, 5, 12]))
    return mixed_instance(seed, groups=groups).asking(top=top)


@pytest.mark.slow
@pytest.mark.parametrize("spec", [*METHODS, *OTHER_WAYS])
def test_a_list_agrees_with_enumeration(spec, tmp_path):
    method, first = METHODS[spec.partition(":")[0]], zlib.crc32(spec.encode())
    taken = 0
    for seed in range(first, first + (MIXES if method.proves else MIXES // 2)):
        instance = mixed_list(seed, groups="groups" in method.handles)
        with noting(seed, instance):
            proof = tmp_path / f"{seed}.proof" if method.proves else None
            taken += check_list(instance, spec, proof) is not None
    assert taken
