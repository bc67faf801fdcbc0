"""The cuts of a node, and their multipliers.

A cut adds up 3, 5 or 7 signed entries of z. An odd number of them cannot cancel, so b'Xb >= 1,
where b counts the terms: these are the triangle, pentagon and heptagon inequalities. Entry 0 may
occur several times, so a cut survives the fixing of any of its vertices.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import kernel

Index = int | np.int64

WIDEST = 7
SIZES = (3, 5, 7)


class Cuts(NamedTuple):
    """In `terms`, j + 1 stands for z_j, -(j + 1) for its negative, and 0 fills up a row.

    Rows `starts[g]` to `starts[g + 1]` are those of size `SIZES[g]`.
    """

    terms: Integers
    mu: Floats
    starts: Integers


def no_cuts() -> Cuts:
    return Cuts(np.zeros((0, WIDEST), np.int16), np.zeros(0, np.float32), np.zeros(4, np.int64))


def renewed(cuts: Cuts, found: Integers) -> Cuts:
    """The cuts whose multiplier is not zero, and the new ones among those `found`."""
    return Cuts(*_merge(cuts.terms, cuts.mu, found))


def inherited(cuts: Cuts, entry: int, sign: int) -> Cuts:
    """The cuts of the child in which `entry` of z is replaced by `sign` times entry 0."""
    terms = _substitute(cuts.terms, entry + 1, sign)
    return Cuts(*_merge(terms, cuts.mu, terms[:0]))


@kernel
def _substitute(terms: Integers, gone: int, sign: int) -> Integers:
    out = np.empty_like(terms)
    for t in range(len(terms)):
        for a in range(WIDEST):
            index, side = abs(terms[t, a]), 1 if terms[t, a] > 0 else -1
            out[t, a] = side * (sign if index == gone else index - (index > gone))
        _normalise(out, t)
    return out


@kernel
def _normalise(terms: Integers, t: Index) -> None:
    """Cancel opposite terms, sort the rest and make the first positive, so equal cuts match."""
    constant = size = 0
    for a in range(WIDEST):
        term = terms[t, a]
        terms[t, a] = 0
        if abs(term) <= 1:
            constant += term
            continue
        b = size
        while b and abs(terms[t, b - 1]) > abs(term):
            terms[t, b] = terms[t, b - 1]
            b -= 1
        terms[t, b] = term
        size += 1
    side = -1 if (constant or terms[t, 0]) < 0 else 1
    for a in range(size - 1, -1, -1):
        terms[t, a + abs(constant)] = side * terms[t, a]
    for a in range(abs(constant)):
        terms[t, a] = 1


@kernel
def _merge(old: Integers, old_mu: Floats, found: Integers) -> tuple[Integers, Floats, Integers]:
    count = len(old) + len(found)
    terms, mu = np.empty((count, WIDEST), np.int16), np.zeros(count, np.float32)
    slots = 4
    while slots < 3 * count:
        slots *= 2
    keys, rows = np.zeros(slots, np.uint64), np.empty(slots, np.int32)
    starts, kept = np.zeros(5, np.int64), np.int64(0)
    for t in range(count):
        if t < len(old) and not old_mu[t] > 0:
            continue
        for a in range(WIDEST):
            terms[kept, a] = old[t, a] if t < len(old) else found[t - len(old), a]
        if t >= len(old):
            _normalise(terms, kept)
        if terms[kept, 2] == 0:
            continue
        # Two cuts with one key would only cost the second its place.
        key = np.uint64(1)
        for a in range(WIDEST):
            key = (key + np.uint64(terms[kept, a] + 2**15)) * np.uint64(0x9E3779B97F4A7C15)
        slot = np.int64(key >> np.uint64(40)) & (slots - 1)
        while keys[slot] != 0 and keys[slot] != key:
            slot = (slot + 1) & (slots - 1)
        if keys[slot] == 0:
            keys[slot], rows[slot] = key, kept
            starts[2 + _group(terms, kept)] += 1
            kept += 1
        if t < len(old):
            mu[rows[slot]] += old_mu[t]

    for group in range(1, 5):
        starts[group] += starts[group - 1]
    sorted_terms, sorted_mu = np.empty((kept, WIDEST), np.int16), np.empty(kept, np.float32)
    for t in range(kept):
        group = _group(terms, t)
        row = starts[1 + group]
        starts[1 + group] += 1
        sorted_mu[row] = mu[t]
        for a in range(WIDEST):
            sorted_terms[row, a] = terms[t, a]
    return sorted_terms, sorted_mu, starts[:4]


@kernel
def _group(terms: Integers, t: Index) -> int:
    return int(terms[t, 3] != 0) + int(terms[t, 5] != 0)
