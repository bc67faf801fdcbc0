"""Spin glasses on tori of two and three dimensions, which rudy prints in an order of their own."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from generators.basics.stream import MODULUS, Stream
from generators.rudy.multigraph import edge_lines, simple_graph
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.graph import Graph

_GAUSSIAN_SCALE = 100_000


@dataclass(frozen=True, eq=False)
class SpinGlass:
    """`couplings` are whole numbers kept as reals, because rudy prints some zeros as -0."""

    n: int
    sites: Integers
    neighbours: Integers
    couplings: Floats

    def text(self) -> Iterator[str]:
        yield f"{self.n} {len(self.sites)} \n"
        yield from edge_lines(self.sites, self.neighbours, self.couplings, "%.0f")

    def graph(self) -> Graph:
        return simple_graph(self.n, self.sites, self.neighbours, self.couplings)


def plus_minus(sides: Sequence[int], negative: int, seed: int) -> SpinGlass:
    """`negative` percent of the bonds are -1, and the rest 1. Sides: rows, columns, layers."""
    bonds = len(sides) * math.prod(sides)
    count = bonds * negative // 100
    return _shuffled(sides, [-1.0] * count + [1.0] * (bonds - count), Stream(seed))


def gaussian(sides: Sequence[int], seed: int) -> SpinGlass:
    """Normal couplings, by the polar method."""
    bonds = len(sides) * math.prod(sides)
    stream = Stream(seed)
    values: list[float] = []
    while len(values) < bonds:
        x, y = (2 * (raw / (MODULUS - 1)) - 1 for raw in stream.raw(2).tolist())
        if (q := x * x + y * y) < 1:
            factor = math.sqrt(-2 * math.log(q) / q)
            values += x * factor * _GAUSSIAN_SCALE, y * factor * _GAUSSIAN_SCALE
    return _shuffled(sides, values[:bonds], stream)


def _shuffled(sides: Sequence[int], values: list[float], stream: Stream) -> SpinGlass:
    for j in range(len(values) - 1, 0, -1):
        k = stream.pick(j + 1)
        # rudy swaps through an integer variable, which truncates one of the two values.
        values[j], values[k] = values[k], float(int(values[j]))
    n = math.prod(sides)
    lattice = np.arange(n).reshape(-1, sides[0], sides[1])
    axes = (2, 1, 0)[: len(sides)]  # next column, next row, next layer
    sites = np.stack([lattice] * len(axes), axis=1)
    neighbours = np.stack([np.roll(lattice, -1, axis) for axis in axes], axis=1)
    return SpinGlass(n, sites.ravel(), neighbours.ravel(), np.rint(values))
