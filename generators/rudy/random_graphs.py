"""`-rnd_graph` and `-planar`."""

import math

import numpy as np

from generators.basics.stream import Stream
from generators.rudy.multigraph import Multigraph
from ksubgraph.core.arrays import Integers

# Pairs drawn at a time, unless more edges than that are missing: more take memory.
_MOST_DRAWS = 2**19
# A flag for every pair is the fastest record of the edges, if it takes at most these bytes an edge.
_MOST_FLAGS_AN_EDGE = 64


def random_edge_count(n: int, density: float) -> int:
    share = n * (n - 1) * density / 200
    return math.floor(share) + (share - math.floor(share) >= 0.5)


def random_graph(n: int, density: float, seed: int) -> Multigraph:
    tails, heads = random_pairs(n, random_edge_count(n, density), Stream(seed))
    return Multigraph.adding(n, tails, heads)


def random_pairs(n: int, count: int, stream: Stream) -> tuple[Integers, Integers]:
    """The first `count` different pairs that are drawn, lower end first.

    The stream is read beyond the last of them, so nothing else may be drawn from it afterwards.
    """
    found = np.empty(count, np.int64)
    flags = np.zeros(n * n, bool) if n * n <= _MOST_FLAGS_AN_EDGE * count else None
    done = 0
    while missing := count - done:
        expected = missing * n * n // (n * (n - 1) - 2 * done)
        draws = min(2 * expected, _MOST_DRAWS) if flags is not None else missing + missing // 8 + 8
        first, second = stream.uniform(n, 2 * draws).reshape(draws, 2).T
        pairs = (np.minimum(first, second) * n + np.maximum(first, second))[first != second]
        pairs = pairs[~(np.isin(pairs, found[:done]) if flags is None else flags[pairs])]
        pairs = pairs[np.sort(np.unique(pairs, return_index=True)[1])][:missing]
        if flags is not None:
            flags[pairs] = True
        found[done : done + len(pairs)] = pairs
        done += len(pairs)
    return np.divmod(found, n)


def planar_edge_count(n: int, density: float) -> int:
    if n < 3:
        return int(n == 2 and density == 100)
    return math.floor(density * (3 * n - 6) / 100)


def planar(n: int, density: float, seed: int) -> Multigraph:
    """A triangulation grown by splitting random faces, less random edges."""
    stream = Stream(seed)
    tails, heads, faces = [0, 0, 1], [1, 2, 2], [(0, 1, 2)]
    for z in range(3, n):
        split = stream.pick(len(faces))
        a, b, c = faces[split]
        tails += a, b, c
        heads += z, z, z
        faces[split] = a, b, z
        faces += (a, c, z), (b, c, z)
    count = planar_edge_count(n, density)
    for size in range(3 * n - 6, count, -1):
        dropped = stream.pick(size)
        tails[dropped], heads[dropped] = tails[size - 1], heads[size - 1]
    return Multigraph.adding(n, tails[:count], heads[:count])
