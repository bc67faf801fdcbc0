"""The process that methods run in: pickled tasks come in, and lines of JSON go out."""

import faulthandler
import importlib
import json
import os
import pickle
import resource
import sys
import tempfile
import threading
import time
import traceback
from contextlib import ExitStack, suppress
from pathlib import Path

from harness.execution.isolation.compiling import on_first_compile
from harness.execution.isolation.launch import adopt_orphans, die_with_parent
from harness.execution.isolation.long_run import LongRun
from harness.execution.isolation.task import Task
from harness.execution.isolation.usage import OwnUsage
from harness.execution.isolation.verification import proof_fault
from ksubgraph.core.errors import Unsupported
from ksubgraph.core.tolerance import Tolerance
from methods.runtime.context import Context
from methods.runtime.execution import Exit, execute, warm_up
from methods.runtime.ledger import Event
from methods.runtime.spec import Spec, parse_spec

# Counters may be reported at every node. Beyond a first burst only this many a second are sent,
# which spares the method's time, and leaves a killed run's counters a moment out of date.
COUNTERS_A_SECOND = 50
COUNTERS_BURST = 100


def main() -> None:
    tasks, messages = int(sys.argv[1]), int(sys.argv[2])
    del sys.argv[1:]
    die_with_parent()
    adopt_orphans()
    faulthandler.enable()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # each crash would leave its memory on disk
    for descriptor in (tasks, messages):
        os.set_inheritable(descriptor, False)
    # `Graph.adjacency` would import it on the clock of whichever run came first.
    importlib.import_module("scipy.sparse")
    worker = Worker(messages)
    with os.fdopen(tasks, "rb") as file:
        while file.peek(1):
            worker.run(pickle.load(file))
    os._exit(0)


class Worker:
    def __init__(self, messages: int) -> None:
        self._messages = os.fdopen(messages, "wb")
        self._lock = threading.Lock()
        self._pid, self._folder = os.getpid(), Path.cwd()
        self._streams = sys.stdout, sys.stderr
        self._loaded = False
        self._counters_sent = 0
        self._counters_held: dict[str, float] = {}
        self._expect_compiling = on_first_compile(lambda: self._send("compiling"))

    def run(self, task: Task) -> None:
        self._expect_compiling()
        self._opened = ExitStack()
        try:
            spec = self._prepare(task)
            long_run = LongRun(task, self._opened)
        except Unsupported as reason:
            self._send("ended", Exit("unsupported", 0.0, str(reason)), 0.0, None)
            self._send("done", 0, True)
        except (Exception, SystemExit) as error:
            traceback.print_exc()
            cause = f"its warm-up failed: {type(error).__name__}: {error}"
            self._send("ended", Exit("error", 0.0, cause), 0.0, None)
            self._send("done", 0, False)
        else:
            self._measure(task, spec, long_run)

    def _prepare(self, task: Task) -> Spec:
        if not self._loaded:
            task.extensions.load(Path(tempfile.gettempdir()))
            self._loaded = True
        spec = parse_spec(task.spec)
        warm_up(spec)
        Tolerance.of(task.instance)  # it takes a pass over the weights, which the graph keeps
        return spec

    def _measure(self, task: Task, spec: Spec, long_run: LongRun) -> None:
        self._counters_sent, self._counters_held = 0, {}
        threads = threading.active_count()
        usage = self._usage = OwnUsage()
        self._send("started", time.monotonic(), usage.cpu_before)
        context = Context(
            task.instance,
            task.time_limit,
            seed=task.seed,
            threads=task.threads,
            proof=task.proof,
            listener=self._forward,
        )
        long_run.equip(context)
        exit_ = execute(spec, task.instance, context, task.smaller)
        if os.getpid() != self._pid:  # the method forked, and this is the copy
            os._exit(0)
        clean = _reap_children() and threading.active_count() <= threads
        cpu_seconds = usage.cpu_seconds()
        self._release_counters(exit_.seconds)
        self._send("ended", exit_, cpu_seconds, usage.peak_memory())

        os.chdir(self._folder)
        sys.stdout, sys.stderr = self._streams
        whole = exit_.ending in ("finished", "time_limit") and not context.interrupted()
        if task.proof and task.proof.exists() and whole:
            self._send("verifying")
            self._send("verified", proof_fault(context.ledger, task.proof))
        self._opened.close()
        del context
        self._send("done", usage.growth(), clean)

    def _forward(self, event: Event) -> None:
        match event.kind:
            case "paused":
                self._cpu_at_pause = self._usage.cpu_seconds()
                self._send("paused", event.seconds)
            case "resumed":
                self._usage.cpu_before += self._usage.cpu_seconds() - self._cpu_at_pause
                self._send("resumed", time.monotonic() - event.seconds, self._usage.cpu_before)
            case "counters":
                self._counters_held.update(event.payload)
                if self._counters_sent < COUNTERS_BURST + COUNTERS_A_SECOND * event.seconds:
                    self._release_counters(event.seconds)
            case _:
                self._send("event", *event)

    def _release_counters(self, seconds: float) -> None:
        held, self._counters_held = self._counters_held, {}
        if held:
            self._counters_sent += 1
            self._send("event", "counters", seconds, held)

    def _send(self, *message: object) -> None:
        line = json.dumps(message).encode() + b"\n"
        with self._lock:
            self._messages.write(line)
            self._messages.flush()


def _reap_children() -> bool:
    """Collect the children that have ended, and say whether that was all of them."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
        return False
    return True
