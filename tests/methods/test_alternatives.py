"""`top` against enumeration, under random mixes of the constraints and variants."""

import zlib
from contextlib import suppress
from itertools import combinations

import numpy as np
import pytest

from harness.execution.isolation.verification import proof_fault
from ksubgraph import Graph, Instance
from ksubgraph.core.errors import Infeasible
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs.check import verify_proof
from ksubgraph.proofs.records import ProofError, encode_record, read_records
from methods import solve
from methods.runtime.context import Context
from methods.runtime.execution import execute, warm_up
from methods.runtime.spec import parse_spec
from tests.instances import random_graph
from tests.methods.mixes import mixed_instance
from tests.methods.test_constraints import METHODS, MIXES, OTHER_WAYS, noting

SHORT = {"memetic": "memetic:bound=true:generations=2", "tabu": "tabu:cycles=2"}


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
        excuses = ["on a part", *(["ignore the groups"] if proof else [])]
        assert delicate or any(words in (result.message or "") for words in excuses), result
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
            proof = tmp_path / f"{seed}.proof" if method.proves and seed % 4 else None
            taken += check_list(instance, spec, proof) is not None
    assert taken


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_no_change_to_a_proof_makes_it_prove_a_false_list(seed, tmp_path):
    instance, path = mixed_instance(seed, groups=False).asking(top=4), tmp_path / "proof"
    check_list(instance, "sdp-lowrank", path)
    if not (values := every_subset(instance)):
        assert not path.exists()
        return
    records, tolerance = list(read_records(path)), Tolerance.of(instance)
    for dropped in range(len(records)):
        path.write_bytes(b"".join(map(encode_record, records[:dropped] + records[dropped + 1 :])))
        with suppress(ProofError):
            verdict = verify_proof(instance, path)
            listed = {tuple(vertices) for _, vertices in verdict.alternatives}
            for subset in values.keys() - listed:
                assert not tolerance.beats(values[subset], verdict.unlisted_bound)


@pytest.mark.slow
@pytest.mark.parametrize("limit", [0.002, 0.01, 0.03, 0.1])
@pytest.mark.parametrize("spec", ["sdp-lowrank", "auto", "blocks"])
def test_a_run_cut_short_claims_only_what_holds(spec, limit, tmp_path):
    instance = Instance(random_graph(16, 50, "signed", seed=1), 6).asking(top=40)
    assert check_list(instance, spec, tmp_path / "proof", limit) in ("time_limit", "optimal")


def test_fewer_subsets_than_asked_for_are_all_listed():
    instance = Instance(random_graph(5, 50, "signed", seed=1), 2, at_most=True)
    result = solve(instance.asking(top=100), "sdp-lowrank")
    assert (result.status, len(result.alternatives)) == ("optimal", 1 + 5 + 10)
    assert (result.all_listed, result.unlisted_bound) == (True, None)


def test_a_best_subset_alone_does_not_make_a_list_optimal():
    instance = Instance(Graph.from_edges(4, [0, 1, 2], [1, 2, 3], [5, 3, 1]), 2).asking(top=2)
    context = Context(instance)
    context.report_solution([0, 1])
    context.report_bound(5)
    context.report_solution([2, 3])
    assert not context.proved
    context.report_unlisted(2)
    context.report_solution([1, 2])
    assert context.ledger.result("finished", 1).status == "invalid"


@pytest.mark.slow
@pytest.mark.parametrize("spec", ["sdp-lowrank", "blocks"])
def test_beside_a_huge_weight_a_part_claims_no_more_than_its_proof_shows(spec, tmp_path):
    graph = Graph.from_edges(9, [0, 1, 3, 4], [7, 3, 8, 5], [-1e8, 4.7, 3.5, 2.0])
    apart = [(1, 3), (1, 7), (1, 8), (2, 5), (4, 8)]
    instance = Instance(graph, 4, at_most=True).asking(require=[7], apart=apart, top=7)
    result = solve(instance, spec, proof=tmp_path / "proof")
    assert verify_proof(instance, tmp_path / "proof").value == result.value
