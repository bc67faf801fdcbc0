"""Each fault costs one run, is recorded with its cause, and keeps what had been reported."""

import os
import signal
import sys
import threading
import time
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from harness.execution.extensions import Extensions, Plugin
from harness.execution.isolation.log import KEPT_AT_EACH_END
from harness.execution.isolation.supervisor import Supervisor
from harness.execution.isolation.task import Task, Watch
from ksubgraph import Instance
from methods.runtime.ledger import Ledger
from tests.harness.support import FAULTS, is_gone, wait_for
from tests.instances import random_graph

INSTANCE = Instance(random_graph(12), 4)
REPORTED = INSTANCE.value(range(4)), 1000
EXTENSIONS = Extensions((Plugin(FAULTS, FAULTS.read_bytes()),))
MEGABYTE = 2**20
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux adopts daemons")


def task(spec, **settings):
    return Task(INSTANCE, spec, extensions=EXTENSIONS, **({"time_limit": 100} | settings))


@pytest.fixture(scope="module")
def supervisor():
    """Shared, so each test also shows that the fault before it did no lasting harm."""
    with closing(Supervisor()) as made:
        yield made


def worker_of(supervisor):
    outcome = supervisor.run(task("fine"))
    assert (outcome.result.status, outcome.log) == ("finished", b"")
    return outcome.result.counters["pid"]


@pytest.mark.slow
def test_a_worker_stays_warm_through_an_exception(supervisor):
    first = worker_of(supervisor)
    assert supervisor.run(task("dies:how=raise")).result.status == "error"
    assert worker_of(supervisor) == first != os.getpid()


@pytest.mark.slow
@linux_only
def test_a_hang_in_native_code_is_killed_with_all_its_children(supervisor):
    outcome = supervisor.run(task("hangs", time_limit=0.5))
    result = outcome.result
    assert (result.status, result.value, result.bound) == ("time_limit", *REPORTED)
    assert (result.nodes, result.vertices) == (7, [0, 1, 2, 3])
    assert "killed" in result.message
    assert result.seconds > 2.3
    folder, *pids = outcome.log.decode().splitlines()[0].split()
    assert len(pids) == 5
    assert all(map(is_gone, pids))
    assert not Path(folder).exists()


@pytest.mark.slow
def test_work_off_the_clock_is_neither_counted_nor_killed_at_the_limit(supervisor):
    outcome = supervisor.run(task("writes-slowly:seconds=2.6", time_limit=0.5))
    assert (outcome.result.status, outcome.result.value) == ("finished", REPORTED[0])
    assert max(outcome.result.seconds, outcome.result.trace[0].seconds, outcome.cpu_seconds) < 0.5


@pytest.mark.slow
def test_a_proof_after_the_limit_is_kept_but_is_not_optimal(supervisor):
    result = supervisor.run(task("proves-late", time_limit=0.05)).result
    assert (result.status, result.value, result.bound) == ("time_limit", REPORTED[0], REPORTED[0])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("how", "cause", "logged"),
    [
        ("raise", "RuntimeError: [bold]it broke[/]", b"Traceback"),
        ("exit", "SystemExit: 3", b"sys.exit(3)"),
        ("segfault", "SIGSEGV", b"in dies"),
        ("_exit", "exited with status 0", b"\n[ksubgraph] its process exited"),
        ("killed", "SIGKILL", b"SIGKILL"),
        ("terminated", "SIGTERM", b"SIGTERM"),
    ],
)
def test_a_death_is_an_error_with_its_cause(supervisor, how, cause, logged):
    outcome = supervisor.run(task(f"dies:how={how}"))
    assert (outcome.result.status, outcome.result.value, outcome.result.bound) == (
        "error",
        *REPORTED,
    )
    assert cause in outcome.result.message
    assert outcome.log.startswith(b"last words")
    assert logged in outcome.log


