"""The words of rudy's language: their arguments, the size of what they make, and how to make it."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from generators.basics.sizes import pair_count, require_size
from generators.rudy import (
    boards,
    operators,
    random_graphs,
    simplices,
    sizes,
    spin_glasses,
    weights,
)
from generators.rudy.sizes import Size, exactly


class Word(NamedTuple):
    """`build` takes `graphs` graphs and then the arguments; `size` takes sizes in their place."""

    arguments: str
    size: Callable[..., Size]
    build: Callable[..., Any]
    graphs: int = 0


def _board(arguments: str, edges: Callable[..., int], build: Callable[..., Any]) -> Word:
    """A word whose arguments begin with the sides of a box: `h w`, `s d` or `n`."""

    def box(first: int, *rest: int) -> tuple[Any, ...]:
        if arguments == "n":
            return ([first],)
        return [first, rest[0]] if arguments.startswith("h w") else [first] * rest[0], *rest[1:]

    def size(*values: int) -> Size:
        sides, *rest = box(*values)
        require_size(math.prod(sides))
        simple = build is not boards.torus or min(sides) > 2
        return exactly(math.prod(sides), edges(sides, *rest), simple)

    return Word(arguments, size, lambda *values: build(*box(*values)))


def _torus_edges(sides: boards.Sides) -> int:
    return len(sides) * math.prod(sides)


def _spin_glass(arguments: str, dimensions: int, build: Callable[..., Any]) -> Word:
    return Word(
        arguments,
        lambda *values: exactly(math.prod(values[:dimensions]), _torus_edges(values[:dimensions])),
        lambda *values: build(values[:dimensions], *values[dimensions:]),
    )


def _random_size(graph: Size, low: int, high: int, seed: int) -> Size:
    weights.require_range(low, high)
    return graph


SPIN_GLASSES = {
    "-spinglass2pm": _spin_glass("rows columns percent seed", 2, spin_glasses.plus_minus),
    "-spinglass3pm": _spin_glass("rows columns layers percent seed", 3, spin_glasses.plus_minus),
    "-spinglass2g": _spin_glass("rows columns seed", 2, spin_glasses.gaussian),
    "-spinglass3g": _spin_glass("rows columns layers seed", 3, spin_glasses.gaussian),
}

WEIGHT_OPERATORS = {
    "-random": Word("low high seed", _random_size, weights.random_weights, graphs=1),
    "-times": Word("factor", lambda graph, factor: graph, weights.times, graphs=1),
    "-plus": Word("term", lambda graph, term: graph, weights.plus, graphs=1),
}

WORDS = {
    "-rnd_graph": Word(
        "n density seed",
        lambda n, density, seed: exactly(n, random_graphs.random_edge_count(n, density)),
        random_graphs.random_graph,
    ),
    "-planar": Word(
        "n density seed",
        lambda n, density, seed: exactly(n, random_graphs.planar_edge_count(n, density)),
        random_graphs.planar,
    ),
    "-clique": _board("n", lambda sides: pair_count(sides[0]), lambda sides: boards.leap(sides, 1)),
    "-circuit": _board("n", _torus_edges, boards.torus),
    "-grid_2D": _board("h w", boards.grid_edge_count, boards.grid),
    "-grid": _board("s d", boards.grid_edge_count, boards.grid),
    "-toroidal_grid_2D": _board("h w", _torus_edges, boards.torus),
    "-toroidal_grid": _board("s d", _torus_edges, boards.torus),
    "-leap_2D": _board("h w p", boards.leap_edge_count, boards.leap),
    "-leap": _board("s d p", boards.leap_edge_count, boards.leap),
    "-wrapped_leap_2D": _board("h w p", boards.wrapped_leap_edge_count, boards.wrapped_leap),
    "-wrapped_leap": _board("s d p", boards.wrapped_leap_edge_count, boards.wrapped_leap),
    "-simplex": Word(
        "sum d",
        lambda total, d: exactly(*simplices.simplex_size(total, d, total)),
        lambda total, d: simplices.simplex(total, d, total),
    ),
    "-bounded_simplex": Word(
        "sum d bound", lambda *values: exactly(*simplices.simplex_size(*values)), simplices.simplex
    ),
    **SPIN_GLASSES,
    **WEIGHT_OPERATORS,
    "-complement": Word("", sizes.complement, operators.complement, graphs=1),
    "-line": Word("", sizes.line, operators.line, graphs=1),
    "+": Word("", sizes.union, operators.union, graphs=2),
    "x": Word("", sizes.product, operators.product, graphs=2),
    ":": Word("", sizes.join, operators.join, graphs=2),
}
