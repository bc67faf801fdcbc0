"""What is asked of some weights: how many vertices, under which constraints, and in which sense."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from numbers import Integral
from typing import Any

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import counted, quoted

# The least and the most vertices that a subset may take from a group.
Quota = tuple[int, int]

FIELDS = ("k", "at_most", "minimize")
CONSTRAINTS = ("require", "forbid", "apart", "groups", "per_group")
# A record holds every listed subset, on one line.
MOST_LISTED = 10_000


@dataclass(frozen=True)
class Question:
    """Choose `k` vertices, or `at_most` that many, of the largest value, or `minimize` it.

    The constraints speak of vertex numbers, and are kept sorted, so that equal questions compare
    equal. No vertex is in two `groups`. `per_group` is one quota for all of them, or one for each:
    read it through `quotas`. The constraints may clash; `restriction.py` is what counts them up.
    With `top`, that many of the best subsets are wanted, and not only one.

    Records, proofs, references and the key of a run all take their fields from here.
    """

    k: int
    _: KW_ONLY
    at_most: bool = False
    minimize: bool = False
    require: tuple[int, ...] = ()
    forbid: tuple[int, ...] = ()
    apart: tuple[tuple[int, int], ...] = ()
    groups: tuple[tuple[int, ...], ...] = ()
    per_group: Quota | tuple[Quota, ...] = ()
    group_names: tuple[str, ...] = field(default=(), compare=False)
    top: int | None = None

    def __post_init__(self) -> None:
        if not _is_whole(self.k):
            raise InputError(f"k must be a whole number, not {self.k!r}")
        vars(self).update(k=int(self.k), at_most=bool(self.at_most), minimize=bool(self.minimize))
        vars(self).update(
            top=checked_top(self.top),
            require=_ascending(self.require),
            forbid=_ascending(self.forbid),
            apart=tuple(sorted({_pair(pair) for pair in self.apart})),
            **_sorted_groups(self.groups, self.per_group, self.group_names),
        )

    def __repr__(self) -> str:
        stated = [f"{name}={getattr(self, name)!r}" for name in FIELDS]
        stated += [f"{name}=<{len(v)}>" for name in CONSTRAINTS[:-1] if (v := getattr(self, name))]
        stated += [f"top={self.top}"] if self.top else []
        return f"Question({', '.join(stated)})"

    @classmethod
    def from_fields(cls, record: Mapping[str, Any]) -> Question:
        """The question of a record, or of anything else that has its fields."""
        stated = record.get("constraints")
        names = (*CONSTRAINTS, "group_names") if isinstance(stated, Mapping) else ()
        constraints = {name: record["constraints"].get(name, ()) for name in names}
        return cls(**{name: record[name] for name in FIELDS}, **constraints, top=record.get("top"))

    def fields(self) -> dict[str, Any]:
        """What a record says of it. Only a constrained question has `constraints`."""
        fields = {name: getattr(self, name) for name in FIELDS}
        if self.constrained:
            names = (*CONSTRAINTS, "group_names")
            fields["constraints"] = {name: v for name in names if (v := getattr(self, name))}
        return fields | ({"top": self.top} if self.top else {})

    @property
    def constrained(self) -> bool:
        return bool(self.require or self.forbid or self.apart or self.groups)

    @property
    def key(self) -> tuple[Any, ...]:
        """Equal for equal questions. The names of stored logs and proofs are made from it."""
        plain = tuple(getattr(self, name) for name in FIELDS)
        key = (*plain, self.constraints_hash) if self.constrained else plain
        return (*key, f"top {self.top}") if self.top else key

    @property
    def constraints_hash(self) -> str | None:
        """Identifies the constraints, if there are any. It is stored, so it must never change."""
        if not self.constrained:
            return None
        stated = tuple(getattr(self, name) for name in CONSTRAINTS)
        return hashlib.sha256(repr(stated).encode()).hexdigest()[:16]

    @property
    def quotas(self) -> tuple[Quota, ...]:
        """The quota of each group."""
        return _each(self.per_group, len(self.groups))

    @property
    def last_vertex(self) -> int:
        """The largest vertex number that a constraint names, or -1."""
        lists = (self.require, self.forbid, *self.apart, *self.groups)
        return max((vertices[-1] for vertices in lists if vertices), default=-1)

    @property
    def sense(self) -> int:
        """1 when maximising and -1 when minimising: a larger `sense * value` is better."""
        return -1 if self.minimize else 1

    @property
    def sizes(self) -> range:
        """How many vertices a feasible subset may have, constraints aside."""
        return range(0 if self.at_most else self.k, self.k + 1)

    @property
    def size_in_words(self) -> str:
        return f"at most {self.k}" if self.at_most else str(self.k)

    @property
    def constraints_in_words(self) -> str:
        """As in `2 required, 3 groups of 1..4`. It is empty for a plain question."""
        quotas = {f"{low}..{high}" if low < high else str(low) for low, high in self.quotas}
        each = f" of {quotas.pop()}" if len(quotas) == 1 else ""
        parts = {
            f"{len(self.require):,} required": self.require,
            f"{len(self.forbid):,} forbidden": self.forbid,
            f"{counted(len(self.apart), 'pair')} apart": self.apart,
            counted(len(self.groups), "group") + each: self.groups,
        }
        return ", ".join(words for words, stated in parts.items() if stated)

    def infeasibility(
        self, vertices: Sequence[object], n: int, labels: Sequence[object] | None = None
    ) -> str | None:
        """Why these are not a feasible subset of the vertices 0..n-1, or None if they are one.

        With `labels`, the reason names a vertex by its label.
        """
        seen: set[int] = set()
        for vertex in vertices:
            # `int` comes first because asking for `Integral` is slow.
            if isinstance(vertex, bool) or not isinstance(vertex, (int, Integral)):
                return f"the subset holds {vertex!r}, which is not a vertex number"
            if not 0 <= int(vertex) < n:
                return f"the subset holds vertex {vertex}, outside 0..{n - 1}"
            if vertex in seen:
                return f"the subset repeats vertex {labels[int(vertex)] if labels else vertex}"
            seen.add(int(vertex))
        if len(seen) not in self.sizes:
            return f"the subset has {len(seen)} vertices, not {self.size_in_words}"
        return self._broken(seen, labels or range(n)) if self.constrained else None

    def _broken(self, chosen: set[int], labels: Sequence[object]) -> str | None:
        for vertex in self.require:
            if vertex not in chosen:
                return f"the subset lacks {quoted(labels[vertex])}, which is required"
        for vertex in self.forbid:
            if vertex in chosen:
                return f"the subset holds {quoted(labels[vertex])}, which is forbidden"
        for i, j in self.apart:
            if i in chosen and j in chosen:
                pair = f"{quoted(labels[i])} and {quoted(labels[j])}"
                return f"the subset holds both {pair}, which must stay apart"
        for name, group, (low, high) in zip(
            self.group_names, self.groups, self.quotas, strict=True
        ):
            if not low <= (count := len(chosen.intersection(group))) <= high:
                return f"the subset has {count} of group {quoted(name)}, not {low}..{high}"
        return None


def checked_top(top: Any) -> int | None:
    if top is not None and not (_is_whole(top) and 1 <= top <= MOST_LISTED):
        raise InputError(f"top is a whole number of subsets in 1..{MOST_LISTED:,}, not {top!r}")
    return None if top is None else int(top)


def _is_whole(number: object) -> bool:
    return isinstance(number, (int, Integral)) and not isinstance(number, bool)


def _ascending(vertices: Iterable[int]) -> tuple[int, ...]:
    distinct = set(vertices)
    for vertex in distinct:
        if not _is_whole(vertex) or vertex < 0:
            raise InputError(f"a constraint names {vertex!r}, which is not a vertex number")
    return tuple(sorted(map(int, distinct)))


def _pair(pair: Iterable[int]) -> tuple[int, ...]:
    if len(ends := _ascending(pair)) != 2:
        raise InputError(f"{pair!r} is not a pair of two vertices to keep apart")
    return ends


def _each(per_group: Any, count: int) -> tuple[Quota, ...]:
    shared = len(per_group) and _is_whole(per_group[0])
    return (tuple(per_group),) * count if shared else tuple(map(tuple, per_group))


def _sorted_groups(groups: Any, per_group: Any, names: Sequence[str]) -> dict[str, Any]:
    members, quotas = [_ascending(group) for group in groups], _each(per_group, len(groups))
    names = names or [str(place + 1) for place in range(len(members))]
    if not members:
        return {"groups": (), "per_group": (), "group_names": ()}
    if not len(members) == len(quotas) == len(names):
        raise InputError("every group needs a quota and a name")
    if len(set().union(*members)) < sum(map(len, members)):
        raise InputError("a vertex is in two groups")
    for quota in set(quotas):
        if len(quota) != 2 or not all(map(_is_whole, quota)) or not 0 <= quota[0] <= quota[1]:
            raise InputError(f"a quota is two whole numbers with 0 <= low <= high, not {quota!r}")
    whole = [(int(low), int(high)) for low, high in quotas]
    groups, quotas, names = zip(*sorted(zip(members, whole, names, strict=True)), strict=True)
    per_group = quotas[0] if len(set(quotas)) == 1 else quotas
    return {"groups": groups, "per_group": per_group, "group_names": tuple(map(str, names))}
