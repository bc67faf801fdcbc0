"""Whatever a program may hold a problem in, as an instance."""

import inspect
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from generators import Case
from generators.recipes.sources import SharedWeights
from generators.suites.problem import CONDITIONS, Problem
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.graph import Graph
from ksubgraph.core.instance import Instance
from ksubgraph.core.points import Points
from ksubgraph.core.quantities import parse_sizes
from ksubgraph.core.question import Question
from ksubgraph.core.weights import Weights
from ksubgraph.formats import GraphFile
from ksubgraph.formats.constraints.side_files import column_named
from ksubgraph.formats.memory.values import is_a, is_absent
from ksubgraph.formats.options import KEYS, SOURCE_KEYS
from ksubgraph.own_packages import is_ours

# Of the constructors, beyond those that files have too.
_KEYS_IN_MEMORY = ("labels", "vertex_weights", "source", "target")
_PLAIN_LABELS = (int, str, float, bool, bytes)


def is_path(given: object) -> bool:
    return isinstance(given, str | os.PathLike)


def instances_of(given: Any, ks: Iterable[Any], keywords: Mapping[str, Any]) -> list[Instance]:
    """One for each k. An instance keeps its own k and conditions, unless others are given."""
    if unknown := [key for key in keywords if key not in (*CONDITIONS, *KEYS, *_KEYS_IN_MEMORY)]:
        raise unknown_name("keyword", unknown[0], [*CONDITIONS, *KEYS, *_KEYS_IN_MEMORY])
    given = given.instance() if isinstance(given, Case) else given
    asked = {key: value for key, value in keywords.items() if key in CONDITIONS}
    reading = {key: value for key, value in keywords.items() if key not in asked}
    column = column_named(asked.get("groups"))
    if column and reading.get("metric"):
        reading["group_column"] = column
    elif column and is_a(given, "networkx", "Graph"):
        asked["groups"] = _attribute(given, column)
    weights = _weights(given, reading)
    own_k = given.k if isinstance(given, Instance | GraphFile) else None
    sizes: list[int | None] = [size for k in ks for size in parse_sizes(k, weights.n)]
    sizes = sizes or [own_k]
    if sizes == [None]:
        raise InputError("say how many vertices to choose, as in k=10")
    basis = given.question if isinstance(given, Instance) else Question(0)
    own = {key: value for key, value in basis.fields().items() if key in CONDITIONS}
    problem = Problem.of(in_python=True, **{**own, **asked})
    distinct = [k for k in dict.fromkeys(sizes) if k is not None]
    questions = problem.questions(distinct, SharedWeights("", weights), warn, basis)
    return [Instance.of(weights, question) for question in questions]


def case_of(instance: Instance, name: str) -> Case:
    """With labels that a worker can read, whatever their classes. It has no source to rebuild."""
    weights = instance.weights
    if not _are_plain(weights.labels):
        texts = list(map(str, weights.labels))
        if len(set(texts)) < len(texts):
            texts = [f"{text} #{place}" for place, text in enumerate(texts)]
        weights = _relabelled(weights, texts)
    return Case(name, SharedWeights("", weights), instance.question)


def warn(message: str) -> None:
    """A `UserWarning` that points at the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and _is_inside(frame.f_globals.get("__name__", "")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def _is_inside(name: str) -> bool:
    return name == "contextlib" or (name in sys.modules and is_ours(sys.modules[name]))


def _attribute(graph: Any, name: str) -> dict[Any, str]:
    """As text, since a tuple or a set would be taken for the members of a group."""
    values = {node: str(value) for node, value in graph.nodes(name) if not is_absent(value)}
    if not values:
        known = {str(key) for _, data in graph.nodes(data=True) for key in data}
        raise unknown_name("file or node attribute for groups", name, sorted(known))
    return values


def _weights(given: Any, reading: dict[str, Any]) -> Weights:
    if isinstance(given, Instance | GraphFile | Graph | Points):
        if reading:
            key, kind = next(iter(reading)), type(given).__name__
            raise InputError(f"{key}= is for reading, and this {kind} has been read")
        return given.weights if isinstance(given, Instance | GraphFile) else given
    build, kind = _constructor(given, reading)
    known = inspect.signature(build).parameters
    takes_keys = any(parameter.kind is parameter.VAR_KEYWORD for parameter in known.values())
    for key in reading:
        if key not in known and not (takes_keys and key in SOURCE_KEYS):
            raise InputError(f"{key}= does not apply to {kind}")
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as notes:
        weights = build(given, 0, **reading).weights
    for note in notes or ():
        warn(str(note.message))
    return weights


def _constructor(given: Any, reading: dict[str, Any]) -> tuple[Callable[..., Instance], str]:
    if is_a(given, "networkx", "Graph"):
        for key in ("weight", "vertex_weight"):
            if reading.get(key) == "none":
                reading[key] = None
        return Instance.from_networkx, "a networkx graph"
    if not (hasattr(given, "shape") or isinstance(given, list | tuple)):
        raise InputError(
            "expected a networkx graph, a path, an array, a sparse matrix, a DataFrame, Points or "
            f"an Instance, not a {type(given).__name__}"
        )
    if reading.get("metric") is not None:
        return (
            Instance.from_table,
            "a table of points; ks.Points takes labels and weights",
        )
    if reading.keys() & {"source", "target"}:
        return Instance.from_pandas, "a frame with source= or target="
    if reading.keys() & {"labels", "vertex_weights"}:
        return Instance.from_matrix, "a matrix with labels= or vertex_weights="
    return Instance.from_table, "a table"


def _relabelled(weights: Weights, labels: list[str]) -> Weights:
    if isinstance(weights, Points):
        own = weights.vertex_weights
        return Points(weights.coordinates, weights.metric, labels=labels, weights=own)
    return replace(weights.as_graph(), labels=labels)


def _are_plain(labels: Iterable[object]) -> bool:
    return isinstance(labels, range) or all(
        type(label) in _PLAIN_LABELS or (type(label) is tuple and _are_plain(label))
        for label in labels
    )
