"""Methods from outside the project: of plugins, of declared solvers, or of the calling script."""

import hashlib
import inspect
import json
import logging
import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from generators.suites.solver_files import read_solvers
from ksubgraph import InputError
from ksubgraph.core.models import prefixed
from methods.external import adapted_program, declare_solver
from methods.runtime.fingerprint import fingerprint
from methods.runtime.options import REQUIRED
from methods.runtime.plugins import load_plugin
from methods.runtime.portable import is_importable, pack, unpack
from methods.runtime.protocol import Method, is_built_in
from methods.runtime.registry import INSTALLED, find_method
from methods.runtime.spec import Spec

# Any other file that a solver's command names may be one that it writes.
SCRIPTS = (".jar", ".jl", ".js", ".m", ".pl", ".py", ".r", ".rb", ".sh")


class Plugin(NamedTuple):
    path: Path
    source: bytes


class Solver(NamedTuple):
    """It runs in `folder`, that of the file which declares it."""

    table: dict[str, Any]
    folder: Path


@dataclass(frozen=True)
class Extensions:
    """They travel with each task, as they were when the campaign began."""

    plugins: tuple[Plugin, ...] = ()
    solvers: Mapping[str, Solver] = field(default_factory=dict)
    # For each method declared here, a hash that changes when its definition does.
    definitions: Mapping[str, str] = field(default_factory=dict)
    parcels: tuple[bytes, ...] = ()

    def load(self, scratch: Path) -> None:
        """Declare the methods in a worker. A file that is absent or has been edited is copied."""
        # The harness has already said which names are taken over.
        logging.getLogger(Method.__module__).disabled = True
        for place, (path, source) in enumerate(self.plugins):
            if _content(path) != source:
                path = scratch / f"plugin{place}" / path.name
                path.parent.mkdir()
                path.write_bytes(source)
            load_plugin(path)
        for name, solver in self.solvers.items():
            declare_solver(name, *solver)
        for parcel in self.parcels:
            unpack(parcel)

    def unaided(self) -> list[str]:
        """The names of the methods declared here that need no option."""
        return [
            name
            for name in self.definitions
            if all(option.default is not REQUIRED for option in find_method(name).options.values())
        ]

    def including(self, methods: Iterable[Method]) -> "Extensions":
        """With what a worker needs for those of these that were declared in some other way."""
        definitions, parcels = dict(self.definitions), list(self.parcels)
        for method in methods:
            if method.name not in definitions and not is_built_in(method):
                parcels += [] if method.name in INSTALLED else [pack(method)]
                definitions[method.name] = _definition(method)
        return replace(self, definitions=definitions, parcels=tuple(parcels))


def _definition(method: Method) -> str:
    """A module's method is defined by its file, as a plugin's is."""
    if method.name not in INSTALLED and not is_importable(method.function):
        return fingerprint(method)
    module = inspect.getmodule(inspect.unwrap(method.function))
    return _digest([_content(Path(getattr(module, "__file__", None) or ""))])


def load_extensions(
    plugins: Iterable[Path],
    solvers: Mapping[str, dict[str, Any]] | None = None,
    folder: Path = Path(),
    *,
    solver_files: Iterable[Path] = (),
) -> Extensions:
    """Declare the methods in this process, so that a fault in one shows before anything runs.

    `solvers` and `folder` are a suite's.
    """
    loaded: dict[Path, bytes] = {}
    definitions: dict[str, str] = {}
    for path in plugins:
        source = _content(path)
        with redirect_stdout(sys.stderr):  # standard output is for results, such as JSON
            names = load_plugin(path)
        if source != _content(path):
            raise InputError(f"the plugin {path} changed while it was being loaded")
        loaded[path.resolve()] = source
        definitions |= dict.fromkeys(names, _digest([source]))
    declared = _declare(
        {name: Solver(t, folder) for name, t in (solvers or {}).items()}, solver_files
    )
    for name, (table, home) in declared.items():
        text = json.dumps(table, sort_keys=True, default=str).encode()
        definitions[name] = _digest([text, *_programs(table, home)])
    return Extensions(tuple(Plugin(*item) for item in loaded.items()), declared, definitions)


def program_hash(spec: Spec) -> str | None:
    """The hash of the executable that a built-in adapter would run here, if there is one."""
    found = adapted_program(spec)
    return _digest([_content(Path(found))]) if found else None


def _declare(of_suite: dict[str, Solver], files: Iterable[Path]) -> dict[str, Solver]:
    solvers = dict(of_suite)
    for name, solver in of_suite.items():
        declare_solver(name, *solver)
    for path in files:
        for name, table in read_solvers(path).items():
            solver = Solver(table, path.resolve().parent)
            with prefixed(path):
                if solvers.setdefault(name, solver) != solver:
                    raise InputError(f"solvers.{name}: another file declares this name too")
                declare_solver(name, *solver)
    return solvers


def _programs(table: dict[str, Any], folder: Path) -> Iterator[bytes]:
    """The hashes of the executable and the scripts that a solver's command names."""
    for place, argument in enumerate(table.get("command", ())):
        text = str(argument).replace("{folder}", str(folder))
        found = shutil.which(text) if place == 0 and "/" not in text else None
        path = Path(found) if found else folder / text
        with suppress(OSError, ValueError):
            if path.is_file() and (os.access(path, os.X_OK) or path.suffix.lower() in SCRIPTS):
                with path.open("rb") as file:
                    yield hashlib.file_digest(file, "sha256").digest()


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]
