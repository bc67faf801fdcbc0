"""Bound a goal by the best way to share k out among blocks, and tighten only what that leans on."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import kernel
from methods.sparse.goal import TURN, Goal, Run
from methods.sparse.knapsack.partition import LOOSE, Block, Partition
from methods.sparse.knapsack.profile import CAUTION, WHOLE, loads_of
from methods.sparse.loads import balance, even_split

# Rounds of balancing. Fewer leave a long, thin block in several pieces, which merging must mend.
ROUNDS = 80
# Loads below this part of the k-th largest need not be even.
OF_INTEREST = 0.7
# The knapsack's table has an entry for each block and size.
LARGEST_TABLE = 30_000_000
WORK_PER_EDGE, WORK_PER_BLOCK = 60, 3000


class Choice(NamedTuple):
    """The knapsack's bound, with the sizes and the loose vertices that reach it."""

    bound: float
    picks: list[tuple[Block, int]]
    loose: Integers
    work: float


class Knapsack:
    def __init__(self, goal: Goal, run: Run) -> None:
        self.bound = math.inf
        self._goal, self._run = goal, run

    def turns(self) -> Iterator[float]:
        goal = self._goal
        if not goal.graph.edge_count:
            return
        shares = np.empty(goal.graph.edge_count, np.int16)
        yield from self._balance(shares)
        partition = self._partition = Partition(goal.graph, goal.k, shares)
        rebuilding, work, fresh = WORK_PER_EDGE * goal.graph.edge_count + TURN / 10, 0.0, True
        while len(partition.blocks) * goal.k <= LARGEST_TABLE:
            choice = self._choose()
            if choice.bound < self.bound:
                self.bound, self._best = choice.bound, (partition.labels, partition.blocks)
            yield work + choice.work
            work = rebuilding
            if partition.form_blocks(choice.loose):
                continue
            doubtful = [pick for pick in choice.picks if pick[1] not in pick[0].profile.subsets]
            if fresh or not doubtful:
                parts = [block.vertices[block.profile.guess(size)] for block, size in choice.picks]
                goal.offer(subset := np.concatenate([choice.loose, *parts]))
            fresh = False
            if (excess := choice.bound - goal.cutoff()) <= 0:
                return
            if doubtful:
                block, size = min(doubtful, key=lambda pick: len(pick[0].vertices))
                work = self._tighten(block, size, excess + CAUTION * abs(choice.bound))
            elif not partition.merge_around(subset):
                return

    def records(self) -> Iterator[bytes]:
        labels, blocks = self._best
        yield self._run.proof.encode("partition", labels=labels, shares=self._partition.shares)
        for profile in dict.fromkeys(blocks[label].profile for label in sorted(blocks)):
            yield from profile.records(self._run)

    def _balance(self, shares: Integers) -> Iterator[float]:
        graph, k = self._goal.graph, self._goal.k
        split = even_split(graph.n, graph.tails, graph.heads, np.maximum(graph.weights, 0))
        split.loads[:] = loads_of(graph, np.full(len(shares), WHOLE // 2))
        edges = np.random.default_rng(0).permutation(len(shares)).astype(np.uint32)
        for _ in range(ROUNDS):
            level = OF_INTEREST * np.partition(split.loads, graph.n - k)[graph.n - k]
            yield balance(split, edges, len(edges), level)
        shares[:] = np.rint(WHOLE * (split.parts / np.abs(graph.weights)))

    def _tighten(self, block: Block, size: int, excess: float) -> float:
        """Work on one bound until it changes, is attained, or the turn is over."""
        profile, work = block.profile, 0.0
        before = profile.bounds[size]
        while profile.bounds[size] == before and size not in profile.subsets and work < TURN:
            work += profile.tighten(size, before - excess, self._run) + TURN / 50
        return work

    def _choose(self) -> Choice:
        partition, k = self._partition, self._goal.k
        loose = np.flatnonzero(partition.labels == LOOSE)
        if len(loose) > k:
            loose = loose[np.argpartition(-partition.loads[loose], k)[:k]]
        loose = loose[np.argsort(-partition.loads[loose])]
        best = np.full(k + 1, -np.inf)
        best[: len(loose) + 1] = np.r_[0, np.cumsum(partition.loads[loose])]
        blocks, work = list(partition.blocks.values()), 10.0 * len(partition.loads)
        taken = np.zeros((len(blocks), k + 1), np.int32)
        for block, sizes in zip(blocks, taken, strict=True):
            _add_block(best, block.profile.bounds, sizes)
            work += WORK_PER_BLOCK + k * len(block.profile.bounds)
        picks, left = [], k
        for block, sizes in zip(blocks[::-1], taken[::-1], strict=True):
            if size := int(sizes[left]):
                picks.append((block, size))
                left -= size
        return Choice(float(best[k]), picks, loose[:left], work)


@kernel
def _add_block(best: Floats, profile: Floats, taken: Integers) -> None:
    """Raise the best of each total by what one more block allows, and note how many it gives."""
    for total in range(len(best) - 1, 0, -1):
        for size in range(1, min(len(profile), total + 1)):
            if best[total - size] + profile[size] > best[total]:
                best[total], taken[total] = best[total - size] + profile[size], size
