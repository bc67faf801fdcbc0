"""What `run` is asked, by flags or by keywords."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from generators import Case
from generators.suites.problem import PLAIN, Problem
from harness.results.reading import Folder
from ksubgraph import InputError


@dataclass(frozen=True, kw_only=True)
class RunRequest:
    """The flags of `run`. An instance is a path, or a case that was made in memory.

    `command` is for the records: how this was asked for, without the program's name.
    """

    suite: str | None = None
    instances: Sequence[str | Case] = ()
    k: Sequence[str] = ()
    problem: Problem = PLAIN
    only: Sequence[str] = ()
    methods: Sequence[str] = ()
    plugins: Sequence[Path] = ()
    solvers: Sequence[Path] = ()
    seeds: int | str | None = None
    references: Folder | None = None
    against: str | None = None
    time_limit: str | None = None
    memory_limit: str | None = None
    jobs: int | None = None
    threads: int = 1
    scheduler: str | None = None
    out: Folder | None = None
    proofs: bool = False
    retry_errors: bool = False
    force: bool = False
    report: bool = True
    command: Sequence[str] = ()


def split(flag: str, lists: Iterable[str]) -> list[str]:
    """The items of a flag that takes lists with commas."""
    items = []
    for text in lists:
        if not (found := [item.strip() for item in text.split(",") if item.strip()]):
            raise InputError(f"{flag} is empty")
        items += found
    return items
