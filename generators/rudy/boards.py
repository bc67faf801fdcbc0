"""Grids, tori and leapers' boards: the cells of a box, joined by the moves of a given length.

Cells are numbered in the lexicographic order of their coordinates. A move is an integer vector
whose squares sum to p and whose first non-zero entry is positive.
"""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from generators.basics.sizes import require_size
from generators.rudy.multigraph import Multigraph
from ksubgraph.core.arrays import Integers
from ksubgraph.core.errors import InputError

# Steps of the search for moves, a few seconds' worth. Boards of a usable size need far fewer,
# unless p is in the thousands and there are many dimensions.
_MOST_STEPS = 10**6

Sides = Sequence[int]
Move = tuple[int, ...]


def grid_edge_count(sides: Sides) -> int:
    return sum(math.prod(sides) // side * (side - 1) for side in sides)


def grid(sides: Sides) -> Multigraph:
    return leap(sides, 1, most_leaps=1)


def torus(sides: Sides) -> Multigraph:
    """A side of 2 gives each edge along it twice, and a side of 1 a loop at each cell."""
    cells = np.arange(math.prod(sides))
    targets = [_wrapped(cells, sides, move) for move in _moves([1] * len(sides), 1)]
    return Multigraph.adding(len(cells), np.tile(cells, len(sides)), np.concatenate(targets))


def leap_edge_count(sides: Sides, p: int) -> int:
    """Stops with a refusal as soon as the count passes the limit."""
    total = 0
    for move in _moves([side - 1 for side in sides], p):
        for k in itertools.count(1):
            starts = math.prod(max(s - k * abs(m), 0) for s, m in zip(sides, move, strict=True))
            if not starts:
                break
            total += starts
            require_size(0, total)
    return total


def leap(sides: Sides, p: int, most_leaps: int | None = None) -> Multigraph:
    """Each cell is joined to those k moves on in one direction, with weight k."""
    n = math.prod(sides)
    edges = [np.empty((3, 0), np.int64)]
    for move in _moves([side - 1 for side in sides], p):
        # Axis by axis: the cells that can make the move, and how many times each can.
        cells, leaps, offset = np.array([0]), np.array([most_leaps or n]), 0
        for side, step in zip(sides, move, strict=True):
            places = np.arange(max(-step, 0), side - max(step, 0))
            ahead = side - 1 - places if step > 0 else places
            room = ahead // abs(step) if step else np.full(side, n)
            cells = np.add.outer(cells * side, places).ravel()
            leaps = np.minimum.outer(leaps, room).ravel()
            offset = offset * side + step
        tails = np.repeat(cells, leaps)
        k = counting_within(leaps) + 1
        edges.append(np.stack([tails, tails + k * offset, k]))
    return Multigraph.adding(n, *np.concatenate(edges, axis=1))


def wrapped_leap_edge_count(sides: Sides, p: int) -> int:
    return math.prod(sides) * len(_wrapped_shifts(sides, p)) // 2


def wrapped_leap(sides: Sides, p: int) -> Multigraph:
    """Each cell is joined once to every other that repeating one move reaches on the torus."""
    n = math.prod(sides)
    cells = np.arange(n)
    pairs = [np.empty(0, np.int64)]
    for shift in _wrapped_shifts(sides, p):
        targets = _wrapped(cells, sides, shift)
        pairs.append((cells * n + targets)[cells < targets])
    return Multigraph.adding(n, *np.divmod(np.sort(np.concatenate(pairs)), n))


def counting_within(lengths: Integers) -> Integers:
    """0, 1, ..., length - 1 for each of the lengths in turn."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)


def _wrapped_shifts(sides: Sides, p: int) -> set[Move]:
    """The non-zero multiples of the moves, modulo the sides."""
    n = math.prod(sides)
    shifts: set[Move] = set()
    for move in _moves([p] * len(sides), p) if n > 1 else ():
        for k in itertools.count(1):
            shift = tuple(k * step % side for side, step in zip(sides, move, strict=True))
            if not any(shift) or (k == 1 and shift in shifts):
                break
            shifts.add(shift)
            require_size(n, n * len(shifts) // 2)
    return shifts


def _wrapped(cells: Integers, sides: Sides, move: Move) -> Integers:
    targets = cells.copy()
    for axis in np.flatnonzero(move).tolist():
        stride = math.prod(sides[axis + 1 :])
        place = cells // stride % sides[axis]
        targets += ((place + move[axis]) % sides[axis] - place) * stride
    return targets


def _moves(longest: Sides, p: int) -> Iterator[Move]:
    """The moves within `longest` on each axis: by absolute values, then plus before minus."""
    steps = itertools.count()

    def count_step() -> None:
        if next(steps) > _MOST_STEPS:
            raise InputError(f"there are too many ways to write {p} as {len(longest)} squares")

    def lengths(axis: int, left: int) -> Iterator[Move]:
        count_step()
        if left == 0:
            yield (0,) * (len(longest) - axis)
            return
        later = sum(length**2 for length in longest[axis + 1 :])
        least = math.isqrt(left - later - 1) + 1 if left > later else 0
        for length in range(least, min(longest[axis], math.isqrt(left)) + 1):
            for rest in lengths(axis + 1, left - length**2):
                yield length, *rest

    for unsigned in lengths(0, p):
        first = next(axis for axis, length in enumerate(unsigned) if length)
        choices = [(m, -m) if m and axis > first else (m,) for axis, m in enumerate(unsigned)]
        for move in itertools.product(*choices):
            count_step()
            yield move
