"""Run a compiled search in pieces, between which it reports and looks at the clock.

Reports fall at fixed move counts. Were they to follow the clock, a seed could report different
ones among subsets whose values tie, and so end with a different subset. Work is estimated in rough
nanoseconds, from sizes alone.
"""

import time
from collections.abc import Callable, Iterator

from ksubgraph import Instance
from methods.runtime.context import Context, OutOfTime

# The clock is read about this often. Shorter slices spend more of their time in Python.
SLICE_SECONDS = 0.01
FIRST_SLICE = 16
MOST_GROWTH = 8
# A report has its vertices checked and its value recomputed over all edges. The work between two
# reports is a few times that.
LEAST_WORK = 2_000_000
WORK_PER_EDGE = 20
WORK_PER_CHOSEN_VERTEX = 5_000


def report_stride(instance: Instance, work_per_move: float) -> int:
    """The number of moves between two chances to report."""
    checking = WORK_PER_EDGE * instance.graph.edge_count + WORK_PER_CHOSEN_VERTEX * instance.k
    return int((LEAST_WORK + checking) / max(work_per_move, 1)) + 1


class Pacer:
    """Learns how many moves fit in a slice. A search must not depend on where slices end."""

    def __init__(self, context: Context) -> None:
        self.moves = 0
        self._context = context
        self._slice = FIRST_SLICE

    def strides(self, advance: Callable[[int], object], moves: int, stride: int) -> Iterator[None]:
        """Make `moves` moves, pausing after each `stride` and before raising `OutOfTime`."""
        for done in range(0, moves, stride):
            left = min(stride, moves - done)
            while left and not self._context.out_of_time():
                left -= self._run(advance, min(self._slice, left))
            yield
            if left:
                raise OutOfTime

    def _run(self, advance: Callable[[int], object], moves: int) -> int:
        started = time.perf_counter()
        advance(moves)
        rate = moves / max(time.perf_counter() - started, 1e-9)
        self._slice = min(int(rate * SLICE_SECONDS) + 1, MOST_GROWTH * self._slice)
        self.moves += moves
        return moves
