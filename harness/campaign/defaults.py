"""The methods of a campaign that names none."""

from collections.abc import Sequence
from pathlib import Path

from generators import Case
from harness.results.reading import RUNS_FILE, read_records
from harness.results.records import Record
from methods.runtime.registry import DEFAULT_METHOD, as_built_in
from methods.runtime.spec import parse_spec

# These run beside the method that `solve` runs, as a yardstick.
YARDSTICKS = ("tabu", "greedy")


def default_methods(
    cases: Sequence[Case], folder: Path, suite: str | None, *, proofs: bool
) -> list[str]:
    """A folder keeps the defaults that it began with, whatever a later version would choose."""
    chosen = _earlier_choice(cases, folder, suite)
    if not chosen or (proofs and not any(parse_spec(text).method.proves for text in chosen)):
        chosen.append(DEFAULT_METHOD)
    return [*map(as_built_in, dict.fromkeys(chosen)), *YARDSTICKS]


def _earlier_choice(cases: Sequence[Case], folder: Path, suite: str | None) -> list[str]:
    """What was chosen for other instances in the folder says nothing about these."""
    if not (folder / RUNS_FILE).is_file():
        return []
    problems = {(case.instance().hash, case.question) for case in cases}
    return list(
        dict.fromkeys(
            record.spec
            for record in read_records(folder)
            if _was_chosen(record)
            and record.suite == suite
            and (record.graph, record.question) in problems
        )
    )


def _was_chosen(record: Record) -> bool:
    flags = [word.partition("=")[0] for word in record.command or ()]
    by_default = flags[:1] == ["run"] and not {"--methods", "--against"} & set(flags)
    return by_default and record.definition is None and record.spec not in YARDSTICKS
