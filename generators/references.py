"""Published optima and best known values, keyed by the graph's hash and the question."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

import msgspec

from generators.basics.sizes import pair_count
from generators.recipes.catalogue import parse_recipe
from generators.shipped import REFERENCES
from ksubgraph.core.errors import InputError
from ksubgraph.core.question import Question

# A graph's hash, and what is asked of it.
ProblemKey = tuple[str, Question]


@dataclass(frozen=True)
class Reference:
    """A value that is known for an instance.

    Attributes
    ----------
    value
        Some subset has this value.
    proven
        Whether none is better.
    credit
        Who found it.
    rounding
        How far the value may be off, if it was rounded for print.
    """

    value: int | float
    proven: bool
    credit: str
    rounding: float = 0.0

    def nearest_to(self, value: float | None) -> "Reference":
        """With that value in place of its own, if its own may be that one rounded."""
        # The margin is for the binary error of a decimal that lies exactly half way.
        if value is not None and 0 < abs(value - self.value) <= self.rounding * (1 + 1e-6):
            return replace(self, value=value, rounding=0.0)
        return self

    def beside(self, value: float | None, bound: float | None, sense: int) -> "Reference":
        """As it is to be set beside a run's numbers, so that its rounding accuses none of them."""
        near = self.nearest_to(value)
        if bound is not None and 0 < sense * (near.value - bound) <= near.rounding:
            return replace(near, value=near.value - sense * near.rounding, proven=False)
        return near


def find_reference(
    graph_hash: str, k: int, at_most: bool = False, minimize: bool = False, *, source: str = ""
) -> Reference | None:
    """Return the `Reference` for a graph's hash and a question, or `None`.

    With the graph's `source`, the value of a planted subgraph is found too.
    """
    return reference_for(graph_hash, Question(k, at_most=at_most, minimize=minimize), source)


def reference_for(graph_hash: str, question: Question, source: str = "") -> Reference | None:
    """What is known about an instance: a proven optimum if there is one, else the best value.

    With the graph's `source`, the value of any planted subgraph is known too. A value is that of
    the best subset, so it holds for any `top`.
    """
    question = replace(question, top=None) if question.top else question
    known = [*shipped_references().get((graph_hash, question), []), *_planted(source, question)]
    return strongest(known, question)


def strongest(references: Iterable[Reference | None], question: Question) -> Reference | None:
    known = filter(None, references)
    return max(known, key=lambda one: (one.proven, question.sense * one.value), default=None)


def _planted(source: str, question: Question) -> list[Reference]:
    try:
        planted = parse_recipe(source).planted if source.startswith("planted ") else None
    except InputError:  # a record of another version
        return []
    k = question.k
    # Any other condition may rule the planted subgraph out.
    if planted is None or question != Question(k, at_most=question.at_most):
        return []
    size, edges = planted
    if edges == pair_count(size) and k <= size:
        return [Reference(pair_count(k), True, "planted clique")]
    return [Reference(edges, False, "planted subgraph")] if size in question.sizes else []


@cache
def shipped_references() -> dict[tuple[str, Question], list[Reference]]:
    references: dict[tuple[str, Question], list[Reference]] = {}
    for path in sorted(REFERENCES.glob("*.csv")):
        with path.open(encoding="utf-8-sig", newline="") as file:
            for row in csv.DictReader(file):
                flags = {key: row[key].lower() in ("true", "1") for key in ("at_most", "minimize")}
                question = Question.from_fields({"k": int(row["k"]), **flags})
                known = msgspec.convert(row, Reference, strict=False)
                references.setdefault((row["graph"], question), []).append(known)
    return references
