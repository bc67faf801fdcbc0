"""The records of a `tangent` proof. docs/proofs.md gives their meaning."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ksubgraph.core.arrays import Flags, Floats, Integers
from methods.points.bounds.shifts import Landmarks
from methods.points.core import GRID
from methods.runtime.context import Context
from methods.runtime.proving import ProofWriter


class Evidence:
    """Points are numbered within the core of the moment. Without a proof file it does nothing."""

    def __init__(self, context: Context) -> None:
        self._writer, self._wanted = ProofWriter(context), bool(context.proof)
        self._writer.start("tangent")
        if math.isfinite(context.reduction.floor):
            self._add("floor", floor=context.reduction.floor)

    def lift(self, lift: float) -> None:
        self._add("lift", lift=lift)

    def size(self, x: Floats, others: Sequence[int]) -> None:
        self._add("size", x, others=np.array(others, np.int32))

    def plane(self, x: Floats) -> None:
        self._add("plane", x)

    def fix(self, chosen: Flags, free: Flags) -> None:
        self._add("fix", chosen=_places(chosen), free=_places(free))

    def shift(self, u: Floats, landmarks: Landmarks | None) -> None:
        if landmarks is None:
            self._add("shift", u=u)
        else:
            marks, tuned = (places.astype(np.int32) for places in landmarks[:2])
            self._add("shift", u=u, landmarks=marks, tuned=tuned, Z=landmarks.Z.astype(np.float32))

    def tree(self, ranks: Integers, priced: bool) -> bytes:
        """The record that leaves follow, ready for `add`."""
        return self._encode("tree", None, ranks=ranks.astype(np.int32), priced=priced)

    def leaf(self, path: Sequence[Sequence[int]], x: Floats | None, prices: Floats) -> bytes:
        """A leaf, ready for `add`. One that leaves no choice needs no x."""
        return self._encode("leaf", x, path=path, **({"prices": prices} if len(prices) else {}))

    def part(self, gains: Floats, proof: bytes) -> None:
        self._add("part", gains=gains)
        self.add(proof)

    def add(self, *records: bytes) -> None:
        self._writer.add(*records)

    def finish(self) -> None:
        self._writer.finish()

    def _add(self, kind: str, x: Floats | None = None, **fields: Any) -> None:
        self.add(self._encode(kind, x, **fields))

    def _encode(self, kind: str, x: Floats | None, **fields: Any) -> bytes:
        if self._wanted and x is not None:
            support = _places(x > 0)
            fields |= {"support": support, "amounts": (GRID * x[support]).astype(np.int32)}
        return self._writer.encode(kind, **fields)


def _places(flags: Flags) -> Integers:
    return np.flatnonzero(flags).astype(np.int32)
