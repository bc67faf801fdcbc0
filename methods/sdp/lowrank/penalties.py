"""The cuts' part of the gradient: read each cut's slack from X, and add its pressure to M.

These scattered reads and writes are the dearest part of a step. So X and M get a pass each, which
keeps one of them in cache at a time, and no sign is stored: a cut lists its pairs of like terms
first, and cuts are grouped by how many of those they have.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import fast_kernel, inlined_kernel, step_kernel
from methods.sdp.lowrank.cuts import Cuts

F = np.float32
U = np.uint64

# The penalties of pentagons and heptagons beside a triangle's: they touch more entries of X.
PENTAGON_PENALTY, HEPTAGON_PENALTY = F(0.36), F(0.2)
# A cut's shape is its number of terms, and how many of them have the rarer sign. These are the
# numbers of the first shape with 3, 5 and 7 terms, and how many shapes there are.
FIRST_SHAPE, SHAPES = (0, 2, 5), 9


class Pairs(NamedTuple):
    """The cuts in order of shape: shape s has the places `starts[s]` to `starts[s + 1]`.

    `at` lists, cut after cut, where its pairs of terms are in the upper half of X. `cut` is its
    row in `Cuts`, and `pressure` its multiplier as it would be updated at X.
    """

    at: Integers
    starts: Integers
    cut: Integers
    mu: Floats
    pressure: Floats


@fast_kernel
def pairs_of(cuts: Cuts, width: int) -> Pairs:
    terms, count = cuts.terms, len(cuts.mu)
    shapes, starts = np.empty(count, np.uint8), np.zeros(SHAPES + 1, np.int64)
    firsts = np.zeros(SHAPES + 1, np.int64)
    for group in range(3):
        size = 3 + 2 * group
        for t in range(cuts.starts[group], cuts.starts[group + 1]):
            negative = 0
            for a in range(size):
                negative += terms[t, a] < 0
            shapes[t] = shape = FIRST_SHAPE[group] + min(negative, size - negative)
            starts[shape + 1] += 1
            firsts[shape + 1] += size * (size - 1) // 2
    for shape in range(SHAPES):
        starts[shape + 1] += starts[shape]
        firsts[shape + 1] += firsts[shape]
    at, cut = np.empty(firsts[SHAPES], np.uint32), np.empty(count, np.int32)
    pairs = Pairs(at, starts, cut, np.empty(count, F), np.empty(count, F))
    places = starts.copy()
    _list_pairs(cuts, pairs, shapes, places, firsts, width, 3)
    _list_pairs(cuts, pairs, shapes, places, firsts, width, 5)
    _list_pairs(cuts, pairs, shapes, places, firsts, width, 7)
    return pairs


@inlined_kernel
def _list_pairs(
    cuts: Cuts,
    pairs: Pairs,
    shapes: Integers,
    places: Integers,
    firsts: Integers,
    width: int,
    size: int,
) -> None:
    """Put each cut of this size at its shape's next place, and its pairs from its next first."""
    terms, at, group = cuts.terms, pairs.at, (size - 3) // 2
    for t in range(U(cuts.starts[group]), U(cuts.starts[group + 1])):
        shape = shapes[t]
        pairs.cut[places[shape]], pairs.mu[places[shape]] = t, cuts.mu[t]
        places[shape] += 1
        like = U(firsts[shape])
        firsts[shape] += size * (size - 1) // 2
        unlike = U(firsts[shape] - 1)
        for b in range(U(1), U(size)):
            for a in range(b):
                first, second = terms[t, a], terms[t, b]
                # Writing both ends of the free stretch spares a branch that cannot be predicted.
                at[like] = at[unlike] = (abs(first) - 1) * width + abs(second) - 1
                differ = U(first ^ second < 0)
                like, unlike = like + U(1) - differ, unlike - differ


@fast_kernel
def penalise(x: Floats, m: Floats, pairs: Pairs, rho: F) -> None:
    """Set the pressures from X, and take them from M. Both are given flat."""
    _pass_over_shapes(x, pairs, rho, True)
    _pass_over_shapes(m, pairs, rho, False)


@inlined_kernel
def _pass_over_shapes(entries: Floats, pairs: Pairs, rho: F, reading: bool) -> None:
    """Spelt out, so that each shape's numbers of pairs are constants and their loops unroll."""
    pentagon, heptagon = rho * PENTAGON_PENALTY, rho * HEPTAGON_PENALTY
    p = _pass_over(entries, pairs, rho, reading, U(0), 3, 0)
    p = _pass_over(entries, pairs, rho, reading, p, 3, 1)
    p = _pass_over(entries, pairs, pentagon, reading, p, 5, 0)
    p = _pass_over(entries, pairs, pentagon, reading, p, 5, 1)
    p = _pass_over(entries, pairs, pentagon, reading, p, 5, 2)
    p = _pass_over(entries, pairs, heptagon, reading, p, 7, 0)
    p = _pass_over(entries, pairs, heptagon, reading, p, 7, 1)
    p = _pass_over(entries, pairs, heptagon, reading, p, 7, 2)
    _pass_over(entries, pairs, heptagon, reading, p, 7, 3)


@step_kernel
def _pass_over(
    entries: Floats, pairs: Pairs, rho: F, reading: bool, p: U, size: int, rare: int
) -> U:
    """The cuts of one shape, whose pairs start at `p`. Returns where they end."""
    at, starts, _, mu, pressure = pairs
    shape, count = FIRST_SHAPE[(size - 3) // 2] + rare, U(size * (size - 1) // 2)
    like = count - U(rare * (size - rare))
    for t in range(U(starts[shape]), U(starts[shape + 1])):
        if reading:
            alike, unalike = F(size // 2), F(0)
            for q in range(like):
                alike += entries[at[p + q]]
            for q in range(like, count):
                unalike += entries[at[p + q]]
            pressure[t] = max(F(0), mu[t] - rho * (alike - unalike))
        else:
            force = pressure[t]
            for q in range(like):
                entries[at[p + q]] -= force
            for q in range(like, count):
                entries[at[p + q]] += force
        p += count
    return p
