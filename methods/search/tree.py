"""A best-first search in progress, which threads of this process or workers elsewhere advance."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from methods.runtime.context import Context, OutOfTime
from methods.runtime.proving import ProofWriter
from methods.search.frontier import Frontier, Node, OpenNodes

# Memory for open nodes. Beyond it the search goes depth-first, which only slows the fall of the
# bound: the tree is the same.
MOST_OPEN_BYTES = 400 * 2**20


class Tree:
    """Closes every node of `start` within `context.cutoff`, and reports the bound as it falls.

    The leaves of closed nodes go to the proof, or with `hold_leaves` into the next `snapshot`.
    """

    def __init__(self, context: Context, start: Frontier, *, hold_leaves: bool = False) -> None:
        self._context, self._proof = context, ProofWriter(context)
        self._nodes, self.visited = OpenNodes(start.open, MOST_OPEN_BYTES), start.visited
        self._held: list[bytes] | None = [] if hold_leaves else None
        self.held_bytes = 0
        self._changed = threading.Condition()
        self._stopped = False

    @property
    def waiting(self) -> int:
        return len(self._nodes)

    @property
    def done(self) -> bool:
        with self._changed:
            return not self._nodes and not self._nodes.taken

    def grow(
        self, expand: Callable[[Node], Frontier], threads: int = 1, *, once: bool = False
    ) -> None:
        """Work here until the tree is closed or time is up, or on just one node."""
        self._stopped = False
        with ThreadPoolExecutor(threads) as pool:
            helpers = [pool.submit(self._work, expand, once) for _ in range(threads - 1)]
            self._work(expand, once)
            for helper in helpers:
                helper.result()

    def take(self, count: int) -> list[Node]:
        with self._changed:
            return [self._nodes.take() for _ in range(count)]

    def replace(self, taken: Sequence[Node], outcome: Frontier) -> None:
        """Put what has become of some nodes in their place."""
        with self._changed:
            self._nodes.replace(taken, outcome.open)
            self.visited += outcome.visited
            if self._held is not None:
                self._held += outcome.closed
                self.held_bytes += sum(map(len, outcome.closed))
            elif outcome.closed:
                self._proof.add(*outcome.closed)
            self.report()
            self._changed.notify_all()

    def snapshot(self) -> Frontier:
        """The search at this moment, with the leaves closed since the last snapshot."""
        with self._changed:
            closed, self.held_bytes = tuple(self._held or ()), 0
            if self._held:
                self._held.clear()
            return Frontier(self._nodes.all(), closed, self.visited)

    def report(self) -> None:
        self._context.report_bound(max(self._context.cutoff, self._nodes.bound))
        self._context.report_counters(nodes=self.visited)

    def conclude(self) -> None:
        """Raises `OutOfTime` if the search was cut short.

        Even then the proof covers the whole tree: an open node stands under its ancestor's leaf.
        """
        self._proof.add(*dict.fromkeys(node.leaf for node in self._nodes.all()))
        self.report()
        if not self.done and self._context.out_of_time():
            raise OutOfTime

    def _work(self, expand: Callable[[Node], Frontier], once: bool) -> None:
        try:
            while node := self._next():
                outcome = expand(node)
                self._stopped |= once
                self.replace([node], outcome)
        finally:  # an error or Ctrl-C in one thread stops them all
            with self._changed:
                self._stopped = True
                self._changed.notify_all()

    def _next(self) -> Node | None:
        with self._changed:
            self._changed.wait_for(lambda: self._stopped or self.waiting or self.done)
            if self._stopped or self._context.out_of_time() or not self.waiting:
                return None
            return self._nodes.take()
