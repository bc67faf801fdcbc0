"""The `top` best subsets, with any method: it is only ever asked for the best subset of a part.

The whole is solved first. Swaps then fill the list, so that its last value is a good cutoff from
the start. A part inherits its parent's bound, and the best bound goes first. A part that holds a
listed subset is split around it, unsolved. Any other is solved, but only as far as to show that it
holds nothing for the list.
"""

import heapq
import math
import tempfile
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.errors import Infeasible, Unsupported
from ksubgraph.core.partition import Part
from ksubgraph.core.remainder import clashes
from methods.runtime.context import Context, Inconclusive, OutOfTime
from methods.runtime.ledger import Event
from methods.runtime.neighbours import Neighbourhood
from methods.runtime.proving import ProofWriter
from methods.runtime.ranking import Listed

# The share of the time that the whole gets. An exact method needs its proof before anything else,
# and leaves only enough for swaps. A heuristic may take all that it is given.
EXACT_SHARE, HEURISTIC_SHARE = 0.97, 0.5


class Open(NamedTuple):
    """`rank` is the bound times minus the sense, so that a heap gives the best first."""

    rank: float
    number: int
    part: Part
    solved: bool = False


class Alternatives:
    """`run` solves an instance, and reports to the context that it is given."""

    def __init__(
        self, run: Callable[[Instance, Context], None], context: Context, *, exact: bool
    ) -> None:
        assert context.ledger.ranking
        self._run, self._context, self._exact = run, context, exact
        self._instance, self._ranking = context.ledger.instance, context.ledger.ranking
        self._sense, self._proof = self._instance.sense, ProofWriter(context)
        self._open: list[Open] = []
        # Parts that were solved, and hold no listed subset. A swap may yet find one in them.
        self._done: list[Open] = []
        self._split_around: list[Listed] = []
        self._swapped: set[frozenset[int]] = set()
        self._parts, self._solved, self._nodes = 1, 0, 0
        self._is_covered = False
        self._trouble: Exception | None = None

    def find(self) -> None:
        self._proof.start_parts()
        try:
            self._search()
        finally:
            self._report()
            self._proof.finish_parts(is_covered=self._is_covered)
        if not self._context.proved and self._trouble:
            raise self._trouble

    def _search(self) -> None:
        context = self._context
        whole = Open(-math.inf, 0, Part.whole(self._instance.question))
        self._open = [whole]
        share = EXACT_SHARE if self._exact else HEURISTIC_SHARE
        self._open = [self._solve(whole, share * context.remaining)]
        while self._swap_and_see_if_open():
            first = self._open[0]
            if inside := self._listed_in(first.part):
                children = self._split(first, inside)
                heapq.heappop(self._open)
                for child in children:
                    heapq.heappush(self._open, child)
            elif first.solved:
                self._done.append(heapq.heappop(self._open))
            else:
                share = 1 if self._exact else 1 / (len(self._open) + 1)
                heapq.heapreplace(self._open, self._solve(first, share * context.remaining))
                self._report()

    def _swap_and_see_if_open(self) -> bool:
        if self._swap():
            self._open, self._done = sorted(self._open + self._done), []
        if not self._open or self._ranking.settles(-self._sense * self._open[0].rank):
            return False
        self._context.check_time()
        return True

    def _listed_in(self, part: Part) -> list[Listed]:
        return [one for one in self._ranking.listed if part.holds(one.subset)]

    def _split(self, entry: Open, inside: list[Listed]) -> list[Open]:
        """The firmest members come first: to lack one costs most, and the rest then have it."""
        best = inside[0]
        shared = Counter(vertex for one in inside for vertex in one.subset)
        gains = Neighbourhood(self._instance, best.subset).gains
        others = best.subset.difference(entry.part.require.tolist())
        order = sorted(others, key=lambda vertex: (-shared[vertex], -gains[vertex], vertex))
        self._proof.add(
            self._proof.encode("split", part=entry.number, others=np.array(order, np.int32))
        )
        self._split_around.append(best)
        parts = entry.part.around(order)
        first, self._parts = self._parts, self._parts + len(parts)
        return [Open(entry.rank, number, part) for number, part in enumerate(parts, first)]

    def _solve(self, entry: Open, seconds: float) -> Open:
        instance = Instance.of(self._instance.weights, entry.part.question(self._instance.question))
        with ExitStack() as stack:
            folder = self._context.proof and stack.enter_context(tempfile.TemporaryDirectory())
            path = Path(folder, "part.proof") if folder else None
            inner = self._inner(instance, seconds, path, is_whole=entry.number == 0)
            bound = self._bound_by_method(instance, inner, is_whole=entry.number == 0)
            if path and path.exists() and inner.claimed:
                self._is_covered |= entry.number == 0
                self._proof.add(self._proof.encode("part", part=entry.number), path.read_bytes())
            elif path and not clashes(instance.question, instance.n):
                bound = self._sense * math.inf
        self._solved += 1
        self._nodes += int(inner.ledger.counters.get("nodes", 0))
        return entry._replace(rank=max(entry.rank, -self._sense * bound), solved=True)

    def _bound_by_method(self, instance: Instance, inner: Context, *, is_whole: bool) -> float:
        try:
            self._run(instance, inner)
        except OutOfTime as trouble:
            self._trouble = trouble
        except Inconclusive as trouble:
            if is_whole or not inner.proved:
                self._trouble = self._trouble or trouble
        except Unsupported as reason:
            if is_whole:
                raise
            if not isinstance(reason, Infeasible):
                self._trouble = self._trouble or Inconclusive(f"on a part of the subsets, {reason}")
            elif inner.ledger.subset is None:
                return -self._sense * math.inf
            else:
                inner.reject("it found a subset, and then said that there is none")
        return self._sense * math.inf if inner.ledger.bound is None else inner.ledger.bound

    def _inner(
        self, instance: Instance, seconds: float, proof: Path | None, *, is_whole: bool
    ) -> Context:
        outer, pause = self._context, ExitStack()

        def pass_on(event: Event) -> None:
            match event.kind:
                case _ if inner.ledger.fault:
                    outer.reject(inner.ledger.fault)
                case "solution":
                    outer.report_solution(event.payload)
                    inner.rival = None if is_whole else self._ranking.threshold
                case "bound" if is_whole:
                    outer.report_bound(event.payload)
                case "root_bound" if is_whole:
                    outer.report_root_bound(event.payload)
                case "counters" if "nodes" in event.payload:
                    outer.report_counters(nodes=self._nodes + event.payload["nodes"])
                case "paused":
                    pause.enter_context(outer.off_the_clock())
                case "resumed":
                    pause.close()

        inner = Context(
            instance, seconds, seed=outer.seed, threads=outer.threads, proof=proof, listener=pass_on
        )
        inner.interrupted = outer.interrupted
        if is_whole:
            inner.adopt(outer.best)
        else:
            inner.is_part, inner.rival = True, self._ranking.threshold
        return inner

    def _swap(self) -> bool:
        """List what is one step from a listed subset, and so on. Say whether anything was new."""
        before = len(self._swapped)
        while one := next((o for o in self._ranking.listed if o.subset not in self._swapped), None):
            self._context.check_time()
            self._swapped.add(one.subset)
            near, steps = Neighbourhood(self._instance, one.subset), []
            for found in near.steps(self._instance.question.top or 1):
                steps += found
                if self._context.out_of_time():
                    break
            for change, leaving, entering in sorted(steps, key=lambda step: -step[0]):
                if not self._ranking.admits(one.value + self._sense * change):
                    break
                self._context.report_solution(near.after(leaving, entering))
        return len(self._swapped) > before

    def _report(self) -> None:
        sense, ranking = self._sense, self._ranking
        bounds = [-entry.rank for entry in (*self._open[:1], *self._done)]
        bounds += [sense * one.value for one in self._split_around if one.subset not in ranking]
        if ranking.listed:
            self._context.report_unlisted(sense * max(bounds, default=-math.inf))
        self._context.report_counters(nodes=self._nodes, parts=self._solved)
