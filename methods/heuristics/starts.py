"""Subsets from which `memetic` builds its populations."""

import heapq
from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from ksubgraph import Graph
from ksubgraph.core.arrays import Integers
from methods.heuristics.matrix import Matrix
from methods.heuristics.pieces import assembled_starts
from methods.heuristics.swap import walk_from
from methods.heuristics.swap_sparse import Growth, Lists, lists_of
from methods.runtime.context import Context

# A sprint has this many moves for each chosen vertex: enough to reach a local optimum. Sprints get
# fewer as the square of k, from SMALL_K on, since they then seldom come near the best.
SPRINT_MOVES = 3
SMALL_K = 12
# A survey ends after this many subsets, or once they have touched this many edges for each move of
# a search. A longer one finds smaller dense spots in a large graph, and holds up the search.
SURVEY_SUBSETS = 20_000
SURVEY_EDGES = 200


def sprinted_starts(
    matrix: Matrix, moves: int, rng: np.random.Generator, context: Context
) -> Iterator[Integers]:
    """Without end, the best of some very short searches from random subsets.

    With a small k they find narrow optima, such as hidden cliques, far sooner than one long search
    does, which keeps to the broad ones. `moves` is the length of that long search.
    """
    n, k = len(matrix.weights) - 1, matrix.k
    sprints = moves // max(k, SMALL_K) ** 2

    def sprint() -> tuple[Integers, int]:
        context.check_time()
        walk = walk_from(matrix, rng.permutation(n)[:k], int(rng.integers(2**31)))
        walk.advance(SPRINT_MOVES * k)
        return walk.best, walk.score

    while True:
        if sprints > 1:
            yield max((sprint() for _ in range(sprints)), key=itemgetter(1))[0]
        else:
            yield rng.permutation(n)[:k]


def grown_starts(
    lists: Lists,
    order: Integers,
    batch: int,
    moves: int,
    rng: np.random.Generator,
    context: Context,
) -> Iterator[Integers]:
    """Without end, the heaviest `batch` subsets of one survey after another.

    In a large sparse graph a random subset has no edges, and swaps never travel far. So subsets
    are grown all over it: at first from the vertices that come last in the peeling `order`.
    """
    growth = Growth(lists, int(rng.integers(2**31)))
    degrees = np.diff(lists.starts)
    roots, edges = order[::-1], SURVEY_EDGES * moves
    while True:
        grown = _cover(growth, roots)
        while found := heapq.nlargest(
            batch, _survey(grown, degrees, edges, context), key=itemgetter(1)
        ):
            yield from (subset for subset, _ in found)
        roots = rng.permutation(len(order))


def load_sparse_starts() -> None:
    """Compile what only large sparse graphs call, which a rehearsal would miss."""
    edge = Graph.from_edges(2, [0], [1])
    Growth(lists_of(edge, 2, False, 1), 1).around(0)
    next(assembled_starts(edge, 1, np.arange(2), lambda: None))


def _cover(growth: Growth, roots: Integers) -> Iterator[tuple[Integers, int]]:
    """Grow a subset from each root that no earlier subset holds."""
    covered = np.zeros(len(roots), np.bool_)
    for root in roots:
        if not covered[root]:
            subset, score = growth.around(root)
            covered[subset] = True
            yield subset, score


def _survey(
    grown: Iterator[tuple[Integers, int]], degrees: Integers, edges: int, context: Context
) -> Iterator[tuple[Integers, int]]:
    """The next of the grown subsets, as far as one survey goes."""
    for count, (subset, score) in enumerate(grown, 1):
        context.check_time()
        yield subset, score
        edges -= degrees[subset].sum() + len(subset)
        if count >= SURVEY_SUBSETS or edges <= 0:
            return
