"""A named instance whose weights are not built until they are needed."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from generators.recipes.sources import SharedWeights
from ksubgraph.core.instance import Instance
from ksubgraph.core.models import prefixed
from ksubgraph.core.quantities import parse_sizes
from ksubgraph.core.question import Question


@dataclass(frozen=True)
class Case:
    """One instance of a suite. Only `load_suite` builds one.

    Attributes
    ----------
    name
        The instance's name.
    density
        The nominal density, in percent, where the recipe states one.
    """

    name: str
    shared: SharedWeights = field(repr=False)
    question: Question
    density: float | None = None

    @property
    def source(self) -> str:
        """The recipe or the file, as `rebuild` takes it."""
        return self.shared.source

    @property
    def k(self) -> int:
        """How many vertices to choose."""
        return self.question.k

    @property
    def at_most(self) -> bool:
        """Whether fewer than k are allowed."""
        return self.question.at_most

    @property
    def minimize(self) -> bool:
        """Whether the smallest sum is asked for."""
        return self.question.minimize

    def instance(self) -> Instance:
        """The `Instance`. The graph is built at the first call, and shared by its cases."""
        with prefixed(self.name):
            return Instance.of(self.shared.weights, self.question)


def subset_sizes(ks: Iterable[str | int], n: int) -> list[int]:
    """The different values of k. On a small graph two shares can come to the same."""
    return list(dict.fromkeys(size for k in ks for size in parse_sizes(k, n)))


def default_name(stem: str, question: Question, *, with_k: bool = True) -> str:
    size = f"_k{question.k}" * with_k
    name = stem + size + "_atmost" * question.at_most + "_min" * question.minimize
    name += f"_top{question.top}" if question.top else ""
    # A few digits tell several sets of constraints on one graph apart.
    return f"{name}_constrained_{mark[:6]}" if (mark := question.constraints_hash) else name
