"""A method with its options, as in `mip1:solver=cbc:root=true`."""

import re
from dataclasses import dataclass
from typing import Any

from ksubgraph.core.errors import InputError
from ksubgraph.core.grids import GRID
from methods.runtime.options import REQUIRED
from methods.runtime.protocol import Method
from methods.runtime.registry import find_method


@dataclass(frozen=True)
class Spec:
    """`text` is as typed; `options` holds only those that differ from their defaults."""

    text: str
    method: Method
    options: dict[str, Any]

    @property
    def canonical(self) -> str:
        """The same text for every way of typing the same method and options."""
        settings = (
            f"{name}={str(value).lower() if isinstance(value, bool | None) else value}"
            for name, value in sorted(self.options.items())
        )
        return ":".join([self.method.name, *settings])

    @property
    def root_only(self) -> bool:
        return self.options.get("root") is True


def parse_spec(text: str) -> Spec:
    text = text.strip()
    if GRID.search(text) and "," in text:
        raise InputError(f"{text!r} is a grid, which only `run` takes: give one of its points")
    name, colon, rest = text.partition(":")
    method = find_method(name)
    given: dict[str, Any] = {}
    # A colon before a slash belongs to a value, such as the path C:\solver.exe.
    for setting in re.split(r":(?![\\/])", rest) if colon else []:
        key, equals, value = (part.strip() for part in setting.partition("="))
        key = key.replace("-", "_")
        option = method.option(key)
        if not equals:
            raise InputError(f"in {text!r}, give the option a value: {key}=...")
        if key in given:
            raise InputError(f"in {text!r}, option {key} is given twice")
        try:
            given[key] = option.parse(value)
        except InputError as error:
            raise InputError(f"in {text!r}, {error}") from None
    for option in method.options.values():
        if option.default is REQUIRED and option.name not in given:
            raise InputError(f"{name} needs an option: {name}:{option.name}=...")
    if method.check_options:
        try:
            method.check_options(given)
        except InputError as error:
            raise InputError(f"in {text!r}, {error}") from None
    changed = {key: value for key, value in given.items() if value != method.option(key).default}
    return Spec(text, method, changed)