@pytest.mark.slow
def test_a_long_message_is_whole_only_in_the_log(supervisor):
    outcome = supervisor.run(task("dies:how=wordily"))
    assert len(outcome.result.message) < 1100
    assert b"!" * 5000 in outcome.log


@pytest.mark.slow
@pytest.mark.parametrize(
    ("about", "cause"),
    [
        ("size", "5 vertices, not 4"),
        ("repeats", "repeats vertex 0"),
        ("range", "outside 0..11"),
        ("nan", "nan as a bound"),
        ("bound", "beats its bound"),
    ],
)
def test_an_impossible_report_is_invalid(supervisor, about, cause):
    result = supervisor.run(task(f"lies:about={about}")).result
    assert (result.status, result.value) == ("invalid", REPORTED[0])
    assert cause in result.message


@pytest.mark.slow
def test_a_flood_keeps_its_two_ends_and_stays_out_of_the_next_log(supervisor):
    outcome = supervisor.run(task("floods"))
    assert (outcome.result.status, outcome.result.nodes) == ("finished", 20_000)
    assert outcome.log.startswith(b"first line\n")
    assert outcome.log.endswith(b"last line\n")
    assert f"{39 * MEGABYTE + 21:,} bytes left out".encode() in outcome.log
    assert len(outcome.log) < 2 * KEPT_AT_EACH_END + 100
    worker_of(supervisor)


@pytest.mark.slow
@pytest.mark.parametrize("options", ["each=250", "children=3:each=80"])
def test_the_memory_limit_is_over_the_whole_tree(supervisor, options):
    outcome = supervisor.run(task(f"greedy-for-memory:{options}", memory_limit=200 * MEGABYTE))
    result = outcome.result
    assert (result.status, result.value, result.bound) == ("memory_limit", *REPORTED)
    assert "over its 200 MB" in result.message
    assert outcome.peak_memory > outcome.memory_limit == 200 * MEGABYTE


@pytest.mark.slow
@linux_only
@pytest.mark.parametrize("what", ["children", "thread", "memory"])
def test_what_a_run_leaves_behind_does_not_reach_the_next(supervisor, what):
    outcome = supervisor.run(task(f"litters:what={what}", memory_limit=800 * MEGABYTE))
    assert outcome.result.status == "finished"
    assert all(map(is_gone, [outcome.result.counters["pid"], *outcome.log.split()]))


@pytest.mark.slow
def test_a_hang_after_the_method_has_returned_costs_only_the_worker(supervisor, monkeypatch):
    monkeypatch.setattr("harness.execution.isolation.attempt.TIDYING_LIMIT", 0.1)
    result = supervisor.run(task("litters:what=destructor")).result
    assert (result.status, result.value) == ("finished", REPORTED[0])
    assert is_gone(result.counters["pid"])


@pytest.mark.slow
def test_a_stop_signal_that_reaches_the_worker_first_is_no_fault(supervisor):
    """The harness learns of the signal only once the worker has been cleared away."""
    warden = psutil.Process(worker_of(supervisor)).ppid()
    outcome = supervisor.run(task("dies:how=terminated"), Watch(lambda: is_gone(warden)))
    assert (outcome.cancelled, outcome.result.message) == (True, "interrupted")


@pytest.mark.slow
def test_the_folder_and_the_streams_are_put_back(supervisor):
    supervisor.run(task("litters:what=settings"))
    assert supervisor.run(task("looks-around")).log.decode() == f"{Path.cwd()}\n"


@pytest.mark.slow
def test_a_worker_killed_between_runs_costs_no_run(supervisor):
    first = worker_of(supervisor)
    os.kill(first, signal.SIGKILL)
    assert worker_of(supervisor) != first


