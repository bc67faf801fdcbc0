"""Python's values, as the library's requests take them."""

import os
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from pathlib import Path
from typing import Any

from harness.results.reading import Folder
from ksubgraph.core.errors import InputError
from methods.runtime.protocol import DECLARED

# A SPEC, or a function that `method` has declared.
MethodLike = str | Callable[..., None]


def listed(given: Any) -> list[Any]:
    """One thing stands for a list of it, and None for an empty one."""
    is_several = isinstance(given, Iterable) and not isinstance(given, str | os.PathLike)
    return list(given) if is_several else [] if given is None else [given]


def spec_of(method: MethodLike) -> str:
    if isinstance(method, str):
        return method
    for name, declared in DECLARED.items():
        if method in (declared.function, getattr(declared.function, "__wrapped__", declared)):
            return name
    name = getattr(method, "__name__", repr(method))
    raise InputError(f'{name} is not a method: give a name, or put @ks.method("name") on it')


def whole(number: Any) -> Any:
    """numpy's integers as Python's, which JSON can hold. Anything else is for its own check."""
    return int(number) if isinstance(number, Integral) and not isinstance(number, bool) else number


def seeds_text(seeds: Any) -> Any:
    """A range, or a list of seeds that follow each other, as `A..B`."""
    if isinstance(seeds, str) or not isinstance(seeds, Iterable):
        return whole(seeds)
    given = [whole(seed) for seed in seeds]
    if (
        not given
        or not isinstance(given[0], int)
        or given != [*range(given[0], given[0] + len(given))]
    ):
        raise InputError("seeds is a number of seeds, or seeds in a row such as range(101, 111)")
    return f"{given[0]}..{given[-1]}"


def time_text(limit: float | str | None) -> str:
    return "none" if limit in (None, float("inf")) else str(limit)


def memory_text(limit: int | str | None) -> str | None:
    """A number is of bytes."""
    return f"{limit / 1024:f}K" if isinstance(limit, int | float) else limit


def path(given: Folder) -> str:
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"expected a name or a path, not a {type(given).__name__}")
    return os.path.expanduser(given)  # noqa: PTH111 (a Path would drop the ./ of a file's name)


def paths(given: Folder | Iterable[Folder]) -> list[Path]:
    return [Path(path(one)) for one in listed(given)]


def as_command(name: str, flags: Mapping[str, Any]) -> list[str]:
    """The command line that says the same, for the records. Reports tell campaigns apart by it."""
    words = [name]
    for key, value in flags.items():
        flag = f"--{key.replace('_', '-')}"
        if value is True:
            words.append(flag)
        elif value is not False:
            words += [word for one in listed(value) for word in (flag, str(one))]
    return words
