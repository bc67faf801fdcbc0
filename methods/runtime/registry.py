"""Find methods by name: the built-in families, installed packages, and those declared since."""

import importlib
import pkgutil
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

from ksubgraph.core.errors import InputError, unknown_name
from methods.runtime.protocol import DECLARED, Method

ENTRY_POINT_GROUP = "ksubgraph.methods"


def all_methods() -> dict[str, Method]:
    """Every known method, by family and then by name."""
    load_built_in()
    _load_installed()
    return dict(sorted(DECLARED.items(), key=lambda item: (item[1].family, item[0])))


def find_method(name: str) -> Method:
    load_built_in()
    if name not in DECLARED:
        _load_installed()
    if name not in DECLARED:
        raise unknown_name("method", name, sorted(DECLARED))
    return DECLARED[name]


@cache
def load_built_in() -> None:
    for module in pkgutil.iter_modules([str(Path(__file__).parents[1])]):
        if module.ispkg:
            importlib.import_module(f"methods.{module.name}")


@cache
def _load_installed() -> None:
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            entry.load()
        except Exception as error:
            raise InputError(
                f"the installed plugin {entry.name!r} ({entry.value}) does not load: "
                f"{type(error).__name__}: {error}"
            ) from error
