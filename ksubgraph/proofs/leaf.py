"""The problem that remains when some vertices are chosen and others are dropped."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers


class Subproblem(NamedTuple):
    """Choose `need` of the `free` vertices to maximise value + gains'x + x'Wx / 2."""

    chosen: Integers
    free: Integers
    need: int
    value: float
    gains: Floats
    W: Floats


def subproblem(W: Floats, c: Floats, k: int, path: Sequence[int]) -> Subproblem:
    """In `path`, i + 1 chooses vertex i and -(i + 1) drops it."""
    steps = np.array(path, dtype=np.int64)
    chosen = steps[steps > 0] - 1
    free = np.delete(np.arange(len(W)), np.abs(steps) - 1)
    links = W[chosen].sum(axis=0)
    value = float((c + links / 2)[chosen].sum())
    return Subproblem(chosen, free, k - len(chosen), value, (c + links)[free], W[free][:, free])
