"""How large, how small and how coarse some weights are, found in one pass over them."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats

# Sums of integers below this are exact in float64.
EXACT_INTEGERS = 2.0**53
# Weights looked at in one go: few enough to stay in cache.
_BLOCK = 2**16
# A decimal step is looked for this many places beyond the first digit of the smallest weight.
DECIMAL_PLACES = 6
# A decimal is off its step by this share at most, even after a few operations on it. While the
# weights add up to no more steps than this, those errors stay below a tenth of the tolerance.
DECIMAL_ERROR, MOST_DECIMAL_STEPS = 2.0**-51, 2**27


class Magnitudes(NamedTuple):
    """Of the absolute weights other than 0. `granularity` is 0 unless all are integers."""

    smallest: float
    largest: float
    total: float
    granularity: int


def magnitudes(*arrays: Floats) -> Magnitudes:
    smallest, largest, total, divisor, whole = math.inf, 0.0, 0.0, 0, True
    for sizes in _sizes_by_block(arrays):
        smallest, largest = min(smallest, float(sizes.min())), max(largest, float(sizes.max()))
        total += float(sizes.sum())
        whole = whole and bool((sizes == np.rint(sizes)).all())
        if whole and divisor != 1:
            divisor = math.gcd(divisor, _gcd(sizes))
    # Only powers of two make a float this large. Without them it fits any table of records.
    while divisor >= EXACT_INTEGERS:
        divisor //= 2
    return Magnitudes(min(smallest, largest), largest, total, (divisor or 1) if whole else 0)


def decimal_step(known: Magnitudes, *arrays: Floats) -> Fraction:
    """The step, such as 1/10, of weights that are short decimals and not all integers; else 0."""
    if known.granularity or known.smallest < 1e-15 or known.total > 1e15:
        return Fraction(0)
    scale, divisor = 10 ** max(DECIMAL_PLACES - math.floor(math.log10(known.smallest)), 0), 0
    for sizes in _sizes_by_block(arrays):
        whole = np.rint(scaled := sizes * float(scale))
        if (np.abs(scaled - whole) > DECIMAL_ERROR * whole).any():
            return Fraction(0)
        divisor = math.gcd(divisor, _gcd(whole))
    step = Fraction(divisor, scale)
    return step if known.total <= MOST_DECIMAL_STEPS * step else Fraction(0)


def _sizes_by_block(arrays: tuple[Floats, ...]) -> Iterator[Floats]:
    for block in (a[i : i + _BLOCK] for a in arrays for i in range(0, len(a), _BLOCK)):
        if len(sizes := np.abs(block[block != 0])):
            yield sizes


def _gcd(sizes: Floats) -> int:
    if sizes.max() < 2.0**63:
        return int(np.gcd.reduce(sizes.astype(np.int64)))
    return math.gcd(*map(int, sizes.tolist()))
