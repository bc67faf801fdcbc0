"""What the arguments of `blocks` are asked, what they work with, and how they answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, Protocol, TypeVar

from ksubgraph import Graph
from ksubgraph.core.arrays import Integers
from methods.heuristics.loads import renumbered
from methods.runtime.context import Context
from methods.runtime.proving import ProofWriter

# Work is estimated from sizes, in rough nanoseconds, so that a seed repeats its run. An argument
# does about this much before the clock is read and another may have a turn.
TURN = 10_000_000

Lane = TypeVar("Lane")


class Goal(NamedTuple):
    """Show that no k vertices of `graph` are above `cutoff()`, which `offer` of one raises."""

    graph: Graph
    k: int
    cutoff: Callable[[], float]
    offer: Callable[[Integers], None]

    def among(self, vertices: Integers) -> Goal:
        """The same goal for these vertices alone, numbered in this order."""
        part = renumbered(self.graph, vertices)
        return Goal(part, self.k, self.cutoff, lambda subset: self.offer(vertices[subset]))


class Argument(Protocol):
    """One way to bound a goal's subsets. `bound` is valid between turns, and never rises.

    The goal's vertices are numbered from the densest core outwards, which is good for speed only.
    """

    bound: float

    def turns(self) -> Iterator[float]:
        """Go on, pausing to say how much work to count, until nothing more can be shown."""

    def records(self) -> Iterator[bytes]:
        """The proof of `bound`."""


class Run:
    """What all arguments of one run share. Without `heuristics`, only they find subsets."""

    def __init__(self, context: Context, pool: ThreadPoolExecutor, heuristics: bool) -> None:
        self.context, self.heuristics = context, heuristics
        self.proof = ProofWriter(context)
        self.nodes = 0
        self._pool = pool

    def side_by_side(self, work: Callable[[Lane], float], lanes: Sequence[Lane]) -> float:
        """Give each lane to a thread, and return the most work that one of them did."""
        return work(lanes[0]) if len(lanes) == 1 else max(self._pool.map(work, lanes))
