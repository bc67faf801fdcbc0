"""Spread one tree over workers that share nothing.

The tree stays here. A worker is lent a few nodes and the best subset for a moment, and gives back
what became of them. So subtrees are balanced anew at every turn, a better subset reaches everyone
within one, and a worker that is lost takes only its turn with it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

from ksubgraph.core.reductions import Reduction
from methods.runtime.context import Best, Context
from methods.search.expansion import Expansion, dive
from methods.search.frontier import Frontier, Node
from methods.search.tree import Tree
from methods.search.warm_starts import packed

# Seconds of a full turn. Longer ones send less, but lose more and spread a subset later.
FULL_TURN = 2.0
# Turns are that long once so many nodes wait for each worker. With fewer they shrink, down to one
# visit, since nobody can share in a subtree while it is lent out.
PLENTY = 2
# One process handles every turn. So that they do not queue there, a turn lasts this many seconds
# for each one that is out, up to a limit that keeps the work at risk under a minute.
SECONDS_PER_TURN_OUT, LONGEST_TURN = 0.01, 20.0
# Small subtrees are lent together, up to this many, so that a turn is worth its messages.
MOST_NODES = 32
# Seconds between looks at the clock and for new workers.
WAIT_STEP = 0.1


@dataclass(frozen=True)
class Job:
    """What a worker needs once. `expansion` makes the method's own for a worker's context."""

    reduction: Reduction
    seed: int
    expansion: Callable[[Context], Expansion]


@dataclass(frozen=True)
class Turn:
    nodes: tuple[Node, ...]
    best: Best
    seconds: float


class Reply(NamedTuple):
    frontier: Frontier
    best: Best


class Crew(Protocol):
    """Workers that call `take_turn`. Its methods raise `Abandoned` if all of them are lost."""

    def begin(self, job: Job) -> None: ...

    def size(self) -> int:
        """How many turns can be taken at once, at present."""

    def send(self, turn: Turn) -> None: ...

    def receive(self, timeout: float) -> tuple[Turn, Reply | None] | None:
        """A turn that has ended, if any does in time. One that was lost has no reply."""


class Portions:
    """How much to lend, from how the last turns went."""

    def __init__(self) -> None:
        self._count = 1

    def next(self, waiting: int, workers: int, out: int) -> tuple[int, float]:
        """A number of nodes, and the seconds to spend on them."""
        count = max(1, min(self._count, waiting // (PLENTY * workers)))
        seconds = FULL_TURN * min(1.0, (waiting - count) / (PLENTY * workers))
        return count, min(max(seconds, SECONDS_PER_TURN_OUT * out), LONGEST_TURN)

    def learn(self, lent: Sequence[Node], outcome: Frontier) -> None:
        self._count = max(1, len(lent) // 2) if outcome.open else min(2 * len(lent), MOST_NODES)


def spread(tree: Tree, job: Job, crew: Crew, context: Context) -> None:
    """Lend nodes until the tree is closed or time is up. Those still out then stay open."""
    crew.begin(job)
    portions, out, turns, workers, most_workers = Portions(), 0, 0, -1, 0
    while not tree.done and not context.out_of_time():
        before, workers = workers, crew.size()
        if workers != before:
            context.report_counters(workers_present=workers)
        while tree.waiting and out < workers:
            count, seconds = portions.next(tree.waiting, workers, out)
            seconds = min(seconds, context.remaining / 2)  # to be back before the limit
            crew.send(Turn(packed(tree.take(count)), context.best, seconds))
            out += 1
        if ended := crew.receive(min(WAIT_STEP, context.remaining)):
            turn, reply = ended
            out, turns, most_workers = out - 1, turns + 1, max(most_workers, workers)
            frontier, best = reply or (Frontier(turn.nodes), turn.best)
            context.adopt(best)  # first: it is what closed those nodes
            tree.replace(turn.nodes, frontier)
            portions.learn(turn.nodes, frontier)
            context.report_counters(workers=most_workers, turns=turns)


def take_turn(job: Job, turn: Turn, cancelled: Callable[[], bool]) -> Reply:
    """A worker's part. Its cutoff comes from the original instance, as that of the tree does."""
    context = Context(job.reduction.original, seed=job.seed)
    context.interrupted = cancelled
    context.begin(job.reduction)
    context.adopt(turn.best)
    expand, cutoff, began = job.expansion(context), context.cutoff, context.elapsed

    def enough() -> bool:
        improved = context.cutoff != cutoff  # which the others should hear of at once
        return improved or context.elapsed - began >= turn.seconds or cancelled()

    frontier = dive(expand, turn.nodes, enough)
    if context.ledger.fault:
        raise RuntimeError(context.ledger.fault)
    return Reply(replace(frontier, open=packed(frontier.open)), context.best)
