"""Cases from the user's own files and folders."""

import logging
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from generators.recipes.sources import SharedWeights
from generators.suites.cases import Case, default_name, subset_sizes
from generators.suites.paths import distinct_names, expanded
from generators.suites.problem import PLAIN, Problem
from ksubgraph.core.errors import InputError
from ksubgraph.core.models import prefixed
from ksubgraph.formats.reading import read_file

log = logging.getLogger(__name__)


def log_note(note: str) -> None:
    log.warning("note: %s", note)


@dataclass(frozen=True)
class ReadFile:
    """A file that has been read. No other file of its batch has its `name`."""

    name: str
    path: Path
    shared: SharedWeights
    k: int | None

    def cases(self, ks: Sequence[str | int] | None, problem: Problem, option: str) -> list[Case]:
        """`option` is what the user should write to give k."""
        with prefixed(self.path):
            if not (asked := ks or ([] if self.k is None else [self.k])):
                raise InputError(f"the file does not state k: give it with {option}")
            sizes = subset_sizes(asked, self.shared.weights.n)
            return [
                Case(default_name(self.name, question, with_k=bool(ks)), self.shared, question)
                for question in problem.questions(sizes, self.shared, log_note)
            ]


def cases_from_files(
    paths: Iterable[str | Path], ks: Sequence[str | int] | None = None, problem: Problem = PLAIN
) -> list[Case]:
    """A case for each file and each k, such as 10 or `25%`. Without `ks`, files state their own.

    A path may be a file, a folder or a pattern such as `graphs/**/*.txt`.
    """
    files, option = read_files(paths, Path(), problem), problem.reading.spell("k")
    return [case for file in files for case in file.cases(ks, problem, option)]


def read_files(paths: Iterable[str | Path], base: Path, problem: Problem) -> Iterator[ReadFile]:
    """Read each file once, however often it is named. Paths are relative to `base`."""
    found: dict[Path, Path] = {}
    for given in paths:
        for path in expanded(str(given), base, of_points=problem.reading.wants_points):
            found.setdefault(Path(os.path.realpath(path)), path)
    for path, name in zip(found.values(), distinct_names(list(found.values())), strict=True):
        file = read_file(path, problem.reading)
        for note in file.notes:
            log.warning("note: %r: %s", str(path), note)
        yield ReadFile(name, path, SharedWeights(problem.source(path), file.weights), file.k)
