"""One method within a run of `auto`, which can be paused and later go on where it was.

It runs in a thread of its own. Every method looks at its clock often, and once its turn is over
that look does not return until the next turn. So only one stage works at a time.
"""

import threading
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import get_args

from ksubgraph import Instance
from ksubgraph.core.reductions import Variant, reduce_to, restricted
from methods.auto.choice import Entry
from methods.runtime.context import Best, Context
from methods.runtime.execution import Exit, execute, warm_up
from methods.runtime.ledger import Event
from methods.runtime.registry import as_built_in
from methods.runtime.spec import Spec, parse_spec

# What these methods import when they run. Their own warm-ups would compile every kernel too.
MODULES = {
    "blocks": ["methods.sparse.solver"],
    "memetic": ["methods.heuristics.constrained", "methods.points.memetic"],
    "sdp-lowrank": ["methods.sdp.lowrank.solver"],
    "tangent": ["methods.points.solver", "methods.sdp.lowrank.solver"],
}


class Stage:
    """It works on the run's original instance, so its reports and its proof are the run's own.

    `context` has its own bound, and a clock that runs only in its turns. `exit` is how it ended,
    and `argument` is then the proof of its bound, which lacks only the claim.
    """

    def __init__(self, entry: Entry, run: Context, proof: Path | None, root_only: bool) -> None:
        self.entry, self._run = entry, run
        self.exit: Exit | None = None
        spec = parse_spec(as_built_in(entry.spec))
        if root_only and "root" in spec.method.options:
            spec = replace(spec, options={"root": True})
        self._spec = _relaxed(spec) if entry.relaxed else spec
        self.name, self.bounds = spec.method.name, spec.method.kind != "heuristic"
        self.context = Context(
            run.ledger.instance,
            seed=run.seed,
            threads=run.threads,
            proof=proof if spec.method.proves else None,
            listener=self._relay,
            within=run,
        )
        self.context.is_part = run.is_part
        self.argument: Path | None = None
        self.context.instead_of_claim = lambda: setattr(self, "argument", self.context.proof)
        self.context.stopwatch.hold()
        self.context.interrupted = self._await_turn
        self._thread = threading.Thread(target=self._work, name=self.name, daemon=True)
        self._changed = threading.Condition()
        self._turn_ends, self._working, self._stopped, self._muted = 0.0, False, False, False

    @property
    def started(self) -> bool:
        return self._thread.ident is not None

    def take_turn(self, seconds: float) -> None:
        """Return when it has paused or ended."""
        context = self.context
        if not self.started:
            with self._run.off_the_clock():
                self._load()
        context.adopt(Best(self._run.ledger.subset))
        context.rival = self._run.rival
        context.ledger.time_limit = context.elapsed + self._run.remaining
        context.stopwatch.release()
        with self._changed:
            self._turn_ends, self._working = context.elapsed + seconds, True
            if not self.started:
                self._thread.start()
            self._changed.notify_all()
            self._changed.wait_for(lambda: not self._working)
        context.stopwatch.hold()

    def stop(self, *, heard: bool) -> None:
        """End it as its time limit would. Unless it is still `heard`, its last bounds are lost."""
        if not heard:
            self._muted, self.context.proof = True, None
        with self._changed:
            self._stopped = True
            self._changed.notify_all()
        if self.started:
            self._thread.join()

    def _load(self) -> None:
        for module in MODULES.get(self.entry.spec, ()):
            import_module(module)
        if self.entry.spec not in MODULES:
            warm_up(self._spec)

    def _work(self) -> None:
        try:
            self.exit = execute(self._spec, self.context.ledger.instance, self.context)
        finally:
            with self._changed:
                self.exit = self.exit or Exit("error", self.context.elapsed, "its thread died")
                self._working = False
                self._changed.notify_all()

    def _await_turn(self) -> bool:
        """Whether the method should end. Any of its threads may ask."""
        if self.context.elapsed >= self._turn_ends or not self._working or self._run.proved:
            with self._changed:
                if self.context.elapsed >= self._turn_ends or self._run.proved:
                    self._working = False
                    self._changed.notify_all()
                self._changed.wait_for(lambda: self._working or self._stopped)
        return self._stopped

    def _relay(self, event: Event) -> None:
        run = self._run
        if event.kind == "solution":
            run.relay(event, self.name)
        elif event.kind == "invalid":
            run.reject(f"{self.name}: {event.payload}")
        if event.kind not in ("bound", "root_bound") or self._muted:
            return
        ledger = self.context.ledger
        if ledger.bound is None:
            return
        run.relay(event._replace(kind="bound", payload=ledger.bound), self.name)
        root, sense = run.ledger.root_bound, ledger.tolerance.sense
        if event.kind == "root_bound" and (root is None or sense * (root - event.payload) > 0):
            run.relay(event, self.name)


def _relaxed(spec: Spec) -> Spec:
    """Without the groups there are only more subsets, so every bound and proof still holds."""
    method, everything = spec.method, frozenset(get_args(Variant))

    def without_groups(_: Instance, context: Context, **options: object) -> None:
        start = restricted(context.reduction.original)
        start = replace(start.then(start.instance.asking(groups=())), relaxed=True)
        context.begin(reduction := reduce_to(method.handles, start, context.check_time))
        method.function(reduction.instance, context, **options)

    return replace(spec, method=replace(method, function=without_groups, handles=everything))
