"""docs/catalogue.md: the built-in methods and suites, and the generators of networkx."""

from collections.abc import Iterator

from docs.tools.layout import table
from generators import load_suite, suite_names
from generators.recipes.networks import NETWORKS
from harness.cli.commands.list import option_text
from methods.runtime.registry import all_methods, is_built_in


def page() -> Iterator[str]:
    yield "# Catalogue"
    yield "## Methods"
    yield (
        "`ksubgraph list methods` prints this table. The first value of an option is its default, "
        "and\n[Methods](methods.md) leads to the page of each."
    )
    yield table(["Method", "Family", "Kind", "What it does", "Options"], _methods())
    yield "## Suites"
    yield "[Suites](suites.md#built-in-suites) says where these instances come from."
    yield table(["Suite", "What it holds", "Instances", "Seconds a run"], _suites())
    yield "## Generators of networkx"
    yield "A [recipe](suites.md#recipes) may name any of these."
    rows = [(f"`{name}`", _codes(one.parameters.split())) for name, one in NETWORKS.items()]
    yield table(["Generator", "Parameters"], rows)


def _codes(texts: list[str]) -> str:
    return " ".join(f"`{text}`" for text in texts)


def _methods() -> Iterator[tuple[str, ...]]:
    for name, method in all_methods().items():
        if is_built_in(method):
            options = _codes([option_text(option) for option in method.options.values()])
            yield f"`{name}`", method.family, method.kind, method.summary, options


def _suites() -> Iterator[tuple[object, ...]]:
    for suite in map(load_suite, suite_names()):
        others = (f"`{spec}` {_seconds(limit)}" for spec, limit in suite.method_limits.items())
        limits = "; ".join([_seconds(suite.time_limit), *others])
        yield f"`{suite.name}`", suite.description, len(suite.cases), limits


def _seconds(limit: float | None) -> str:
    return "no limit" if limit is None else f"{limit:g}"
