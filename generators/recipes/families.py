"""Our own random graphs: G(n, p), planted dense subgraphs and distances between points.

They use integer arithmetic and the real operations that IEEE 754 rounds exactly (no logarithm, no
library's random numbers), so a seed gives the same graph on every platform and library version.
"""

import numpy as np

from generators.basics.sizes import pair_count
from generators.basics.stream import Stream
from generators.rudy.random_graphs import random_edge_count, random_pairs
from ksubgraph.core.arrays import Integers
from ksubgraph.core.graph import Graph

# Points lie in a cube of this side, on a lattice of this many steps to the unit.
SIDE, _STEPS = 100, 10_000
# Up to this many, a squared distance in steps is exact in float64.
MOST_DIMENSIONS = 1000
# Gaps drawn at a time: few enough that their sum cannot overflow.
_GAPS = 2**14


def gnp(n: int, density: float, seed: int) -> Graph:
    """Each pair is an edge with a probability of `density` percent."""
    return Graph.from_edges(n, *_independent_pairs(n, density, Stream(seed)), labels=_labels(n))


def planted(n: int, density: float, size: int, inside: float, seed: int) -> Graph:
    """G(n, p), except that `size` random vertices have exactly `inside` percent of their edges."""
    choice, within, background = map(Stream, Stream(seed).raw(3).tolist())
    shuffled = np.arange(n)
    for place in range(size):
        other = place + choice.pick(n - place)
        shuffled[place], shuffled[other] = shuffled[other], shuffled[place]
    hidden = shuffled[:size]
    first, second = random_pairs(size, random_edge_count(size, inside), within)
    tails, heads = _independent_pairs(n, density, background)
    outside = ~(np.isin(tails, hidden) & np.isin(heads, hidden))
    return Graph.from_edges(
        n,
        np.concatenate([tails[outside], hidden[first]]),
        np.concatenate([heads[outside], hidden[second]]),
        labels=_labels(n),
    )


def euclidean(n: int, dimensions: int, seed: int) -> Graph:
    """The complete graph of the distances between points that are uniform in a cube."""
    points = Stream(seed).uniform(SIDE * _STEPS + 1, n * dimensions).reshape(n, dimensions)
    squares = np.concatenate([((points[i + 1 :] - points[i]) ** 2).sum(axis=1) for i in range(n)])
    tails, heads = np.triu_indices(n, 1)
    return Graph.from_edges(n, tails, heads, np.sqrt(squares) / _STEPS, labels=_labels(n))


def reweighted(graph: Graph, low: int, high: int, seed: int) -> Graph:
    """The same edges, with whole weights uniform on low..high."""
    # The seed's complement starts a stream apart from the one that chose the edges.
    weights = low + Stream(~seed).uniform(high - low + 1, graph.edge_count)
    return Graph.from_edges(graph.n, graph.tails, graph.heads, weights, labels=graph.labels)


def _labels(n: int) -> range:
    return range(1, n + 1)


def _independent_pairs(n: int, density: float, stream: Stream) -> tuple[Integers, Integers]:
    """Walk the pairs in order by geometric gaps, in time proportional to the edges.

    With q = 1 - p and u uniform, the gap is the largest j with q^j > u. It is found bit by bit,
    from the repeated squares of q.
    """
    pairs = pair_count(n)
    powers = [1 - density / 100]
    while powers[-1] > 0 and 2 ** len(powers) <= pairs:
        powers.append(powers[-1] * powers[-1])
    chosen, last = [], -1
    while last < pairs:
        high, low = stream.raw(2 * _GAPS).reshape(_GAPS, 2).T.astype(np.int64)
        u = (high << 22 | low >> 9) / 2**53
        gaps, reached = np.zeros(_GAPS, np.int64), np.ones(_GAPS)
        for bit, power in reversed(list(enumerate(powers))):
            further = reached * power > u
            reached[further] *= power
            gaps[further] += 2**bit
        places = last + np.cumsum(gaps + 1)
        chosen.append(places[places < pairs])
        last = int(places[-1])
    places, rows = np.concatenate(chosen), np.arange(n)
    row_starts = rows * (2 * n - rows - 1) // 2
    tails = np.searchsorted(row_starts, places, side="right") - 1
    return tails, places - row_starts[tails] + tails + 1
