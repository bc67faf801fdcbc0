"""One `[[instances]]` table of a suite file: a recipe over a grid of values, or some files."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from generators.recipes.catalogue import parse_recipe
from generators.recipes.sources import SharedWeights
from generators.suites.cases import Case, default_name, subset_sizes
from generators.suites.files import log_note, read_files
from generators.suites.layout import InstanceTable, NumberOrText, Several, Table, WithReading
from generators.suites.problem import CONDITIONS, Problem
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.models import prefixed, read_model, read_value
from ksubgraph.formats.options import KEYS

# No campaign is this long, so a larger grid is a mistake, and would fill the memory.
MOST_GRID_POINTS = 100_000

_PLACEHOLDER = re.compile(r"\{(\w+)(?::0([1-9]))?\}")


def table_cases(entries: Table, folder: Path) -> list[Case]:
    """Paths are relative to `folder`. A refusal starts with the key at fault."""
    table = read_model(WithReading, entries)
    kind, strays = ("files", ["grid"]) if table.files else ("recipe", KEYS)
    if stray := next((key for key in strays if key in entries), None):
        raise InputError(f"{stray}: this key does not go with {kind}")
    return list(_read(table, folder) if table.files else _generated(table, table.recipe, folder))


def _generated(table: InstanceTable, template: str, folder: Path) -> Iterator[Case]:
    if not table.k:
        raise InputError('k: a recipe needs this key, such as k = 10 or k = ["25%", "50%"]')
    problem = _problem(table, folder)
    for point in _grid_points(table.grid, template):
        with prefixed("recipe"):
            shared = SharedWeights(" ".join(_filled(template, point).split()))
            recipe = parse_recipe(shared.source)
            n = shared.weights.n if recipe.vertices is None else recipe.vertices
        with prefixed("k"):
            sizes = subset_sizes(table.ks, n)
        with prefixed(f"recipe: {shared.source}"):
            questions = problem.questions(sizes, shared, log_note)
        for question in questions:
            name = default_name(_short(shared.source), question)
            case = Case(name, shared, question, recipe.density)
            yield _named(case, table.name, {"n": n, **point})


def _problem(table: InstanceTable, folder: Path) -> Problem:
    given = {key: getattr(table, key) for key in (*CONDITIONS, *KEYS)}
    try:
        return Problem.of(in_python=False, folder=folder, **given)
    except InputError as error:
        # Name the key that is wrong by itself, if one is.
        for key, value in given.items():
            with prefixed(key):
                Problem.of(**{key: value})
        raise InputError(f"files: {error}") from None


def _read(table: InstanceTable, folder: Path) -> Iterator[Case]:
    problem = _problem(table, folder)
    with prefixed("files"):
        files = list(read_files(table.files, folder, problem))
    for file in files:
        with prefixed("files" if problem.conditions.constraints else "k"):
            cases = file.cases(table.ks, problem, "this key")
        for case in cases:
            yield _named(case, table.name, {"file": file.name, "n": file.shared.weights.n})


def _grid_points(grid: Table, template: str) -> Iterator[dict[str, object]]:
    """Every combination of the grid's values, the last key varying fastest."""
    used = {match[1] for match in _PLACEHOLDER.finditer(template)}
    axes = {}
    for key, written in grid.items():
        with prefixed(f"grid.{key}"):
            axes[key] = values = read_value(written, Several[NumberOrText])
            if key == "k":
                raise InputError("k stands beside the grid, not in it")
            if len(set(values)) < len(values):
                raise InputError("a value is listed twice")
            if len(values) > 1 and key not in used and used <= grid.keys():
                raise InputError(f"the recipe has no {{{key}}}, so its graphs would be the same")
    if math.prod(map(len, axes.values())) > MOST_GRID_POINTS:
        raise InputError(f"grid: more than {MOST_GRID_POINTS:,} combinations")
    indices = {seed: index for index, seed in enumerate(axes.get("seed", []), 1)}
    for combination in itertools.product(*axes.values()):
        point = dict(zip(axes, combination, strict=True))
        yield {"index": indices[point["seed"]], **point} if indices else point


def _filled(template: str, values: Mapping[str, object]) -> str:
    def value(match: re.Match[str]) -> str:
        if match[1] not in values:
            raise unknown_name("placeholder", match[1], values)
        return str(values[match[1]]).zfill(int(match[2] or 0))

    if re.search(r"[{}]", _PLACEHOLDER.sub("", template)):
        raise InputError("write a placeholder as {n}, or as {n:03} to pad it with zeros")
    return _PLACEHOLDER.sub(value, template)


def _named(case: Case, template: str | None, values: Mapping[str, object]) -> Case:
    if template is None:
        return case
    with prefixed("name"):
        name = _filled(template, {**values, "k": case.k}).strip()
        if not name or not name.isprintable():
            raise InputError(f"a name must be one line of text, not {name!r}")
    return replace(case, name=name)


def _short(recipe: str) -> str:
    """A recipe as one word: `rudy -rnd_graph 40 25 1` becomes `rnd_graph_40_25_1`."""
    words = recipe.removeprefix("rudy ").removeprefix("networkx ").replace("=", "").split()
    spelt = ({"+": "union", ":": "join"}.get(word, word) for word in words)
    return "_".join(re.sub(r"^-(?=[a-z])", "", word) for word in spelt)
