"""What the flags, a suite's keys or Python's keywords say of a problem, besides its file and k."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from msgspec import Struct

from generators.recipes.sources import file_source
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.instance import Instance
from ksubgraph.core.quantities import parse_k
from ksubgraph.core.question import Question
from ksubgraph.formats.options import KEYS, ReadOptions
from ksubgraph.formats.reading import GraphFile, read_file


class Conditions(Struct, frozen=True, kw_only=True):
    """A question but for its k, as users state it. Each field is a flag, a key and a keyword."""

    at_most: bool = False
    minimize: bool = False

    def question(self, k: int) -> Question:
        return Question(k, **{key: getattr(self, key) for key in CONDITIONS})


CONDITIONS = Conditions.__struct_fields__


class Problem(Struct, frozen=True):
    """How to read the input, and what to ask of it."""

    reading: ReadOptions = ReadOptions()
    conditions: Conditions = Conditions()

    @classmethod
    def of(cls, *, in_python: bool = False, **given: Any) -> Problem:
        """From the keywords of both parts. `in_python` makes messages advise keywords."""
        if unknown := [key for key in given if key not in (*CONDITIONS, *KEYS)]:
            raise unknown_name("option", unknown[0], [*CONDITIONS, *KEYS])
        conditions = Conditions(**{key: given.pop(key) for key in CONDITIONS if key in given})
        return cls(ReadOptions.of(in_python=in_python, **given), conditions)

    def instance(self, path: str | Path, k: str | int | None) -> tuple[Instance, GraphFile]:
        """The instance in a file, or on standard input for `-`, and what was learnt of the file."""
        file = read_file(path, self.reading)
        size = file.k if k is None else parse_k(k, file.weights.n)
        if size is None:
            option = self.reading.spell("k")
            raise InputError(f"{path} does not say how many vertices to choose: give {option}")
        return Instance.of(file.weights, self.conditions.question(size)), file

    def source(self, path: str | Path) -> str:
        """What a record says of the file, so that `rebuild` reads it in the same way."""
        return file_source(path, self.reading)


PLAIN = Problem()
