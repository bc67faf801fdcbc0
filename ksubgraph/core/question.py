"""What is asked of some weights: how many vertices, and whether the heaviest or the lightest."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from numbers import Integral
from typing import Any

from ksubgraph.core.errors import InputError


@dataclass(frozen=True)
class Question:
    """Choose `k` vertices, or `at_most` that many, of the largest value, or `minimize` it.

    Records, proofs, references and the key of a run all take their fields from here.
    """

    k: int
    _: KW_ONLY
    at_most: bool = False
    minimize: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.k, bool) or not isinstance(self.k, Integral):
            raise InputError(f"k must be a whole number, not {self.k!r}")
        object.__setattr__(self, "k", int(self.k))
        object.__setattr__(self, "at_most", bool(self.at_most))
        object.__setattr__(self, "minimize", bool(self.minimize))

    @classmethod
    def from_fields(cls, record: Mapping[str, Any]) -> Question:
        """The question of a record, or of anything else that has its fields."""
        return cls(**{name: record[name] for name in FIELDS})

    def fields(self) -> dict[str, Any]:
        """What a record or a proof says of it."""
        return {name: getattr(self, name) for name in FIELDS}

    @property
    def key(self) -> tuple[Any, ...]:
        """Equal for equal questions. The names of stored logs and proofs are made from it."""
        return tuple(self.fields().values())

    @property
    def sense(self) -> int:
        """1 when maximising and -1 when minimising: a larger `sense * value` is better."""
        return -1 if self.minimize else 1

    @property
    def sizes(self) -> range:
        """How many vertices a feasible subset may have."""
        return range(0 if self.at_most else self.k, self.k + 1)

    @property
    def size_in_words(self) -> str:
        return f"at most {self.k}" if self.at_most else str(self.k)

    def infeasibility(
        self, vertices: Sequence[object], n: int, labels: Sequence[object] | None = None
    ) -> str | None:
        """Why these are not a feasible subset of the vertices 0..n-1, or None if they are one.

        With `labels`, the reason names a vertex by its label.
        """
        seen = set()
        for vertex in vertices:
            # `int` comes first because asking for `Integral` is slow.
            if isinstance(vertex, bool) or not isinstance(vertex, (int, Integral)):
                return f"the subset holds {vertex!r}, which is not a vertex number"
            if not 0 <= int(vertex) < n:
                return f"the subset holds vertex {vertex}, outside 0..{n - 1}"
            if vertex in seen:
                return f"the subset repeats vertex {labels[int(vertex)] if labels else vertex}"
            seen.add(vertex)
        if len(seen) not in self.sizes:
            return f"the subset has {len(seen)} vertices, not {self.size_in_words}"
        return None


FIELDS = tuple(field.name for field in fields(Question))
