"""A hash that changes when a method of a script or a notebook is edited, and at no other time.

A pickle will not do: it holds line numbers, a cell's file name, and sets in an order that differs
from process to process. This follows the same things, and takes only their content.
"""

import copyreg
import dis
import hashlib
import inspect
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import Field
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from ksubgraph.own_packages import is_ours
from methods.runtime.portable import is_importable, own_names
from methods.runtime.protocol import Method

_PLAIN = (type(None), bool, int, float, complex, str)
# Python writes these into a class for itself.
_BOOKKEEPING = ("__dict__", "__weakref__", "__module__", "__slotnames__", "__firstlineno__")


def fingerprint(method: Method) -> str:
    declaration = method.family, method.kind, method.handles, method.proves
    return _Hasher().digest((method.function, method.warm_up, declaration)).hex()[:16]


class _Hasher:
    def __init__(self) -> None:
        # Each thing is held, so that no other can get its id.
        self._seen: dict[int, tuple[object, bytes]] = {}

    def digest(self, thing: Any) -> bytes:
        if type(thing) in _PLAIN:
            return repr(hex(thing) if type(thing) is int else thing).encode()
        if id(thing) not in self._seen:
            self._seen[id(thing)] = thing, b"within itself"
            whole = hashlib.sha256(type(thing).__name__.encode())
            for part in self._parts(thing):
                whole.update(part)
                whole.update(b"\0")
            self._seen[id(thing)] = thing, whole.digest()
        return self._seen[id(thing)][1]

    def _parts(self, thing: Any) -> Iterable[bytes]:
        if isinstance(thing, bytes):
            return [thing]
        if isinstance(thing, set | frozenset):
            return sorted(map(self.digest, thing))
        return map(self.digest, _content(thing))


def _content(thing: Any) -> Iterable[Any]:
    if type(thing) in (list, tuple):
        return thing
    if type(thing) is dict:
        return [part for item in thing.items() for part in item]
    if isinstance(thing, ModuleType):
        return (thing.__name__, _own_text(thing)) if is_importable(thing) else [own_names(thing)]
    if isinstance(thing, CodeType):
        signature = thing.co_varnames, thing.co_argcount, thing.co_kwonlyargcount
        return thing.co_code, thing.co_consts, thing.co_names, thing.co_exceptiontable, signature
    named = callable(thing) and hasattr(thing, "__qualname__") and hasattr(thing, "__module__")
    if named and is_importable(thing):
        return thing.__qualname__, sys.modules[thing.__module__]
    if isinstance(thing, FunctionType):
        return _function(thing)
    if isinstance(thing, type):
        members = {name: part for name, part in vars(thing).items() if name not in _BOOKKEEPING}
        return thing.__qualname__, thing.__bases__, members
    return _state(thing)


def _function(function: FunctionType) -> Iterator[Any]:
    yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # it is not yet assigned
            yield cell.cell_contents
    known = function.__globals__
    yield {name: known[name] for name in _global_names(function.__code__) if name in known}


def _global_names(code: CodeType) -> Iterator[str]:
    steps = dis.get_instructions(code)
    yield from (step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def _state(thing: Any) -> Iterable[Any]:
    """A compiled or memoised function is its Python function. Other things are what they pickle."""
    if (inner := inspect.getattr_static(thing, "__wrapped__", None)) is not None:
        return [thing.__wrapped__ if inspect.ismemberdescriptor(inner) else inner]
    if isinstance(thing, property):
        return thing.fget, thing.fset
    if isinstance(thing, Field):
        return ()  # it is in the class's `__init__`
    try:
        reduce = copyreg.dispatch_table.get(type(thing))
        parts = reduce(thing) if reduce else thing.__reduce_ex__(4)
    except Exception:
        return ()
    if isinstance(parts, str):
        return [parts]
    return [list(part) if isinstance(part, Iterator) else part for part in parts]


def _own_text(module: ModuleType) -> bytes | None:
    """The text of a user's own module. A new version of an installed one is no edit."""
    installed = (sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages())
    file = getattr(module, "__file__", None)
    if file and not is_ours(module) and not any(map(Path(file).is_relative_to, installed)):
        with suppress(OSError):
            return Path(file).read_bytes()
    return None
