"""What the flags, a suite's keys or Python's keywords say of a problem, besides its file and k."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from msgspec import Struct

from generators.recipes.sources import SharedWeights, file_source
from generators.suites.cases import subset_sizes
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.instance import Instance
from ksubgraph.core.quantities import is_several
from ksubgraph.core.question import CONSTRAINTS, Question, checked_top
from ksubgraph.core.remainder import refuse_clashes
from ksubgraph.formats.constraints.side_files import Surroundings, column_named
from ksubgraph.formats.constraints.stated import constrained
from ksubgraph.formats.options import KEYS, ReadOptions
from ksubgraph.formats.reading import GraphFile, read_file


class Conditions(Struct, frozen=True, kw_only=True):
    """A question but for its k, as users state it. Each field is a flag, a key and a keyword."""

    at_most: bool = False
    minimize: bool = False
    # By label, in any of the forms that `ksubgraph.formats.constraints` reads.
    require: Any = None
    forbid: Any = None
    apart: Any = None
    groups: Any = None
    per_group: Any = None
    top: int | None = None

    @property
    def constraints(self) -> dict[str, Any]:
        return {key: given for key in CONSTRAINTS if (given := getattr(self, key)) is not None}


CONDITIONS = Conditions.__struct_fields__


class Problem(Struct, frozen=True):
    """How to read the input, and what to ask of it. The constraints' files are in `folder`."""

    reading: ReadOptions = ReadOptions()
    conditions: Conditions = Conditions()
    folder: Path = Path()

    @classmethod
    def of(cls, *, in_python: bool = False, folder: Path = Path(), **given: Any) -> Problem:
        """From the keywords of both parts. `in_python` makes messages advise keywords."""
        if unknown := [key for key in given if key not in (*CONDITIONS, *KEYS)]:
            raise unknown_name("option", unknown[0], [*CONDITIONS, *KEYS])
        conditions = Conditions(**{key: given.pop(key) for key in CONDITIONS if key in given})
        checked_top(conditions.top)
        reading = ReadOptions.of(in_python=in_python, **given)
        if reading.wants_points:  # so that a column of groups is not taken for a coordinate
            reading = replace(reading, group_column=column_named(conditions.groups, folder))
        return cls(reading, conditions, folder)

    def questions(
        self,
        sizes: Iterable[int],
        shared: SharedWeights,
        note: Callable[[str], object],
        basis: Question | None = None,
    ) -> list[Question]:
        """One for each size, with the constraints of `basis` unless others are stated.

        Only constraints need the weights built. A clash that counting shows is refused.
        """
        asked = self.conditions
        variant: dict[str, Any] = {
            key: getattr(asked, key) for key in ("at_most", "minimize", "top")
        }
        question = replace(basis or Question(0), **variant)
        if asked.constraints:
            around = Surroundings(note, self.reading, self.folder)
            question = constrained(question, asked.constraints, shared.weights, around)
        questions = [replace(question, k=k) for k in sizes]
        refuse_clashes(questions, shared.weights.labels if question.constrained else ())
        return questions

    def instance(self, path: str | Path, k: str | int | None) -> tuple[Instance, GraphFile]:
        """The instance in a file, or on standard input for `-`, and what was learnt of the file."""
        if is_several(k):
            raise InputError(f"this takes one size, not {k}")
        [instance], file = self.instances(path, k)
        return instance, file

    def instances(self, path: str | Path, k: Any) -> tuple[list[Instance], GraphFile]:
        """One for each size that `k` gives. The file is read once."""
        file = read_file(path, self.reading)
        if (k := file.k if k is None else k) is None:
            option = self.reading.spell("k")
            raise InputError(f"{path} does not say how many vertices to choose: give {option}")
        sizes = subset_sizes([k], file.weights.n)
        questions = self.questions(sizes, SharedWeights("", file.weights), file.notes.append)
        return [Instance.of(file.weights, question) for question in questions], file

    def source(self, path: str | Path) -> str:
        """What a record says of the file, so that `rebuild` reads it in the same way."""
        return file_source(path, self.reading)


PLAIN = Problem()
