"""Write a proof file as the search goes. docs/proofs.md gives the format."""

import math
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from ksubgraph import Points
from ksubgraph.core.arrays import Integers
from methods.runtime.context import Context


class ProofWriter:
    """Takes a header, then an argument's records from any thread, then the claim.

    Bounds are those of the maximisation over exactly k vertices that the method was handed. If no
    proof was asked for, it does nothing.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._lock = threading.Lock()

    def start(self, argument: str, *, symmetric: bool = False) -> None:
        """Begin the file afresh, for one of the checker's arguments."""
        if self._context.proof:
            instance = self._context.ledger.instance
            # A plain tree stays in format 1, which every release can check.
            plain = not (symmetric or self._context.ledger.tolerance.decimal_step)
            kind: dict[str, Any] = {"format": 2, "argument": argument}
            if argument == "tree" and plain:
                kind = {"format": 1}
            header = {**kind, "n": instance.n, **instance.question.fields()}
            if instance.question.constrained:
                constraints = instance.question.constraints_hash
                header |= {"format": 3, "argument": argument, "constraints": constraints}
            if apart := self._context.reduction.apart:
                header["apart"] = apart.weight
            if math.isfinite(floor := self._context.reduction.floor):
                header["floor"] = floor
            self._context.proof.write_bytes(self.encode("ksubgraph-proof", **header))

    def begin(self, kept: Integers, bound: float, *, symmetric: bool = False) -> None:
        """Start a tree. Vertices outside `kept` are in no subset above `bound`.

        Leaves number the rest anew. Only a `symmetric` tree has leaves that argue by symmetry.
        """
        self.start("tree", symmetric=symmetric)
        self.add(self.encode("elimination", bound=bound, kept=kept.astype(np.int32)))

    def leaf(self, path: Sequence[int], argument: dict[str, Any]) -> bytes:
        """A leaf, ready for `add`. An open node keeps one in case the time runs out."""
        return self.encode("leaf", path=list(path), **argument)

    def add(self, *records: bytes) -> None:
        if self._context.proof:
            with self._lock, self._context.proof.open("ab") as file:
                file.writelines(records)

    def finish(self) -> None:
        """Claim the best subset and bound that have been reported. No subset, no proof."""
        self._context.claimed = True
        ledger = self._context.ledger
        if self._context.instead_of_claim:
            self._context.instead_of_claim()
            return
        if self._context.is_part:  # the checker works out its bound, and needs no subset
            self.add(self.encode("claim"))
            return
        if ledger.subset is None:
            if self._context.proof:
                self._context.proof.unlink(missing_ok=True)
            return
        subset = np.array(ledger.subset, np.int32)
        claim = {"value": ledger.value, "bound": ledger.bound, "subset": subset}
        self.add(self.encode("claim", **claim, smallest_weight=ledger.tolerance.smallest_weight))

    def start_parts(self) -> None:
        """Begin the proof of a list of subsets, which holds the proofs of its parts."""
        if self._context.proof:
            instance = self._context.ledger.instance
            header = {"format": 4, "argument": "parts", "n": instance.n}
            header |= instance.question.fields()
            header["constraints"] = instance.question.constraints_hash
            self._context.proof.write_bytes(self.encode("ksubgraph-proof", **header))

    def finish_parts(self, *, is_covered: bool) -> None:
        """Claim the list and both bounds, if a proof of the whole covers the parts left open."""
        ledger, path = self._context.ledger, self._context.proof
        if path is None or ledger.ranking is None:
            return
        if ledger.bound is None or not is_covered:
            path.unlink(missing_ok=True)
            return
        for value, subset in ledger.ranking.listed:
            self.add(self.encode("listed", value=value, subset=np.array(sorted(subset), np.int32)))
        whole = ledger.ranking.is_whole
        self.add(self.encode("unlisted", bound=None if whole else ledger.unlisted_bound))
        self.finish()

    def encode(self, record: str, **fields: Any) -> bytes:
        """A record of this kind, ready for `add`."""
        if not self._context.proof:
            return b""
        from ksubgraph.proofs.records import encode_record

        return encode_record({"record": record, **fields})


def prove_by_counting(context: Context) -> None:
    """The proof for an instance that needs no search: counting eliminates every vertex."""
    ledger, reduction = context.ledger, context.reduction
    assert ledger.value is not None
    writer = ProofWriter(context)
    if isinstance(ledger.instance.weights, Points):  # a tree would list their pairs
        writer.start("tangent")
    else:
        cutoff = reduction.reduced_value(ledger.tolerance.cutoff(ledger.value))
        writer.begin(np.arange(0), ledger.tolerance.sense * cutoff)
    writer.finish()
