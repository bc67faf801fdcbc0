"""One `[[instances]]` table of a suite file: a recipe over a grid of values, or some files."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from generators.recipes.catalogue import parse_recipe
from generators.recipes.sources import SharedGraph
from generators.suites.cases import Case, default_name, subset_sizes
from generators.suites.files import read_files
from generators.suites.keys import KeyReader
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.formats.catalogue import find_format
from ksubgraph.formats.options import check_rule

# No campaign is this long, so a larger grid is a mistake, and would fill the memory.
MOST_GRID_POINTS = 100_000

_COMMON_KEYS = ("name", "k", "at_most", "minimize")
_RECIPE_KEYS = ("recipe", "grid")
_FILE_KEYS = ("files", "format", "duplicates", "weight")
_PLACEHOLDER = re.compile(r"\{(\w+)(?::0([1-9]))?\}")


def block_cases(block: KeyReader, folder: Path) -> list[Case]:
    """The block's cases. Its paths are relative to `folder`."""
    block.allow([*_RECIPE_KEYS, *_FILE_KEYS, *_COMMON_KEYS])
    if ("recipe" in block) == ("files" in block):
        raise InputError(f"{block.place}: give one of the keys recipe and files")
    kind, strays = ("recipe", _FILE_KEYS) if "recipe" in block else ("files", _RECIPE_KEYS)
    for key in strays:
        if key in block:
            with block.at(key):
                raise InputError(f"this key does not go with {kind}")
    return list(_generated(block) if "recipe" in block else _read(block, folder))


def _generated(block: KeyReader) -> Iterator[Case]:
    template, name = block.one("recipe", str), block.one("name", str)
    ks, (at_most, minimize) = _ks(block), _variant(block)
    if not ks:
        with block.at("k"):
            raise InputError('a recipe needs this key, such as k = 10 or k = ["25%", "50%"]')
    for point in _grid_points(block, template):
        with block.at("recipe"):
            shared = SharedGraph(" ".join(_filled(template, point).split()))
            recipe = parse_recipe(shared.source)
            n = shared.graph.n if recipe.vertices is None else recipe.vertices
        with block.at("k"):
            sizes = subset_sizes(ks, n)
        for k in sizes:
            with block.at("name"):
                title = (
                    default_name(_short(shared.source), k, at_most, minimize)
                    if name is None
                    else _name(name, {"n": n, **point, "k": k})
                )
            yield Case(title, shared, k, at_most, minimize, recipe.density)


def _read(block: KeyReader, folder: Path) -> Iterator[Case]:
    paths, name = block.several("files", str), block.one("name", str)
    ks, (at_most, minimize) = _ks(block), _variant(block)
    format, duplicates = block.one("format", str), block.one("duplicates", str)
    with block.at("format"):
        format = None if format is None else find_format(format).name
    with block.at("duplicates"):
        duplicates = None if duplicates is None else check_rule(duplicates)
    weight = block.one("weight", str)
    with block.at("files"):
        files = read_files(paths, folder, format, duplicates, weight)
    for file in files:
        with block.at("k"):
            sizes = file.subset_sizes(ks, "this key")
        for k in sizes:
            with block.at("name"):
                title = (
                    default_name(file.name, k if ks else None, at_most, minimize)
                    if name is None
                    else _name(name, {"file": file.name, "n": file.shared.graph.n, "k": k})
                )
            yield Case(title, file.shared, k, at_most, minimize)


def _ks(block: KeyReader) -> list[str]:
    return [part for k in block.several("k", int, float, str) for part in str(k).split(",")]


def _variant(block: KeyReader) -> tuple[bool, bool]:
    return block.one("at_most", bool, default=False), block.one("minimize", bool, default=False)


def _grid_points(block: KeyReader, template: str) -> Iterator[dict[str, object]]:
    """Every combination of the grid's values, the last key varying fastest."""
    grid = block.table("grid")
    axes = {key: grid.several(key, int, float, str) for key in grid.entries}
    used = {match[1] for match in _PLACEHOLDER.finditer(template)}
    for key, values in axes.items():
        with grid.at(key):
            if key == "k":
                raise InputError("k stands beside the grid, not in it")
            if len(set(values)) < len(values):
                raise InputError("a value is listed twice")
            if len(values) > 1 and key not in used and used <= axes.keys():
                raise InputError(f"the recipe has no {{{key}}}, so its graphs would be the same")
    if math.prod(map(len, axes.values())) > MOST_GRID_POINTS:
        raise InputError(f"{grid.place}: more than {MOST_GRID_POINTS:,} combinations")
    places = {seed: place for place, seed in enumerate(axes.get("seed", []), 1)}
    for combination in itertools.product(*axes.values()):
        point = dict(zip(axes, combination, strict=True))
        yield {"index": places[point["seed"]], **point} if places else point


def _filled(template: str, values: Mapping[str, object]) -> str:
    def value(match: re.Match[str]) -> str:
        if match[1] not in values:
            raise unknown_name("placeholder", match[1], values)
        return str(values[match[1]]).zfill(int(match[2] or 0))

    if re.search(r"[{}]", _PLACEHOLDER.sub("", template)):
        raise InputError("write a placeholder as {n}, or as {n:03} to pad it with zeros")
    return _PLACEHOLDER.sub(value, template)


def _name(template: str, values: Mapping[str, object]) -> str:
    name = _filled(template, values).strip()
    if not name or not name.isprintable():
        raise InputError(f"a name must be one line of text, not {name!r}")
    return name


def _short(recipe: str) -> str:
    """A recipe as one word: `rudy -rnd_graph 40 25 1` becomes `rnd_graph_40_25_1`."""
    words = recipe.removeprefix("rudy ").removeprefix("networkx ").replace("=", "").split()
    spelt = ({"+": "union", ":": "join"}.get(word, word) for word in words)
    return "_".join(re.sub(r"^-(?=[a-z])", "", word) for word in spelt)
