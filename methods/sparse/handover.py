"""Give a small goal to `sdp-lowrank`, for longer each time: it cannot be paused."""

import math
from collections.abc import Iterator

import numpy as np

from ksubgraph import Instance
from methods.sdp.lowrank.limits import MOST_BRANCHED
from methods.search.parts import solve_part
from methods.sparse.goal import Goal, Run

# The first try gets about the time of a few nodes, and each later one this many times more.
SECONDS_PER_ENTRY, GROWTH = 4e-6, 4
# A tiny goal ends long before this, however busy the machine, so that a seed repeats its run.
LEAST_SECONDS = 0.2


class Handover:
    def __init__(self, goal: Goal, run: Run) -> None:
        self.bound = math.inf
        self._goal, self._run, self._proof = goal, run, b""

    def turns(self) -> Iterator[float]:
        goal = self._goal
        seconds = SECONDS_PER_ENTRY * goal.graph.n**2
        while goal.graph.n <= MOST_BRANCHED:
            yield 1e9 * seconds  # in advance, so that cheaper arguments have their turns first
            seconds = max(seconds, LEAST_SECONDS)
            deadline = self._run.context.elapsed + seconds
            result = solve_part(
                Instance(goal.graph, goal.k),
                self._run.context,
                floor=goal.cutoff(),
                seconds=seconds,
                on_subset=lambda subset: goal.offer(np.array(subset)),
            )
            if result.declined:
                return
            self._run.nodes += result.nodes
            if result.bound < self.bound:
                self.bound, self._proof = result.bound, result.proof
            if self._run.context.elapsed < deadline:  # it ended by itself
                return
            seconds *= GROWTH

    def records(self) -> Iterator[bytes]:
        yield self._proof
