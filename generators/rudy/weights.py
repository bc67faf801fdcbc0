"""The operators that change weights, and keep the edges and their order."""

from dataclasses import replace

from generators.basics.stream import MODULUS, Stream
from generators.rudy.multigraph import Multigraph
from ksubgraph.core.errors import InputError


def require_range(low: int, high: int) -> None:
    if low > high:
        raise InputError(f"the lowest weight, {low}, is above the highest, {high}")
    if high - low + 1 >= MODULUS:
        raise InputError(f"the range of weights must hold fewer than {MODULUS:,} values")


def random_weights(graph: Multigraph, low: int, high: int, seed: int) -> Multigraph:
    return replace(graph, weights=low + Stream(seed).uniform(high - low + 1, len(graph)))


def times(graph: Multigraph, factor: int) -> Multigraph:
    return _mapped(graph, factor, 0)


def plus(graph: Multigraph, term: int) -> Multigraph:
    return _mapped(graph, 1, term)


def _mapped(graph: Multigraph, factor: int, term: int) -> Multigraph:
    for extreme in (graph.weights.min(initial=0), graph.weights.max(initial=0)):
        if not -(2**63) <= int(extreme) * factor + term < 2**63:
            raise InputError("a weight would not fit in 64 bits")
    return replace(graph, weights=graph.weights * factor + term)
