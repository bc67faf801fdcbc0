"""What a method is, and the decorator that declares one."""

import inspect
import logging
import re
import sys
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeVar, get_args

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.reductions import Variant
from methods.runtime.options import ANY_NAME, Option, options_of

log = logging.getLogger(__name__)

Kind = Literal["exact", "bounding", "heuristic"]
Function = TypeVar("Function", bound=Callable[..., None])
DEFAULT_HANDLES: tuple[Variant, ...] = ("signed",)


@dataclass(frozen=True)
class Method:
    """A function of an instance and a context, with what the platform must know to run it."""

    name: str
    function: Callable[..., None]
    family: str
    kind: Kind
    handles: frozenset[Variant]
    warm_up: Callable[[], object] | None
    proves: bool
    options: Mapping[str, Option]
    # Raises `InputError` for options that are each valid, but do not go together.
    check_options: Callable[[Mapping[str, Any]], None] | None = None

    def option(self, key: str) -> Option:
        group, _, member = key.partition(".")
        listed = f"{group}.{ANY_NAME}" if member else key
        if listed not in self.options:
            raise unknown_name(f"{self.name} option", key, self.options)
        return self.options[listed]

    @property
    def summary(self) -> str:
        """The first line of the function's docstring."""
        return (inspect.getdoc(self.function) or "").partition("\n")[0]


# Every method declared so far. Ask `methods.runtime.registry`, which loads the built-in ones first.
DECLARED: dict[str, Method] = {}
# Built-in names that release 0.1.0 left free. A user's method that has one keeps it, and ours is
# then in `DISPLACED`, and goes by its name with `OWN_PREFIX`.
YIELDING = ("tangent", "blocks", "auto")
OWN_PREFIX = "ksubgraph."
DISPLACED: dict[str, Method] = {}


def method(
    name: str,
    *,
    family: str = "other",
    kind: Kind = "heuristic",
    handles: Collection[Variant] = DEFAULT_HANDLES,
    warm_up: Callable[[], object] | None = None,
    proves: bool = False,
) -> Callable[[Function], Function]:
    """Register `function(instance, context, *, option=default, ...)` as a method.

    The first line of the function's docstring appears in `list methods`. An exact or bounding
    method always gets 2 <= k, and k < n unless it is at most k: the rest needs no search. A
    heuristic must cope with k = 0 and k = n.

    Parameters
    ----------
    name
        Letters, digits and `_.+-`. It must be new, except that yours may take `tangent`, `blocks`
        or `auto`: the built-in one is then `ksubgraph.NAME`.
    family
        The group that it joins in reports.
    kind
        `exact` proves the optimum given time, `bounding` gives a bound, and `heuristic` a subset.
    handles
        The variants that it takes as they are. The others are reduced to a maximisation over
        exactly k vertices with non-negative edge weights.
    warm_up
        A function without arguments, run once in each process before the clock starts. Import and
        compile there.
    proves
        Whether it writes a proof for `verify` to `context.proof`.
    """
    if not isinstance(name, str) or not re.fullmatch(r"\w[\w.+-]*", name):
        raise InputError(
            f"{name!r} cannot name a method: write @method('name'), with letters, digits and _.+-"
        )
    if kind not in get_args(Kind):
        raise unknown_name("kind of method", kind, get_args(Kind))
    for variant in handles:
        if variant not in get_args(Variant):
            raise unknown_name("variant", variant, get_args(Variant))

    def register(function: Function) -> Function:
        options = options_of(function)
        declare(Method(name, function, family, kind, frozenset(handles), warm_up, proves, options))
        return function

    return register


def declare(new: Method) -> None:
    name, earlier = new.name, DECLARED.get(new.name)
    # Running one definition again, as a notebook does, replaces it.
    if earlier is None or _origin(earlier.function) == _origin(new.function):
        DECLARED[name] = new
    elif name in YIELDING and is_built_in(earlier) != is_built_in(new):
        DECLARED[name], ours = sorted([earlier, new], key=is_built_in)
        DISPLACED[name] = replace(ours, name=OWN_PREFIX + name)
        log.warning(
            "note: %s is your own method. The built-in one is called %s", name, OWN_PREFIX + name
        )
    else:
        raise InputError(f"there is already a method named {name!r}")


def is_built_in(method: Method) -> bool:
    """A user's own package may be called `methods` too, so the module's name is not enough."""
    function = inspect.unwrap(method.function)
    module = sys.modules.get(function.__module__)
    is_its_home = module is not None and vars(module) is getattr(function, "__globals__", None)
    return is_its_home and function.__module__.startswith("methods.")


def _origin(function: Callable[..., None]) -> tuple[str, str]:
    return function.__module__, function.__qualname__
