"""Shrink a goal by counting, then let several arguments take turns at what is left.

Which one ends first cannot be told from the graph, and the others often need a thousand times as
long. So all get work, and the one with the best bound gets most.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Integers
from methods.heuristics.greedy_steps import peeling_order
from methods.sparse.goal import Argument, Goal, Run
from methods.sparse.shares import eliminate
from methods.sparse.subsets import search_for_subsets

# The work that the leader and the search for subsets get, for each unit of the others'.
LEADER_SHARE, SEARCH_SHARE = 3.0, 0.7
# When a better subset leaves less than this part of the vertices, the arguments start afresh.
RESTART = 0.6
WORK_PER_EDGE, WORK_PER_PASS = 15, 100_000

Entrant = Callable[[Goal, Run], Argument]


class Core(NamedTuple):
    """No subset with a vertex outside `kept` is above `cutoff`."""

    kept: Integers
    cutoff: float


@dataclass
class Runner:
    """`argument` is None for the search for subsets."""

    argument: Argument | None
    turns: Iterator[float]
    work: float = 0.0


class Race:
    def __init__(self, goal: Goal, run: Run, entrants: Sequence[Entrant]) -> None:
        self.bound = math.inf
        self._goal, self._run, self._entrants = goal, run, entrants
        self._remaining = goal.graph
        self._leader: Argument | None = None
        self._core = self._leader_core = Core(np.arange(goal.graph.n), -math.inf)

    def turns(self) -> Iterator[float]:
        goal, runners = self._goal, list[Runner]()
        core = self._core
        while self.bound > goal.cutoff():
            if goal.cutoff() > self._core.cutoff:
                yield from self._eliminate()
                if not len(self._core.kept):
                    return
                if not runners or len(self._core.kept) < RESTART * len(core.kept):
                    order = peeling_order(self._remaining, self._run.context.out_of_time)
                    core = self._core._replace(kept=self._core.kept[order[::-1]])
                    yield WORK_PER_PASS
                    runners = self._runners(goal.among(core.kept))
            runner = min(runners, key=self._handicap)
            work = next(runner.turns, None)
            if runner.argument:
                self._lead(runner.argument.bound, core, runner.argument)
            if work is None:
                runners.remove(runner)
                if not any(other.argument for other in runners):
                    return
            else:
                runner.work += work
                yield work

    def records(self) -> Iterator[bytes]:
        kept, cutoff = self._leader_core
        yield self._run.proof.encode("elimination", bound=cutoff, kept=kept.astype(np.int32))
        if self._leader:
            yield from self._leader.records()

    def _eliminate(self) -> Iterator[float]:
        """Go on from the core so far. The checker starts from all vertices, and gets as far."""
        before, cutoff = self._core.kept, self._goal.cutoff()
        graph = self._remaining
        for kept, counted in eliminate(graph, self._goal.k, cutoff):
            self._core = Core(before[kept], cutoff)
            bound = max(min(counted, math.inf if len(kept) else cutoff), cutoff)
            self._lead(bound, Core(kept[:0], bound), None)
            yield WORK_PER_PASS + WORK_PER_EDGE * graph.edge_count
        if len(kept) < graph.n:
            self._remaining = graph.induced(kept)

    def _runners(self, goal: Goal) -> list[Runner]:
        arguments = [enter(goal, self._run) for enter in self._entrants]
        runners = [Runner(argument, argument.turns()) for argument in arguments]
        if self._run.heuristics:
            runners.append(Runner(None, search_for_subsets(goal, self._run)))
        return runners

    def _handicap(self, runner: Runner) -> float:
        if runner.argument is None:
            return runner.work / SEARCH_SHARE
        return runner.work / (LEADER_SHARE if runner.argument is self._leader else 1)

    def _lead(self, bound: float, core: Core, argument: Argument | None) -> None:
        if (bound := max(bound, core.cutoff)) < self.bound:
            self.bound, self._leader_core, self._leader = bound, core, argument
