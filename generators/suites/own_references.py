"""Give each row of a user's file of best known values to the instance that it means."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from generators.references import ProblemKey, Reference, reference_for
from generators.suites.cases import Case
from generators.suites.reference_rows import Row, read_rows
from ksubgraph.core.errors import InputError
from ksubgraph.core.models import prefixed
from ksubgraph.core.phrases import quoted
from ksubgraph.core.question import Question
from ksubgraph.core.tolerance import Tolerance


class OwnReferences(NamedTuple):
    """`unused` names the rows that are of none of the instances. `outdone` counts the values
    that are worse than those which ksubgraph ships."""

    path: Path
    values: dict[ProblemKey, Reference]
    unused: list[str]
    outdone: int


def own_references(path: Path, cases: Sequence[Case], some_only: bool) -> OwnReferences:
    """Where the cases are `some_only` of those that were named, other rows are no surprise."""
    found = OwnReferences(path, {}, [], 0)
    named: dict[str, list[Case]] = defaultdict(list)
    for one in cases:
        for name in _names(one):
            named[name].append(one)
    outdone = set()
    with prefixed(path):
        for row in read_rows(path):
            with prefixed(f"line {row.line}"):
                if (case := _meant(row, named[row.graph] or named[row.instance])) is None:
                    found.unused.append(row.instance or row.graph)
                    continue
                key = case.instance().hash, case.question
                if found.values.setdefault(key, row.reference).value != row.reference.value:
                    raise InputError(f"an earlier row has another value for {case.name}")
                if _is_outdone(row.reference, case):
                    outdone.add(key)
        if not (found.values or some_only):
            raise InputError(
                "no row has a value for one of the instances, which have names such as "
                + quoted(cases[0].name)
            )
    return found._replace(outdone=len(outdone), unused=[] if some_only else found.unused)


def _names(case: Case) -> set[str]:
    """Its own, its graph's hash, and its file's name with and without the extension."""
    file = Path(case.source.partition(" --")[0])
    is_file = case.source.startswith(("/", "./"))
    return {case.name, case.instance().hash, *([file.name, file.stem] if is_file else [])}


def _meant(row: Row, cases: list[Case]) -> Case | None:
    fitting = [case for case in cases if _fits(row, case)]
    exact = [case for case in fitting if case.name == row.instance] or fitting
    if len({(case.instance().hash, case.question) for case in exact}) > 1:
        raise InputError(
            f"{quoted(row.instance or row.graph)} may be {exact[0].name} or {exact[-1].name}: "
            "give that name, or add a column k"
        )
    return exact[0] if exact else None


def _fits(row: Row, case: Case) -> bool:
    """Only an instance's own name can mean a variant that the row does not state."""
    if any(getattr(case.question, name) != value for name, value in row.stated.items()):
        return False
    # A column `graph` may also hold names, or a label of the user's own.
    is_hash = len(row.graph) == len(case.instance().hash)
    if is_hash and row.graph not in _names(case):
        return False
    plain = Question(
        case.k, at_most=bool(row.stated.get("at_most")), minimize=bool(row.stated.get("minimize"))
    )
    return case.name in (row.instance, row.graph) or replace(case.question, top=None) == plain


def _is_outdone(own: Reference, case: Case) -> bool:
    instance = case.instance()
    if (shipped := reference_for(instance.hash, case.question, case.source)) is None:
        return False
    value, beats = own.nearest_to(shipped.value).value, Tolerance.of(instance).beats
    if shipped.proven and beats(value, shipped.value):
        raise InputError(
            f"{own.value} cannot be reached on {case.name}, whose optimum is {shipped.value} "
            f"({shipped.credit})"
        )
    if own.proven and beats(shipped.value, value):
        raise InputError(
            f"{own.value} is not optimal on {case.name}, where {shipped.value} is known "
            f"({shipped.credit})"
        )
    return beats(shipped.value, value)
