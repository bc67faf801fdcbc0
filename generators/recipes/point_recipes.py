"""The arguments of `points SHAPE n=... seed=...`."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from generators.basics.arguments import named_arguments, real_number, whole_number
from generators.basics.sizes import require_size
from generators.recipes import point_sets
from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.points import Points

# They take 800 MB.
MOST_COORDINATES = 100_000_000
LONGEST_SIDE = 1e9
_REAL_METRICS = ("euclidean", "manhattan", "cosine", "angular")


class Shape(NamedTuple):
    """`defaults` has the optional parameters. The first of `metrics` is the default one."""

    draw: Callable[..., Floats]
    defaults: dict[str, str]
    metrics: tuple[str, ...] = _REAL_METRICS
    fewest_dimensions: int = 1


_CUBE = {"dimensions": "2", "side": "100"}
SHAPES = {
    "uniform": Shape(point_sets.uniform, _CUBE),
    "clustered": Shape(point_sets.clustered, _CUBE | {"clusters": "10", "spread": "3"}),
    "sphere": Shape(point_sets.sphere, {"dimensions": "3"}, fewest_dimensions=2),
    "bits": Shape(point_sets.bits, {"dimensions": "1024", "density": "5"}, ("tanimoto", "hamming")),
}


def parse_points(arguments: list[str]) -> tuple[Callable[[], Points], int]:
    """What builds the points, and their number."""
    name, *rest = arguments or [""]
    if name not in SHAPES:
        raise unknown_name("shape", name, SHAPES)
    shape = SHAPES[name]
    texts = shape.defaults | named_arguments(rest, ["n", "seed"], [*shape.defaults, "metric"])
    if (metric := texts.get("metric", shape.metrics[0])) not in shape.metrics:
        raise InputError(f"the metric of {name} is one of {', '.join(shape.metrics)}")
    n = whole_number("n", texts["n"], 1)
    dimensions = whole_number("dimensions", texts["dimensions"], shape.fewest_dimensions)
    require_size(n)
    if n * dimensions > MOST_COORDINATES:
        raise InputError(f"the points would pass the limit of {MOST_COORDINATES:,} coordinates")
    own = {key: _number(key, texts[key], n) for key in shape.defaults if key != "dimensions"}
    draw = partial(shape.draw, n, dimensions, seed=whole_number("seed", texts["seed"], 0), **own)
    return lambda: Points(draw(), metric, labels=range(1, n + 1)), n


def _number(key: str, text: str, n: int) -> float:
    if key == "clusters":
        return min(whole_number(key, text, 1), n)
    if key == "side":
        return real_number(key, text, LONGEST_SIDE)
    return real_number(key, text.removesuffix("%"), 100)
