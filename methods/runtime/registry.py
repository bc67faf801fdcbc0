"""Find methods by name: the built-in families, installed packages, and those declared since."""

import importlib
import pkgutil
from contextlib import suppress
from dataclasses import replace
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

from ksubgraph.core.errors import InputError, unknown_name
from methods.runtime.protocol import DECLARED, DISPLACED, OWN_PREFIX, YIELDING, Method, is_built_in

# What runs when no method is named. Pass it through `as_built_in`.
DEFAULT_METHOD = "auto"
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
    if name not in DECLARED and (plain := name.removeprefix(OWN_PREFIX)) in YIELDING:
        return _ours(plain)
    if name not in DECLARED:
        _load_installed()
    elif name in YIELDING:
        # An installed package may have the name. One that is broken must not stop our method.
        with suppress(InputError):
            _load_installed()
    if name not in DECLARED:
        raise unknown_name("method", name, sorted(DECLARED))
    return DECLARED[name]


def as_built_in(spec: str) -> str:
    """The SPEC that means our own method, even where a user's has taken its name."""
    name = spec.partition(":")[0]
    return OWN_PREFIX + spec if name in YIELDING and not is_built_in(find_method(name)) else spec


def _ours(name: str) -> Method:
    if name in DECLARED and is_built_in(DECLARED[name]):
        return DECLARED[name]
    if name not in DISPLACED:
        raise unknown_name("method", name, sorted(DECLARED))
    if name in DECLARED:
        return DISPLACED[name]
    # The plugin that took the name has been edited, and no longer declares it.
    return DECLARED.setdefault(name, replace(DISPLACED[name], name=name))


@cache
def load_built_in() -> None:
    for module in pkgutil.iter_modules([str(Path(__file__).parents[1])]):
        if module.ispkg:
            importlib.import_module(f"methods.{module.name}")


@cache
def _load_installed() -> None:
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        before = dict(DECLARED)
        try:
            entry.load()
        except Exception as error:
            raise InputError(
                f"the installed plugin {entry.name!r} ({entry.value}) does not load: "
                f"{type(error).__name__}: {error}"
            ) from error
        INSTALLED.update(
            name for name, method in DECLARED.items() if method is not before.get(name)
        )
