"""The numbers in recipes, read strictly: 3.9 is not 3, and nothing wraps round."""

import re
from collections.abc import Sequence

from ksubgraph.core.errors import InputError, unknown_name

LARGEST_INTEGER = 2**31 - 1
SMALLEST_INTEGER = -(2**31)


def whole_number(name: str, text: str, least: int, most: int = LARGEST_INTEGER) -> int:
    if not re.fullmatch(r"[-+]?[0-9]{1,100}", text):
        raise InputError(f"{name} must be a whole number, not {text!r}")
    if not least <= int(text) <= most:
        raise InputError(f"{name} is {text}, outside {least}..{most}")
    return int(text)


def real_number(name: str, text: str, most: float) -> float:
    """A number from 0 to `most`."""
    if not re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", text):
        raise InputError(f"{name} must be a number from 0 to {most:g}, not {text!r}")
    if not 0 <= float(text) <= most:
        raise InputError(f"{name} is {text}, outside 0..{most:g}")
    return float(text)


def named_arguments(
    arguments: Sequence[str], required: Sequence[str], optional: Sequence[str] = ()
) -> dict[str, str]:
    """The texts in `name=text ...`, by name."""
    texts: dict[str, str] = {}
    for argument in re.sub(r" ?= ?", "=", " ".join(arguments)).split():
        name, equals, text = argument.partition("=")
        if not equals:
            raise InputError(f"write each parameter as name=value, not as {argument!r}")
        if name not in (*required, *optional):
            raise unknown_name("parameter", name, [*required, *optional])
        if name in texts:
            raise InputError(f"{name} is given twice")
        texts[name] = text
    if missing := [f"{name}=..." for name in required if name not in texts]:
        raise InputError(f"it also needs {' '.join(missing)}")
    return texts
