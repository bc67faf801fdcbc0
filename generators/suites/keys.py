"""The tables of a suite file, read so that every mistake names its key."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from generators.basics.messages import prefixed
from ksubgraph.core.errors import InputError, unknown_name

_KINDS = {
    str: "text in quotes",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    dict: "a table",
}


@dataclass(frozen=True)
class KeyReader:
    """`place` is the table's own key, such as `instances[2]`, and empty at the top."""

    entries: dict[str, Any]
    place: str = ""

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def at(self, key: str) -> AbstractContextManager[None]:
        """Within this, an InputError names the key."""
        return prefixed(self._path(key))

    def allow(self, keys: Iterable[str]) -> None:
        known = list(keys)
        for key in self.entries:
            if key not in known:
                with self.at(key):
                    raise unknown_name("key", key, known)

    def one(self, key: str, *kinds: type, default: Any = None) -> Any:
        if key not in self:
            return default
        with self.at(key):
            return _checked(self.entries[key], kinds)

    def several(self, key: str, *kinds: type) -> list[Any]:
        """A list, of which a single value is the short form. It is empty if the key is absent."""
        value = self.entries.get(key, [])
        with self.at(key):
            if key in self and value == []:
                raise InputError("the list is empty")
            return [_checked(one, kinds) for one in (value if isinstance(value, list) else [value])]

    def table(self, key: str) -> KeyReader:
        return KeyReader(self.one(key, dict, default={}), self._path(key))

    def _path(self, key: str) -> str:
        return f"{self.place}.{key}" if self.place else key


def _checked(value: Any, kinds: tuple[type, ...]) -> Any:
    if type(value) in kinds:
        return value
    wanted = " or ".join(_KINDS[kind] for kind in kinds if not (kind is int and float in kinds))
    shown = repr(value) if isinstance(value, str) else str(value).lower()
    if isinstance(value, list | dict):
        shown = "a list" if isinstance(value, list) else "a table"
    raise InputError(f"expected {wanted}, not {shown}")
