"""A recipe is one line that makes a graph: the name of a generator, then its arguments."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from generators.basics.arguments import SMALLEST_INTEGER, named_arguments, real_number, whole_number
from generators.basics.sizes import pair_count, require_size
from generators.recipes import communities, families
from generators.recipes.networks import NETWORKS, REAL_PARAMETERS, network
from generators.recipes.point_recipes import parse_points
from generators.rudy.expression import Expression
from generators.rudy.random_graphs import random_edge_count
from generators.rudy.weights import require_range
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.graph import Graph
from ksubgraph.core.models import prefixed
from ksubgraph.core.points import Points


@dataclass(frozen=True)
class Recipe:
    """A checked recipe. Each fact is None where the recipe does not tell it.

    `density` is the nominal one, and `planted` the vertices and edges of a hidden subgraph.
    """

    build: Callable[[], Graph | Points]
    vertices: int | None = None
    density: float | None = None
    planted: tuple[int, int] | None = None


def parse_recipe(text: str) -> Recipe:
    """Check a recipe and its size, without building the graph."""
    generator, *arguments = text.split() or [""]
    if generator.startswith("-"):
        raise InputError(f"begin with the generator's name: rudy {text}")
    if generator not in GENERATORS:
        raise unknown_name("generator", generator, GENERATORS)
    with prefixed(generator):
        return GENERATORS[generator](arguments)


def _rudy(arguments: list[str]) -> Recipe:
    expression = Expression.parse(arguments)
    return Recipe(lambda: expression.evaluate().graph(), expression.vertices, expression.density)


def _gnp(arguments: list[str]) -> Recipe:
    texts = named_arguments(arguments, ["n", "density", "seed"], ["weights"])
    n, density, seed = _n(texts), _percent(texts, "density"), _seed(texts)
    require_size(n, random_edge_count(n, density))
    return _weighted(Recipe(lambda: families.gnp(n, density, seed), n, density), texts)


def _planted(arguments: list[str]) -> Recipe:
    texts = {"inside": "100"} | named_arguments(
        arguments, ["n", "density", "size", "seed"], ["inside"]
    )
    n, density, seed = _n(texts), _percent(texts, "density"), _seed(texts)
    size, inside = whole_number("size", texts["size"], 1, n), _percent(texts, "inside")
    edges = random_edge_count(size, inside)
    require_size(n, random_edge_count(n, density) + edges)
    return Recipe(
        lambda: families.planted(n, density, size, inside, seed), n, density, (size, edges)
    )


def _euclidean(arguments: list[str]) -> Recipe:
    texts = {"dimensions": "2"} | named_arguments(arguments, ["n", "seed"], ["dimensions"])
    n, seed = _n(texts), _seed(texts)
    dimensions = whole_number("dimensions", texts["dimensions"], 1, families.MOST_DIMENSIONS)
    require_size(n, pair_count(n))
    return Recipe(lambda: families.euclidean(n, dimensions, seed), n, 100.0)


def _points(arguments: list[str]) -> Recipe:
    build, n = parse_points(arguments)
    return Recipe(build, n, 100.0)


def _communities(arguments: list[str]) -> Recipe:
    texts = {"mixing": "20"} | named_arguments(
        arguments, ["n", "edges", "seed"], ["mixing", "weights"]
    )
    n, mixing, seed = _n(texts), _percent(texts, "mixing"), _seed(texts)
    edges = whole_number("edges", texts["edges"], 0, pair_count(n) // 2)
    require_size(n, edges)
    return _weighted(Recipe(lambda: communities.communities(n, edges, mixing, seed), n), texts)


def _teams(arguments: list[str]) -> Recipe:
    texts = {"mixing": "10"} | named_arguments(
        arguments, ["n", "teams", "seed"], ["mixing", "weights"]
    )
    n, mixing, seed = _n(texts), _percent(texts, "mixing"), _seed(texts)
    teams = whole_number("teams", texts["teams"], 0)
    require_size(n, communities.PAIRS_PER_TEAM * teams)
    return _weighted(Recipe(lambda: communities.teams(n, teams, mixing, seed), n), texts)


def _networkx(arguments: list[str]) -> Recipe:
    name, *rest = arguments or [""]
    if name not in NETWORKS:
        raise unknown_name("networkx generator", name, NETWORKS)
    keys = NETWORKS[name].parameters.split()
    texts = named_arguments(rest, keys, ["weights"] if "seed" in keys else ["weights", "seed"])
    parameters = {
        key: real_number(key, texts[key], REAL_PARAMETERS[key])
        if key in REAL_PARAMETERS
        else whole_number(key, texts[key], 0)
        for key in keys
    }
    vertices, edges = NETWORKS[name].size(*(parameters[key] for key in keys if key != "seed"))
    require_size(vertices, int(edges))
    return _weighted(Recipe(lambda: network(name, parameters)), texts)


def _weighted(recipe: Recipe, texts: dict[str, str]) -> Recipe:
    """The recipe with its `weights=low..high`, if it has that."""
    if "weights" not in texts:
        return recipe
    ends = texts["weights"].split("..")
    if len(ends) != 2:
        raise InputError(f"weights must be a range such as 0..100, not {texts['weights']!r}")
    if "seed" not in texts:
        raise InputError("random weights need seed=...")
    low, high = (whole_number("a weight", end, SMALLEST_INTEGER) for end in ends)
    require_range(low, high)
    seed = _seed(texts)
    return replace(
        recipe, build=lambda: families.reweighted(recipe.build().as_graph(), low, high, seed)
    )


def _n(texts: dict[str, str]) -> int:
    return whole_number("n", texts["n"], 1)


def _seed(texts: dict[str, str]) -> int:
    return whole_number("seed", texts["seed"], 0)


def _percent(texts: dict[str, str], name: str) -> float:
    return real_number(name, texts[name].removesuffix("%"), 100)


GENERATORS = {
    "rudy": _rudy,
    "gnp": _gnp,
    "planted": _planted,
    "euclidean": _euclidean,
    "points": _points,
    "communities": _communities,
    "teams": _teams,
    "networkx": _networkx,
}
