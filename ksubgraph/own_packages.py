"""Our other packages have everyday names, which a user's own methods.py or reports/ may have too.

While our code runs, those names mean our packages. Afterwards they mean the user's again.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

PACKAGES = ("generators", "harness", "methods", "reports")
ROOT = os.path.dirname(os.path.dirname(__file__))  # noqa: PTH120 (pathlib is slow to import)

Modules = dict[str, ModuleType]


class _Finder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [ROOT]) if name in PACKAGES else None


class _Claim:
    """Calls may nest, or overlap in threads: the first takes the names, the last returns them."""

    def __init__(self) -> None:
        self._lock, self._depth = threading.RLock(), 0
        self._finder = _Finder()
        # For each contested name, the modules of whichever side does not have it at present.
        self._aside: dict[str, Modules] = {}
        self._contested: list[str] = []

    def take(self) -> None:
        with self._lock:
            self._depth += 1
            if self._depth == 1:
                self._contested = [name for name in PACKAGES if name in self._aside or _taken(name)]
                self._swap()
                sys.meta_path.insert(0, self._finder)

    def give_back(self) -> None:
        with self._lock:
            self._depth -= 1
            if self._depth == 0:
                sys.meta_path.remove(self._finder)
                self._swap()

    def _swap(self) -> None:
        for package in self._contested:
            names = [name for name in list(sys.modules) if name.partition(".")[0] == package]
            leaving = {name: sys.modules.pop(name) for name in names}
            sys.modules.update(self._aside.get(package, {}))
            self._aside[package] = leaving


_CLAIM = _Claim()
# For a process that is ours to its end.
claim_names = _CLAIM.take


@contextmanager
def own_packages() -> Iterator[None]:
    """It also serves as a decorator."""
    _CLAIM.take()
    try:
        yield
    finally:
        _CLAIM.give_back()


def is_ours(module: ModuleType) -> bool:
    package = module.__name__.partition(".")[0]
    return package in ("ksubgraph", *PACKAGES) and _lies_in(package, vars(module).get("__file__"))


def _taken(name: str) -> bool:
    """Whether importing this name gives something other than our package."""
    if (module := sys.modules.get(name)) is not None:
        return not is_ours(module)
    found = PathFinder.find_spec(name)
    return found is not None and found.origin is not None and not _lies_in(name, found.origin)


def _lies_in(package: str, file: str | None) -> bool:
    home = os.path.realpath(f"{ROOT}/{package}") + os.sep
    return file is not None and os.path.realpath(file).startswith(home)
