"""What is left to choose once the required and forbidden vertices are settled, found by counting.

Stored proofs number their vertices within the remainder, so what it keeps must never change.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Flags, Integers
from ksubgraph.core.errors import Infeasible, InputError
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.core.question import Question


class Remainder(NamedTuple):
    """`question` is asked of the vertices `kept`, numbered afresh. It requires and forbids none.

    It has no pair or group that cannot bind, and so none at all if its k is 0, 1 or all there are.
    """

    kept: Integers
    question: Question


class _Group(NamedTuple):
    """The members that may still be chosen, and how many more of them."""

    name: str
    members: Integers
    low: int
    high: int


def remainder(question: Question, labels: Sequence[object]) -> Remainder:
    """Raises `Infeasible`, and names the clash, if counting shows that there is no subset."""
    free = _free(question, labels)
    groups, need = _open_groups(question, free), question.k - len(question.require)
    owed = sum(group.low for group in groups)
    if owed > need:
        with_required = "with the required vertices, " if question.require else ""
        least = owed + len(question.require)
        raise Infeasible(f"{with_required}the groups need {least} vertices, but k is {question.k}")
    if owed == need:  # so there is no room for any vertex that no group needs
        groups = [group._replace(high=group.low) for group in groups]
        free[:] = False
    for group in groups:
        free[group.members] = group.high > 0
    groups = [group for group in groups if group.high]
    apart = [(i, j) for i, j in question.apart if free[i] and free[j]]
    at_most = question.at_most and owed < need
    if not at_most:
        _check_room(question, int(free.sum()), groups, apart)

    kept, number = np.flatnonzero(free), np.cumsum(free) - 1
    need = min(need, len(kept))
    spare = len(kept) if at_most else len(kept) - need  # the most that a subset leaves out
    groups = [group for group in groups if _can_bind(group, need, spare)]
    rest = replace(
        question,
        k=need,
        at_most=at_most,
        require=(),
        forbid=(),
        apart=number[apart].tolist() if apart and need > 1 else (),
        groups=tuple(number[group.members].tolist() for group in groups),
        per_group=tuple((group.low, group.high) for group in groups),
        group_names=tuple(group.name for group in groups),
    )
    return Remainder(kept, rest)


def clashes(question: Question, n: int) -> bool:
    """Whether counting shows that there is no subset."""
    try:
        remainder(question, range(n))
    except Infeasible:
        return True
    return False


def refuse_clash(question: Question, labels: Sequence[object]) -> None:
    """For a question that a user has asked, a clash is bad input."""
    try:
        if question.constrained:
            remainder(question, labels)
    except Infeasible as clash:
        raise InputError(str(clash)) from None


def refuse_clashes(questions: Sequence[Question], labels: Sequence[object]) -> None:
    """The questions differ in k. If only some clash, the message names the others."""
    try:
        for question in questions:
            refuse_clash(question, labels)
    except InputError as clash:
        if allowed := [one.k for one in questions if not clashes(one, len(labels))]:
            span = " to ".join(map(str, dict.fromkeys([min(allowed), max(allowed)])))
            raise InputError(f"{clash}; of the sizes given, counting allows {span}") from None
        raise


def _free(question: Question, labels: Sequence[object]) -> Flags:
    """The vertices that are neither required, forbidden, nor apart from a required one."""
    required = set(question.require)
    if both := required.intersection(question.forbid):
        raise Infeasible(f"{quoted(labels[min(both)])} is both required and forbidden")
    if len(required) > question.k:
        are = f"{counted(len(required), 'vertex is', 'vertices are')} required"
        raise Infeasible(f"{are}, but k is {question.k}")
    free = np.ones(len(labels), bool)
    free[[*required, *question.forbid]] = False
    for i, j in question.apart:
        if i in required and j in required:
            pair = f"{quoted(labels[i])} and {quoted(labels[j])}"
            raise Infeasible(f"{pair} are both required, but must stay apart")
        if i in required or j in required:
            free[[i, j]] = False
    return free


def _open_groups(question: Question, free: Flags) -> list[_Group]:
    required, groups = set(question.require), []
    for name, group, (low, high) in zip(
        question.group_names, question.groups, question.quotas, strict=True
    ):
        members, taken = np.array(group, np.int64), len(required.intersection(group))
        members = members[free[members]]
        if taken > high:
            are = counted(taken, "is", "are")
            raise Infeasible(f"group {quoted(name)} may give at most {high}, but {are} required")
        if (most := taken + len(members)) < low:
            allowed = " that may be chosen" if most < len(group) else ""
            has = counted(most, "member") + allowed
            raise Infeasible(f"group {quoted(name)} must give at least {low}, but has {has}")
        groups.append(_Group(name, members, max(low - taken, 0), min(high - taken, len(members))))
    return groups


def _check_room(
    question: Question, free: int, groups: list[_Group], apart: list[tuple[int, int]]
) -> None:
    matched: set[int] = set()
    for pair in apart:
        if matched.isdisjoint(pair):
            matched.update(pair)
    allowed = free + len(question.require)
    limits = {
        "the constraints leave": allowed,
        "the groups allow": allowed - sum(len(group.members) - group.high for group in groups),
        "the pairs to keep apart allow": allowed - len(matched) // 2,
    }
    for cause, most in limits.items():
        if most < question.k:
            at_most = counted(most, "vertex", "vertices")
            raise Infeasible(f"{cause} at most {at_most}, but k is {question.k}")


def _can_bind(group: _Group, need: int, spare: int) -> bool:
    size = len(group.members)
    return group.low > max(size - spare, 0) or group.high < min(size, need)
