"""A method's options: its keyword parameters, and their values read from text."""

import inspect
import math
import typing
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from ksubgraph.core.errors import InputError, unknown_name

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
REQUIRED = inspect.Parameter.empty
# An option called `param.NAME` stands for `param.` and any name at all.
ANY_NAME = "NAME"


@dataclass(frozen=True)
class Option:
    """One keyword parameter. `least` comes from an annotation such as `Annotated[int, 1]`.

    `read` comes from `Annotated[str, function]`: it returns the value, or raises `InputError`.
    """

    name: str
    type: Any
    default: Any
    choices: tuple[Any, ...] = ()
    least: float = -math.inf
    optional: bool = False
    read: Callable[[str], Any] | None = None

    def parse(self, text: str) -> Any:
        named = {str(choice): choice for choice in self.choices}
        if text in named:
            return named[text]
        if self.optional and text.lower() == "none":
            return None
        if self.read:
            return self.read(text)
        if named:
            raise unknown_name(f"value of {self.name}", text, named)
        if self.type is bool:
            if text.lower() not in _TRUTH:
                raise InputError(f"option {self.name} is true or false, not {text!r}")
            return _TRUTH[text.lower()]
        return self._number(text) if self.type in (int, float) else text

    def _number(self, text: str) -> float:
        try:
            number = self.type(text)
        except ValueError:
            number = math.nan
        if not (number >= self.least and abs(number) < 2**63):
            wanted = "a whole number" if self.type is int else "a number"
            if self.least > -math.inf:
                wanted += f" of at least {self.least}"
            raise InputError(f"option {self.name} is {wanted}, not {text!r}")
        return number


def options_of(function: Callable[..., None]) -> dict[str, Option]:
    """The parameters that follow the instance and the context."""
    parameters = list(inspect.signature(function).parameters.values())
    if len(parameters) < 2:
        raise InputError(f"{function.__name__} must take an instance and a context")
    return {
        parameter.name: _option(parameter, getattr(inspect.unwrap(function), "__globals__", {}))
        for parameter in parameters[2:]
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    }


def _option(parameter: inspect.Parameter, namespace: dict[str, Any]) -> Option:
    hint = parameter.annotation
    if isinstance(hint, str):  # written under `from __future__ import annotations`
        hint = eval(hint, namespace)
    if hint is parameter.empty:
        hint = type(parameter.default)
    # `Annotated` may stand outside `| None`, or inside it.
    hint, notes = _without_notes(hint)
    optional = type(None) in typing.get_args(hint)
    if optional:
        hint = next(part for part in typing.get_args(hint) if part is not type(None))
        hint, inner_notes = _without_notes(hint)
        notes += inner_notes
    least = next((note for note in notes if isinstance(note, int | float)), -math.inf)
    read = next((note for note in notes if inspect.isfunction(note)), None)
    choices = typing.get_args(hint) if typing.get_origin(hint) is Literal else ()
    return Option(parameter.name, hint, parameter.default, choices, least, optional, read)


def _without_notes(hint: Any) -> tuple[Any, list[Any]]:
    """The type inside an `Annotated`, and the notes that follow it."""
    if typing.get_origin(hint) is not typing.Annotated:
        return hint, []
    inner, *notes = typing.get_args(hint)
    return inner, notes
