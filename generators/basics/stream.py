"""Knuth's subtractive generator, as rudy uses it: the randomness of all our own families.

A table of 55 integers is refilled by subtractions modulo 2^31, and read backwards. That is all
integer arithmetic, so a seed gives the same values on every platform and library version.

A refill is a linear map of the table. A power of that map jumps ahead, so many stretches of the
one stream are started at once and refilled side by side, as the columns of one array.
"""

from functools import cache

import numpy as np

from ksubgraph.core.arrays import Integers

MODULUS = 2**31
_TABLE, _LAG = 55, 24
# Refills in a stretch: more make fewer jumps, but a longer wait for the first value.
_REFILLS = 64


class Stream:
    """Values come in the same order however they are asked for, singly or in arrays."""

    def __init__(self, seed: int) -> None:
        self._table = _seeded_table(seed % MODULUS)
        self._ready: Integers = self._table[-2::-1] & np.uint32(MODULUS - 1)
        self._used = 0

    def raw(self, count: int) -> Integers:
        """The next `count` values, each uniform on 0..2^31 - 1."""
        missing = self._used + count - len(self._ready)
        if missing > 0:
            self._ready = np.concatenate([self._ready[self._used :], self._advance(missing)])
            self._used = 0
        self._used += count
        return self._ready[self._used - count : self._used]

    def uniform(self, size: int, count: int) -> Integers:
        """The next `count` values uniform on 0..size - 1."""
        limit = MODULUS - MODULUS % size
        values = self.raw(count)
        while len(values := values[values < limit]) < count:
            values = np.concatenate([values, self.raw(count - len(values))])
        return (values % size).astype(np.int64)

    def pick(self, size: int) -> int:
        """The next value uniform on 0..size - 1."""
        limit = MODULUS - MODULUS % size
        while (value := self.raw(1).item()) >= limit:
            pass
        return value % size

    def _advance(self, count: int) -> Integers:
        """At least `count` further values."""
        starts = [self._table]
        for _ in range((count - 1) // (_TABLE * _REFILLS)):
            starts.append(_jump() @ starts[-1])
        tables = np.stack(starts, axis=1)
        values = np.empty((len(starts), _REFILLS, _TABLE), np.uint32)
        for refill in range(_REFILLS):
            _refill(tables)
            values[:, refill] = tables[::-1].T
        self._table = tables[:, -1].copy()
        # The tables wrap at 2^32, which leaves the remainders modulo 2^31 as they should be.
        return values.ravel() & np.uint32(MODULUS - 1)


def _refill(tables: Integers) -> None:
    """Refill a table, or each column of an array of them."""
    tables[:_LAG] -= tables[-_LAG:]
    tables[_LAG : 2 * _LAG] -= tables[:_LAG]
    tables[2 * _LAG :] -= tables[_LAG:-_LAG]


@cache
def _jump() -> Integers:
    """The matrix that takes a table to the start of the next stretch."""
    matrix = np.eye(_TABLE, dtype=np.uint32)
    for _ in range(_REFILLS):
        _refill(matrix)
    return matrix


def _seeded_table(seed: int) -> Integers:
    table = np.empty(_TABLE, np.uint32)
    table[-1] = before = rotated = seed
    value = 1
    for step in range(1, _TABLE):
        table[21 * step % _TABLE - 1] = value
        rotated = rotated >> 1 | (rotated & 1) << 30
        before, value = value, (before - value - rotated) % MODULUS
    for _ in range(5):
        _refill(table)
    return table