@pytest.mark.slow
@linux_only
def test_a_killed_warden_leaves_no_worker(supervisor, tmp_path):
    note, outcomes = tmp_path / "note", []
    thread = threading.Thread(
        target=lambda: outcomes.append(supervisor.run(task(f"hangs:note={note}")))
    )
    thread.start()
    wait_for(note.exists)
    folder, worker, warden, child, *detached = note.read_text().split()
    # Those that left the group are the warden's to find.
    for pid in (*detached, warden):
        os.kill(int(pid), signal.SIGKILL)
    thread.join()
    assert (outcomes[0].result.status, outcomes[0].result.value) == ("error", REPORTED[0])
    wait_for(lambda: is_gone(worker) and is_gone(child))
    assert not Path(folder).exists()


@pytest.mark.slow
def test_a_warm_up_is_outside_the_clock_and_the_limit(supervisor):
    watch = Watch()
    result = supervisor.run(task("slow-to-warm", time_limit=0.5), watch).result
    assert (result.status, watch.compiled) == ("finished", None)


@pytest.mark.slow
def test_compiling_is_noticed(supervisor):
    first, second = Watch(), Watch()
    for watch in (first, second):
        assert supervisor.run(task("compiles"), watch).result.status == "finished"
    assert (first.compiled, second.compiled) == ("starting", None)


@pytest.mark.slow
def test_a_warm_up_that_fails_or_hangs_is_an_error():
    with closing(Supervisor()) as fresh:
        failed = fresh.run(task("fails-to-warm")).result
        hung = fresh.run(task("never-warm", warm_up_limit=0.5)).result
    assert (failed.status, hung.status) == ("error", "error")
    assert "warm-up failed: ZeroDivisionError" in failed.message
    assert hung.message == "in its warm-up, killed after 0.5 s"


@pytest.mark.slow
def test_cpu_time_counts_children_and_not_sleep(supervisor):
    burnt, slept = (supervisor.run(task(spec)) for spec in ("burns", "fine:pause=0.2"))
    assert burnt.cpu_seconds >= 0.2
    assert slept.cpu_seconds < 0.1
    assert slept.result.seconds >= 0.2


@pytest.mark.slow
def test_threads_are_held_to_the_task_whatever_the_environment(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    with closing(Supervisor(pin=True)) as pinning:
        outcome = pinning.run(task("looks-around", seed=5))
        seen = outcome.result.counters
        assert (seen["blas"], seen["numba"], seen["threads"], seen["seed"]) == (1, 1, 1, 5)
        # Other harnesses may hold every core.
        assert outcome.pinned is None or seen["cores"] == len(outcome.pinned) == 1
        seen = pinning.run(task("looks-around", threads=2)).result.counters
        assert (seen["numba"], seen["threads"]) == (2, 2)


@pytest.mark.slow
def test_closing_leaves_no_process_and_no_descriptor():
    before = psutil.Process().num_fds()
    with closing(Supervisor(pin=True)) as fresh:
        worker = worker_of(fresh)
        assert psutil.Process(worker).net_connections() == []
    assert is_gone(worker)
    assert psutil.Process().num_fds() <= before


@pytest.mark.slow
def test_a_graph_larger_than_a_pipe_arrives_whole(supervisor):
    large = Instance(random_graph(600, weights="real"), 300)
    result = supervisor.run(Task(large, "fine:offset=3", extensions=EXTENSIONS)).result
    assert result.value == large.value(range(3, 303))


@pytest.mark.slow
def test_a_run_that_ends_while_its_subset_is_valued_is_not_killed(
    supervisor, monkeypatch, tmp_path
):
    first, add = worker_of(supervisor), Ledger.add

    def slowly(ledger, event):
        time.sleep(2.5 * (event.kind == "solution"))
        return add(ledger, event)

    with monkeypatch.context() as patch:
        patch.setattr(Ledger, "add", slowly)
        outcome = supervisor.run(task("proves:fault=lingers", time_limit=0.5, proof=tmp_path / "p"))
    assert (outcome.verified, worker_of(supervisor)) == (True, first)
