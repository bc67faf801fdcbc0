import _thread
import math
import threading
import time
from itertools import permutations

import numpy as np
import pytest
from numba import njit

from generators import rudy_graph
from ksubgraph import Instance, Points
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs import verify_proof
from methods import Context, method, solve
from methods.auto import solver, turns
from methods.auto.choice import Entry, entries_for
from methods.runtime.execution import execute
from methods.runtime.spec import parse_spec
from methods.testing.enumeration import enumerated_optimum
from tests.methods.checks import assert_bounds_hold
from tests.methods.mixes import mixed_instance
from tests.registry import clean_registry  # noqa: F401

SMALL = Instance(rudy_graph("-rnd_graph 14 50 1"), 6)
HARD = Instance(rudy_graph("-rnd_graph 200 50 1"), 50)


@pytest.fixture
def choose(monkeypatch):
    def choose(*entries, turn=None):
        listed = [Entry(entry) if isinstance(entry, str) else entry for entry in entries]
        monkeypatch.setattr(solver, "entries_for", lambda *_, **__: listed)
        if turn is not None:
            monkeypatch.setattr(solver, "FIRST_TURN", turn)
            monkeypatch.setattr(solver, "TURN", turn)

    return choose


@pytest.mark.slow
@pytest.mark.parametrize("proving", [False, True])
def test_it_agrees_with_enumeration_however_often_the_turn_changes(choose, proving, tmp_path):
    proof, leaders = tmp_path / "p" if proving else None, set()
    for seed in range(60):
        instance = mixed_instance(seed)
        entries = [entry._replace(wait=0) for entry in entries_for(instance, proof=proving)]
        choose(
            *(entries[i] for i in np.random.default_rng(seed).permutation(len(entries))), turn=2e-4
        )
        result, best = solve(instance, proof=proof), enumerated_optimum(instance)
        if math.isinf(best):
            assert result.vertices is None, seed
            continue
        assert_bounds_hold(instance, result, best)
        assert not Tolerance.of(instance).beats(best, result.value), seed
        uncertifiable = proving and instance.minimize and instance.question.groups
        assert result.status == "optimal" or (uncertifiable and result.status == "finished"), seed
        if proof:
            verdict = verify_proof(instance, proof)
            assert (verdict.value, verdict.optimal) == (result.value, result.status == "optimal")
        leaders.add(result.bound_by)
    assert {"sdp-lowrank", "blocks", "tangent"} <= leaders


@pytest.mark.slow
@pytest.mark.parametrize("order", list(permutations(["sdp-lowrank", "blocks", "memetic"]))[::2])
def test_a_proof_that_the_limit_cuts_short_has_the_runs_own_value_and_bound(
    choose, order, tmp_path
):
    choose(*order, turn=0.02)
    result = solve(HARD, time_limit=0.6, threads=2, proof=tmp_path / "p")
    verdict = verify_proof(HARD, tmp_path / "p")
    assert result.status == "time_limit"
    assert (verdict.value, verdict.bound) == (result.value, result.bound)


def test_the_subset_of_one_method_reaches_the_other_and_each_has_its_credit(choose):
    best = solve(SMALL, "sdp-lowrank")

    @method("finder")
    def finder(instance, context):
        context.report_solution([instance.labels.index(label) for label in best.vertices])

    @method("bounder", kind="exact")
    def bounder(instance, context):
        while context.best_value < best.value:
            context.check_time()
        context.report_bound(context.cutoff)

    choose("bounder", "finder", turn=0.01)
    result = solve(SMALL)
    assert (result.status, result.value) == ("optimal", best.value)
    assert (result.subset_by, result.bound_by) == ("finder", "bounder")
    assert (best.subset_by, best.bound_by) == (None, None)


@pytest.mark.slow
def test_a_method_that_has_stalled_behind_another_gets_little_time(choose, monkeypatch):
    for name, bound in {"weak": 10_000, "strong": 100}.items():

        @method(name, kind="exact")
        def stalled(instance, context, bound=bound):
            context.report_solution(range(instance.k))
            context.report_bound(bound)
            while True:
                context.check_time()

    choose("weak", "strong", turn=0.005)
    monkeypatch.setattr(turns, "TRIAL", 0.001)
    result = solve(SMALL, time_limit=0.7)
    assert (result.status, result.bound, result.bound_by) == ("time_limit", 100, "strong")
    assert result.counters["seconds_weak"] < result.counters["seconds_strong"]


def test_a_fault_in_one_method_is_not_hidden_by_the_others(choose):
    @method("broken")
    def broken(instance, context):
        raise ZeroDivisionError("oh")

    @method("liar", kind="exact")
    def liar(instance, context):
        context.report_solution([0])

    choose("broken", "sdp-lowrank")
    assert solve(SMALL).message == "broken failed: ZeroDivisionError: oh"
    choose("liar", "sdp-lowrank")
    assert solve(SMALL).status == "invalid"


@pytest.mark.slow
def test_compiling_is_off_the_clock_of_the_run_and_of_its_methods(choose):
    times = {}

    @method("compiler")
    def compiler(instance, context):
        kernel, started = njit(lambda x: np.sort(x)[0]), time.perf_counter()
        kernel(np.ones(2))
        times.update(wall=time.perf_counter() - started, own=context.elapsed)

    choose("compiler")
    result = solve(SMALL)
    assert max(result.seconds, times["own"]) < times["wall"] / 2


@pytest.mark.slow
def test_ctrl_c_ends_every_method(choose):
    def interrupt_once(event):
        if event.kind == "counters" and "seconds_blocks" in event.payload:
            _thread.interrupt_main()
            context._listener = None

    choose("sdp-lowrank", "blocks", turn=0.02)
    threads, context = threading.active_count(), Context(HARD, threads=2, listener=interrupt_once)
    with pytest.raises(KeyboardInterrupt):
        execute(parse_spec("auto"), HARD, context)
    assert threading.active_count() == threads
    assert context.ledger.value < context.ledger.bound


def test_it_declines_what_every_method_declines():
    points = Points(np.random.default_rng(0).random((6000, 2)))
    result = solve(Instance(points, 5, minimize=True))
    assert result.status == "unsupported" and "6,000 points" in result.message


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("file", "k"), [("brock200_2.clq", 12), ("keller4.clq", 11), ("CA-GrQc.txt", 44)]
)
def test_known_cliques_are_proved_without_naming_a_method(data, file, k):
    result = solve(Instance.from_file(data / "formats" / file, k=k))
    assert (result.status, result.value) == ("optimal", k * (k - 1) // 2)
