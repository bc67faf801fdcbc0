"""Divide the subsets of a question into parts, around one of them. The proof checker does so too.

This is Lawler's partition. Stored proofs number their parts in the order in which they are made
here, so that must never change.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Integers
from ksubgraph.core.question import Question


class Part(NamedTuple):
    """The subsets of these `sizes` that hold all of `require`, and none of `forbid`.

    `require` includes the question's own. `forbid` does not, as those may be many.
    """

    sizes: range
    require: Integers
    forbid: tuple[int, ...] = ()

    @classmethod
    def whole(cls, question: Question) -> Part:
        return cls(question.sizes, np.array(question.require, np.int64))

    def question(self, whole: Question) -> Question:
        """Which of its subsets is best."""
        return replace(
            whole,
            k=self.sizes[-1],
            at_most=whole.at_most and self.sizes[0] == 0,
            require=self.require.tolist(),
            forbid=(*whole.forbid, *self.forbid),
            top=None,
        )

    def holds(self, subset: frozenset[int]) -> bool:
        return (
            len(subset) in self.sizes
            and subset.isdisjoint(self.forbid)
            and subset.issuperset(self.require.tolist())
        )

    def around(self, others: Sequence[int]) -> list[Part]:
        """Parts that hold each of its subsets once, except for `require` with these `others`.

        Any other subset either lacks one of them, and has a first that it lacks, or is larger.
        """
        subset, first = np.r_[self.require, np.array(others, np.int64)], len(self.require)
        lacking = [
            Part(self.sizes, subset[: first + place], (*self.forbid, vertex))
            for place, vertex in enumerate(others)
        ]
        sizes = range(len(subset) + 1, self.sizes.stop)
        return lacking + [Part(range(size, size + 1), subset, self.forbid) for size in sizes]
