"""The cuts of a node, and their multipliers.

A cut adds up 3, 5 or 7 signed entries of z. An odd number of them cannot cancel, so b'Xb >= 1,
where b counts the terms: these are the triangle, pentagon and heptagon inequalities. Entry 0 may
occur several times, so a cut survives the fixing of any of its vertices.
"""

from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from methods.runtime.compiled import kernel, step_kernel

U = np.uint64
Index = int | np.integer

WIDEST = 7
SIZES = (3, 5, 7)
NO_GROUP = -1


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
    return _merge(cuts, found.copy(), np.zeros(len(found), np.float32))


def inherited(cuts: Cuts, entry: int, sign: int) -> Cuts:
    """The cuts of the child in which `entry` of z is replaced by `sign` times entry 0."""
    return _merge(*_substitute(cuts, entry + 1, sign))


@kernel
def _substitute(cuts: Cuts, gone: int, sign: int) -> tuple[Cuts, Integers, Floats]:
    """The cuts renumbered, and apart from them those that had the term, with their multipliers."""
    old, terms = cuts.terms.reshape(-1), np.empty_like(cuts.terms)
    new = terms.reshape(-1)
    for i in range(len(old)):
        index, side = abs(old[i]), 1 if old[i] > 0 else -1
        new[i] = side * (sign if index == gone else index - (index > gone))
    mu, changed, changed_mu, count = cuts.mu.copy(), np.empty_like(terms), cuts.mu.copy(), 0
    for t in range(len(terms)):
        had = False
        for a in range(WIDEST):
            had |= abs(cuts.terms[t, a]) == gone
        if had:
            for a in range(WIDEST):
                changed[count, a] = terms[t, a]
            changed_mu[count], mu[t] = mu[t], 0
            count += 1
    return Cuts(terms, mu, cuts.starts), changed[:count], changed_mu[:count]


@kernel
def _normalise(terms: Integers, t: Index) -> None:
    """Add up the terms in z_0, sort the rest and make the first positive, so equal cuts match."""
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
def _merge(old: Cuts, new: Integers, new_mu: Floats) -> Cuts:
    """The old cuts whose multiplier is not zero, and the new ones, whose arrays are spoilt.

    Equal cuts add their multipliers. The old are distinct, so only the new go in a hash table.
    """
    slots = 4
    while slots < 8 * len(new):
        slots *= 2
    # A slot has the row of a new cut, plus 1. Two cuts with one key would only be taken for equal.
    table, keys = np.zeros(slots, np.uint32), np.empty(len(new), U)
    groups = np.full(len(new), NO_GROUP, np.int8)
    for t in range(len(new)):
        _normalise(new, t)
        keys[t] = _key(new, t)
        slot = _slot(table, keys, keys[t])
        if table[slot]:
            new_mu[table[slot] - 1] += new_mu[t]
        elif new[t, 2]:
            table[slot], groups[t] = t + 1, int(new[t, 3] != 0) + int(new[t, 5] != 0)

    most = len(old.mu) + len(new)
    terms, mu = np.empty((most, WIDEST), np.int16), np.empty(most, np.float32)
    starts, kept = np.zeros(4, np.int64), U(0)
    for group in range(3):
        for t in range(U(old.starts[group]), U(old.starts[group + 1])):
            for a in range(WIDEST):
                terms[kept, a] = old.terms[t, a]
            mu[kept], twin = old.mu[t], table[_slot(table, keys, _key(old.terms, t))]
            if twin and old.mu[t] > 0:
                mu[kept] += new_mu[twin - 1]
                groups[twin - 1] = NO_GROUP
            kept += U(old.mu[t] > 0)
        for t in range(len(new)):
            if groups[t] == group:
                for a in range(WIDEST):
                    terms[kept, a] = new[t, a]
                mu[kept] = new_mu[t]
                kept += U(1)
        starts[group + 1] = kept
    return Cuts(terms[:kept].copy(), mu[:kept].copy(), starts)


@step_kernel
def _key(terms: Integers, t: Index) -> np.uint64:
    key = U(0)
    for a in range(WIDEST):
        key = (key + U(terms[t, a])) * U(0x9E3779B97F4A7C15)
    return key


@step_kernel
def _slot(table: Integers, keys: Integers, key: np.uint64) -> np.uint64:
    """Where this key is in the table, or the free slot where it would go."""
    mask = U(len(table) - 1)
    slot = key >> U(40) & mask
    while table[slot] and keys[U(table[slot]) - U(1)] != key:
        slot = (slot + U(1)) & mask
    return slot
