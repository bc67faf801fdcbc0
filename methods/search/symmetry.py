"""Find the vertices that a symmetry of the graph exchanges with a given one.

Once choosing v has been searched, a subset that holds such a vertex and not v has an image of the
same value that holds v. So dropping v drops its whole orbit (Ostrowski, Linderoth, Rossi and
Smriglio's orbital branching).

Colour refinement proposes each symmetry, without backtracking. It finds twins, equal components and
the turns of grids, and may miss others. Only a proposal that keeps every weight is used.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Flags, Floats, Integers
from ksubgraph.proofs.leaf import Subproblem

# A node gives up after so many proposals have failed: a regular graph can look symmetric for long.
MOST_FAILURES = 3
_MIXER, _SHIFT = np.uint64(0x9E3779B97F4A7C15), np.uint64(29)


class Mirror(NamedTuple):
    """`images` takes `vertex` to the branching vertex, and leaves the node as it is."""

    vertex: int
    images: Integers


def may_be_symmetric(W: Floats, c: Floats) -> bool:
    """False for most graphs, in which refinement tells every vertex apart."""
    return len(np.unique(_refined(_hashed(W), _hashed(c)))) < len(c)


def mirrors(W: Floats, c: Floats, node: Subproblem, vertex: int) -> list[Mirror]:
    """The other free vertices that are like this one, once the node's dropped ones are gone."""
    alive = np.union1d(node.chosen, node.free)
    is_chosen, place = np.isin(alive, node.chosen), int(np.searchsorted(alive, vertex))
    found = []
    for other, images in _orbit(W[np.ix_(alive, alive)], c[alive], is_chosen, place).items():
        if other != place:
            whole = np.arange(len(c), dtype=np.int32)
            whole[alive] = alive[images]
            found.append(Mirror(int(alive[other]), whole))
    return found


def _orbit(W: Floats, c: Floats, is_chosen: Flags, vertex: int) -> dict[int, Integers]:
    """For each vertex that was matched, a symmetry that takes it to `vertex`."""
    edges, same = _hashed(W), np.arange(len(c))
    colours = _refined(edges, _hashed(c) + is_chosen)

    def is_symmetry(images: Integers) -> bool:
        alike = (c[images] == c).all() and (is_chosen[images] == is_chosen).all()
        return bool(alike and (W[np.ix_(images, images)] == W).all())

    orbit: dict[int, Integers] = {vertex: same}
    symmetries, failures = [], 0
    for other in np.flatnonzero(colours == colours[vertex]).tolist():
        if other in orbit or failures == MOST_FAILURES:
            continue
        proposals = _proposals(edges, colours, other, vertex)
        images = next(filter(is_symmetry, proposals), None)
        if images is None:
            failures += 1
        else:
            symmetries.append(images)
            _extend(orbit, symmetries)
    return orbit


def _proposals(edges: Integers, colours: Integers, source: int, target: int) -> Iterator[Integers]:
    """Permutations that take `source` to `target`, each after one more pair has been matched."""
    swap = np.arange(len(colours))
    swap[[source, target]] = target, source
    yield swap
    left, right = colours, colours
    while True:
        left, right = (
            _refined(edges, _marked(*side)) for side in ((left, source), (right, target))
        )
        if not np.array_equal(np.sort(left), np.sort(right)):
            return
        # Within a colour, vertices that have it on both sides stay where they are.
        sources, targets = (np.lexsort((left == right, side)) for side in (left, right))
        yield targets[np.argsort(sources)]
        (alike,) = np.nonzero(left[sources[:-1]] == left[sources[1:]])
        if not len(alike):
            return
        source, target = sources[alike[0]], targets[alike[0]]


def _extend(orbit: dict[int, Integers], symmetries: list[Integers]) -> None:
    """Add each vertex that one of the symmetries takes into the orbit."""
    waiting = list(orbit)
    while waiting:
        member = waiting.pop()
        for images in symmetries:
            if (source := int(np.argmax(images == member))) not in orbit:
                orbit[source] = orbit[member][images]
                waiting.append(source)


def _refined(edges: Integers, colours: Integers) -> Integers:
    """Split the colours by those of their neighbours, until none splits."""
    before, count = 0, len(np.unique(colours))
    while before < count < len(colours):
        colours = _mixed(colours + edges @ _mixed(colours))
        before, count = count, len(np.unique(colours))
    return colours


def _marked(colours: Integers, vertex: int) -> Integers:
    return colours + (np.arange(len(colours)) == vertex)


def _hashed(weights: Floats) -> Integers:
    return _mixed((weights + 0.0).view(np.uint64))  # adding 0 turns -0 into 0


def _mixed(words: Integers) -> Integers:
    for _ in range(2):
        words = (words ^ words >> _SHIFT) * _MIXER + _MIXER
    return words ^ words >> _SHIFT
