"""The flags that say how to read a graph and what to ask of it, which several commands share.

A command takes them as one keyword parameter, `problem: Problem = PLAIN`.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from cyclopts import Parameter

if TYPE_CHECKING:
    from ksubgraph import Instance
    from ksubgraph.formats import GraphFile


@Parameter(name="*", group="Problem")
@dataclass(frozen=True, kw_only=True)
class Problem:
    """The variant to solve, and how to read its file.

    Parameters
    ----------
    at_most
        Choose at most k vertices, not exactly k.
    minimize
        Find the lightest subgraph, not the heaviest.
    format
        The file's format, if it is not recognised; see `list formats`.
    duplicates
        How to merge the weights of a pair that is listed more than once.
    weight
        The name of the column, or attribute, that holds the edges' weights.
    """

    at_most: bool = False
    minimize: bool = False
    format: str | None = None
    duplicates: Literal["sum", "mean", "min", "max"] | None = None
    weight: str | None = None


PLAIN = Problem()


def load_instance(file: str | Path, k: str | int | None, problem: Problem) -> Instance:
    """The instance in a file, or on standard input for `-`. Without `k`, the file must give it."""
    return read_problem(file, k, problem)[0]


def read_problem(
    file: str | Path, k: str | int | None, problem: Problem
) -> tuple[Instance, GraphFile]:
    """The instance, and what was learnt about its file."""
    from ksubgraph import InputError, Instance
    from ksubgraph.core.quantities import parse_k
    from ksubgraph.formats import read_graph

    read = read_graph(
        str(file), format=problem.format, duplicates=problem.duplicates, weight=problem.weight
    )
    size = read.k if k is None else parse_k(k, read.graph.n)
    if size is None:
        raise InputError(f"{file} does not say how many vertices to choose: give --k")
    return Instance(read.graph, size, at_most=problem.at_most, minimize=problem.minimize), read
