"""How large, how small and how coarse some weights are, found in one pass over them."""

import math
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats

# Sums of integers below this are exact in float64.
EXACT_INTEGERS = 2.0**53
# Weights looked at in one go: few enough to stay in cache.
_BLOCK = 2**16


class Magnitudes(NamedTuple):
    """Of the absolute weights other than 0. `granularity` is 0 unless all are integers."""

    smallest: float
    largest: float
    total: float
    granularity: int


def magnitudes(*arrays: Floats) -> Magnitudes:
    smallest, largest, total, divisor, whole = math.inf, 0.0, 0.0, 0, True
    for block in (a[i : i + _BLOCK] for a in arrays for i in range(0, len(a), _BLOCK)):
        if not len(sizes := np.abs(block[block != 0])):
            continue
        smallest, largest = min(smallest, float(sizes.min())), max(largest, float(sizes.max()))
        total += float(sizes.sum())
        whole = whole and bool((sizes == np.rint(sizes)).all())
        if whole and divisor != 1:
            divisor = math.gcd(divisor, _gcd(sizes))
    # Only powers of two make a float this large. Without them it fits any table of records.
    while divisor >= EXACT_INTEGERS:
        divisor //= 2
    return Magnitudes(min(smallest, largest), largest, total, (divisor or 1) if whole else 0)


def _gcd(sizes: Floats) -> int:
    if sizes.max() < 2.0**63:
        return int(np.gcd.reduce(sizes.astype(np.int64)))
    return math.gcd(*map(int, sizes.tolist()))
