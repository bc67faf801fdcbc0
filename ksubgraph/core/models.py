"""Users' tables of keys as typed models, read so that every mistake names its key.

msgspec decides what fits a type. Its messages speak of Python's types and omit a dict's keys, so
each value is converted alone, and a refusal is worded here.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from ksubgraph.core.errors import InputError, unknown_name

Model = TypeVar("Model", bound=msgspec.Struct)

_WORDS = {
    inspect.StrType: "text in quotes",
    inspect.IntType: "a whole number",
    inspect.FloatType: "a number",
    inspect.BoolType: "true or false",
    inspect.DictType: "a table",
}


@contextmanager
def prefixed(place: object, joint: str = ": ") -> Iterator[None]:
    """Put `place`, such as a file or a key, before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}{joint}{error}") from None


def read_model(model: type[Model], table: Mapping[str, Any]) -> Model:
    """Every field of the model has a default. A refusal starts with the key."""
    kinds = {field.name: field.type for field in msgspec.structs.fields(model)}
    values = {}
    for key, value in table.items():
        with prefixed(key):
            if key not in kinds:
                raise unknown_name("key", key, kinds)
            values[key] = read_value(value, kinds[key])
    return model(**values)


def read_value(value: Any, kind: Any) -> Any:
    """The value as this type. Where that is a tuple, one item is short for a list of it."""
    expected = inspect.type_info(kind)
    items = [value]
    if isinstance(expected, inspect.VarTupleType):
        value = items = list(value) if isinstance(value, list | tuple) else items
        if expected.min_length and not items:
            raise InputError("the list is empty")
        expected = expected.item_type
    try:
        return msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        place = re.search(r"\$\[(\d+)\]", str(error))
        culprit = items[int(place[1]) if place and value is items else 0]
        if isinstance(expected, inspect.LiteralType) and _are_text(culprit, *expected.values):
            raise unknown_name("value", culprit, map(str, expected.values)) from None
        raise InputError(f"expected {_in_words(expected)}, not {_shown(culprit)}") from None


def _are_text(*values: object) -> bool:
    return all(isinstance(value, str) for value in values)


def _in_words(kind: inspect.Type) -> str:
    if isinstance(kind, inspect.LiteralType):
        return " or ".join(map(repr, kind.values))
    if isinstance(kind, inspect.CollectionType):
        return f"a list, each item {_in_words(kind.item_type)}"
    if isinstance(kind, inspect.UnionType):
        kinds = {type(one): one for one in kind.types}
        kinds.pop(inspect.NoneType, None)
        if inspect.FloatType in kinds:
            kinds.pop(inspect.IntType, None)
        return " or ".join(map(_in_words, kinds.values()))
    return _WORDS[type(kind)]


def _shown(value: Any) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "a table"
    return repr(value) if isinstance(value, str) else str(value).lower()
