"""Bound a goal by the best way to share k out among blocks, and tighten only what that leans on."""

import math
from collections.abc import Generator, Iterator
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Integers
from methods.heuristics.loads import decompose, outward_split
from methods.heuristics.pieces import SPARE_VERTICES, share_out
from methods.sparse.goal import TURN, Goal, Run
from methods.sparse.knapsack.partition import Block, Partition, partitions
from methods.sparse.knapsack.profile import CAUTION, WHOLE

# The knapsack takes about k * k steps, and its table has an entry for each block and size.
LARGEST_SIZE, LARGEST_TABLE = 20_000, 30_000_000
# A proof holds the labels and the split in one record, which has room for this many edges.
MOST_EDGES = 12_000_000
# A subset that is a few whole blocks and some vertices from anywhere would take a merge for each
# way to pick those. After this many merges, all that is not picked every time becomes one block.
PATIENCE = 4
WORK_PER_EDGE, WORK_PER_VERTEX, WORK_PER_BLOCK = 60, 20, 3000


class Choice(NamedTuple):
    """The knapsack's bound, with the sizes and the loose vertices that reach it."""

    bound: float
    picks: list[tuple[Block, int]]
    loose: Integers


class Knapsack:
    def __init__(self, goal: Goal, run: Run) -> None:
        self.bound = math.inf
        self._goal, self._run = goal, run

    def turns(self) -> Iterator[float]:
        graph, k = self._goal.graph, self._goal.k
        if graph.edge_count > MOST_EDGES:
            return
        rebuilding = WORK_PER_EDGE * graph.edge_count + TURN / 10
        yield rebuilding
        split, prefixes = outward_split(graph)
        yield from decompose(split, prefixes, k + SPARE_VERTICES)
        shares = np.zeros(graph.edge_count, np.int16)
        shares[prefixes.edges] = np.rint(WHOLE * (split.parts / split.weights))
        firsts = []
        for partition in partitions(graph, k, shares):
            if choice := (yield from self._choose(partition, 5 * rebuilding)):
                firsts.append((choice.bound, partition))
        if firsts:
            yield from self._refine(min(firsts, key=itemgetter(0))[1], rebuilding)

    def records(self) -> Iterator[bytes]:
        labels, shares, blocks = self._best
        yield self._run.proof.encode("partition", labels=labels, shares=shares)
        for profile in dict.fromkeys(blocks[label].profile for label in sorted(blocks)):
            yield from profile.records(self._run)

    def _refine(self, partition: Partition, rebuilding: float) -> Iterator[float]:
        """Make what the knapsack picks exact, and merge blocks where their sum is not."""
        goal, work, fresh = self._goal, 0.0, True
        merges, picked = 0, np.zeros(goal.graph.n, np.int32)
        while choice := (yield from self._choose(partition, work)):
            work = rebuilding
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
                continue
            picked[subset] += 1
            if (merges := merges + 1) == PATIENCE:
                partition = partition.coarsened(picked == merges)
            elif not partition.merge_around(subset):
                return

    def _tighten(self, block: Block, size: int, excess: float) -> float:
        """Work on one bound until it changes, is attained, or the turn is over."""
        profile, work = block.profile, 0.0
        before = profile.bounds[size]
        while profile.bounds[size] == before and size not in profile.subsets and work < TURN:
            work += profile.tighten(size, before - excess, self._run) + TURN / 50
        return work

    def _choose(self, partition: Partition, work: float) -> Generator[float, None, Choice | None]:
        """Solve the knapsack, forming the blocks that it reaches into. `work` is yet to count."""
        k = self._goal.k
        while k <= LARGEST_SIZE and len(partition.blocks) * k <= LARGEST_TABLE:
            loose, blocks = partition.heaviest_loose(), list(partition.blocks.values())
            profiles = [block.profile.bounds for block in blocks]
            bound, sizes = share_out([np.r_[0, np.cumsum(partition.loads[loose])], *profiles], k)
            if bound < self.bound:
                self.bound, self._best = (
                    bound,
                    (partition.labels, partition.shares, partition.blocks),
                )
            knapsack = sum(WORK_PER_BLOCK + k * len(profile) for profile in profiles) + k * k
            yield work + knapsack + WORK_PER_VERTEX * self._goal.graph.n
            if not partition.form_blocks(loose := loose[: sizes[0]]):
                picks = [pick for pick in zip(blocks, sizes[1:], strict=True) if pick[1]]
                return Choice(bound, picks, loose)
            work = WORK_PER_EDGE * self._goal.graph.edge_count
        return None
