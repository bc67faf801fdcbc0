"""A named instance whose graph is not built until it is needed."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from generators.basics.messages import prefixed
from generators.recipes.sources import SharedGraph
from ksubgraph.core.instance import Instance
from ksubgraph.core.quantities import parse_k


@dataclass(frozen=True)
class Case:
    """`density` is the nominal one, in percent, where the recipe states one."""

    name: str
    shared: SharedGraph = field(repr=False)
    k: int
    at_most: bool = False
    minimize: bool = False
    density: float | None = None

    @property
    def source(self) -> str:
        """The recipe or the file, as `rebuild` takes it."""
        return self.shared.source

    def instance(self) -> Instance:
        with prefixed(self.name):
            return Instance(self.shared.graph, self.k, at_most=self.at_most, minimize=self.minimize)


def subset_sizes(ks: Iterable[str | int], n: int) -> list[int]:
    """The different values of k. On a small graph two shares can come to the same."""
    return list(dict.fromkeys(parse_k(k, n) for k in ks))


def default_name(graph: str, k: int | None, at_most: bool, minimize: bool) -> str:
    """`k` is None where the graph's file gives it."""
    return graph + ("" if k is None else f"_k{k}") + "_atmost" * at_most + "_min" * minimize
