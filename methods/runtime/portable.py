"""Send a method that a script or a notebook declared to another process.

What that process can import is sent by name. The rest is sent whole, with the values that it uses,
so the script is never run again and needs no main guard.
"""

import functools
import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

import cloudpickle

from ksubgraph.core.errors import InputError
from methods.runtime.protocol import DECLARED, Method, declare, is_built_in
from methods.runtime.registry import load_built_in

_MEMOISED = type(functools.cache(print))


def pack(method: Method) -> bytes:
    parcel = io.BytesIO()
    try:
        with _sent_whole(method.function.__module__):
            _Pickler(parcel).dump(method)
    except Exception as error:
        raise InputError(
            f"the method {method.name} uses something that cannot be sent to its worker ({error}). "
            "Make that inside the method, or declare the method in a plugin file"
        ) from None
    return parcel.getvalue()


def unpack(parcel: bytes) -> None:
    """Declare the method in this process, unless importing its module has done so."""
    load_built_in()
    method = pickle.loads(parcel)
    if method.name not in DECLARED or is_built_in(DECLARED[method.name]):
        declare(method)


def is_importable(thing: Any) -> bool:
    """Whether another process with our import path finds this module, class or function by name."""
    if isinstance(thing, ModuleType):
        return sys.modules.get(thing.__name__) is thing and _is_findable(thing.__name__)
    found: Any = sys.modules.get(thing.__module__)
    for name in thing.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is thing and _is_findable(thing.__module__)


def _is_findable(module: str) -> bool:
    package = module.partition(".")[0]
    finders = (finder for finder in sys.meta_path if hasattr(finder, "find_spec"))
    return package != "__main__" and any(finder.find_spec(package, None) for finder in finders)


@contextmanager
def _sent_whole(name: str) -> Iterator[None]:
    """cloudpickle would send by name all of a module that was loaded from a path."""
    module = sys.modules.get(name)
    if module is None or _is_findable(name):
        yield
        return
    cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        cloudpickle.unregister_pickle_by_value(module)


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, _MEMOISED) and not is_importable(thing):
            return _memoised, (thing.__wrapped__, thing.cache_parameters())
        # A user's module that has the name of one of ours.
        if isinstance(thing, ModuleType) and sys.modules.get(thing.__name__, thing) is not thing:
            return ModuleType, (thing.__name__,), own_names(thing)
        return super().reducer_override(thing)


def own_names(holder: object) -> dict[str, Any]:
    """What a module holds, apart from what Python put there."""
    return {name: value for name, value in vars(holder).items() if not name.startswith("__")}


def _memoised(function: Any, parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)
