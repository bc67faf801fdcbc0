"""docs/api.md, from the docstrings of the public names.

A docstring may have numpy's sections. `Parameters` and `Attributes` become tables, and `Notes` is
for those who work on the code, so it is left out.
"""

import importlib
import inspect
import re
from collections.abc import Iterator
from typing import Any

from docs.tools.layout import paragraphs, table

# The public names are the `__all__` of these packages, with the members below.
PACKAGES = ("ksubgraph", "methods", "ksubgraph.formats", "ksubgraph.proofs", "generators")
MEMBERS = {
    "Answer": "instance method indices proof pieces mean_distance closest_pair closest_distance "
    "k common rows table value_of plot save",
    "Case": "name source k at_most minimize instance",
    "Context": "seed threads proof remaining elapsed out_of_time check_time report_solution "
    "report_bound report_root_bound report_counters best_value cutoff allow_for proved",
    "Graph": "from_edges n edge_count density labels vertex_weights edges matrix adjacency value "
    "hash",
    "GraphFile": "weights graph k format layout notes zero_edges describe",
    "Instance": "from_file from_networkx from_matrix from_pandas from_table graph k at_most "
    "minimize n labels vertex_weights hash edges matrix value value_of padding",
    "Model": "choose binary continuous gain require sum",
    "Reference": "value proven credit",
    "Result": "status message vertices value bound root_bound gap seconds nodes counters trace "
    "subset_by bound_by alternatives unlisted_bound all_listed",
    "Suite": "name description cases methods time_limit method_limits",
    "Verdict": "vertices value bound optimal leaves alternatives unlisted_bound",
}
# The classes that a user builds, with the parameters that are not public.
BUILT = {"Instance": ("padding", "basis"), "Points": ("origin",)}

INTRODUCTION = """\
# Python API

`import ksubgraph as ks` serves most programs. [Python](python.md) shows how the parts fit together.

## What keeps working

Later versions add to these, and neither remove nor redefine them:

- the names, arguments and members on this page, and `ksubgraph.__version__`;
- the [commands](commands.md), with their flags and exit statuses;
- the names of the [methods](catalogue.md#methods) and of their options;
- [results folders](records.md), [suite files](suites.md), [proofs](proofs.md) and
  [checkpoints](long-proofs.md). Each has a version, and old versions stay readable.

Everything else is private and may change in any version: all of `harness` and `reports`, every
other submodule, and any member that is not listed here. So may the wording of messages, the layout
of a report, a method's speed and counters, and which of several equally good subsets it finds.

Answers name vertices by the graph's own labels. The reports of a method, and `value`, count them
from 0."""


def page() -> Iterator[str]:
    yield INTRODUCTION
    homes: dict[int, str] = {}
    for package in map(importlib.import_module, PACKAGES):
        yield f"## `{package.__name__}`"
        things = {name: getattr(package, name) for name in package.__all__}
        if again := [homes[id(thing)] for thing in things.values() if id(thing) in homes]:
            yield f"This package also has {', '.join(map(_link, again))}."
        for name in sorted(things, key=lambda name: (name != "solve", name[0].isupper(), name)):
            if id(things[name]) not in homes:
                homes[id(things[name])] = full = f"{package.__name__}.{name}"
                yield f"### `{full}`"
                yield from _entry(name, things[name])


def _link(full: str) -> str:
    return f"[`{full.rpartition('.')[2]}`](#{full.replace('.', '').lower()})"


def _entry(name: str, thing: Any) -> Iterator[str]:
    text, sections = _parts(thing)
    if name in BUILT or not inspect.isclass(thing):
        yield f"`{_call(name, thing)}`"
    yield from paragraphs(text)
    if inspect.isclass(thing) and (base := thing.__bases__[0]) not in (object, Exception):
        yield f"It is a subclass of `{base.__name__}`."
    if "Parameters" in sections:
        rows = ((f"`{name}`", meaning) for name, meaning in sections["Parameters"].items())
        yield table(["Argument", "Meaning"], rows)
    if name in MEMBERS:
        attributes = sections.get("Attributes", {})
        rows = (_member(thing, member, attributes) for member in MEMBERS[name].split())
        yield table([f"Member of `{name}`", "Meaning"], rows)


def _member(owner: type, name: str, attributes: dict[str, str]) -> tuple[str, str]:
    if name in attributes:
        return f"`{name}`", attributes[name]
    member = getattr(owner, name)
    return f"`{_call(name, member) if callable(member) else name}`", _parts(member)[0]


def _parts(thing: Any) -> tuple[str, dict[str, dict[str, str]]]:
    """A docstring's opening text, and the entries of each of its sections."""
    if not thing.__doc__:
        raise ValueError(f"{thing} is public, so it needs a docstring")
    text, *rest = re.split(r"\n\n(\w+)\n-+\n", inspect.cleandoc(thing.__doc__))
    return text, {
        title: dict(re.findall(r"^(\w+)\n((?: +.*\n?)+)", body, re.M))
        for title, body in zip(rest[::2], rest[1::2], strict=True)
    }


def _call(name: str, function: Any) -> str:
    """The signature without annotations, which name private types."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name not in ("self", *BUILT.get(name, ()))
    ]
    return f"{name}{inspect.Signature(parameters)}"
