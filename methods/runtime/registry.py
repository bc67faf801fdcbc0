"""Find methods by name: the built-in families, installed packages, and those declared since."""

import importlib
import inspect
import pkgutil
import sys
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

from ksubgraph.core.errors import InputError, unknown_name
from methods.runtime.protocol import DECLARED, Method

ENTRY_POINT_GROUP = "ksubgraph.methods"
# The names of the methods that those entry points declared, which every process finds for itself.
INSTALLED: set[str] = set()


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


def is_built_in(method: Method) -> bool:
    """A user's own package may be called `methods` too, so the module's name is not enough."""
    function = inspect.unwrap(method.function)
    module = sys.modules.get(function.__module__)
    is_its_home = module is not None and vars(module) is getattr(function, "__globals__", None)
    return is_its_home and function.__module__.startswith("methods.")


@cache
def load_built_in() -> None:
    for module in pkgutil.iter_modules([str(Path(__file__).parents[1])]):
        if module.ispkg:
            importlib.import_module(f"methods.{module.name}")


@cache
def _load_installed() -> None:
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        before = set(DECLARED)
        try:
            entry.load()
        except Exception as error:
            raise InputError(
                f"the installed plugin {entry.name!r} ({entry.value}) does not load: "
                f"{type(error).__name__}: {error}"
            ) from error
        INSTALLED.update(DECLARED.keys() - before)
