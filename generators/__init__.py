"""Instances from recipes: rudy, the other random families, and suites."""

from generators.recipes.sources import rebuild
from generators.references import Reference, find_reference
from generators.rudy import rudy_graph, rudy_text
from generators.suites.cases import Case
from generators.suites.loading import Suite, load_suite, suite_names

__all__ = [
    "Case",
    "Reference",
    "Suite",
    "find_reference",
    "load_suite",
    "rebuild",
    "rudy_graph",
    "rudy_text",
    "suite_names",
]
