"""The argument for a list of subsets: parts cover all others, and each part has a bound.

Part 0 is the whole. A `split` puts smaller parts in the place of one, which keep its bound, and
sets one subset aside. A `part` is followed by a proof of its own, on a question derived here.
"""

import math
from dataclasses import replace

import numpy as np

from ksubgraph.core.graph import Graph
from ksubgraph.core.instance import Instance
from ksubgraph.core.partition import Part
from ksubgraph.core.remainder import clashes
from ksubgraph.core.restriction import restrict
from ksubgraph.core.taming import bound_without_negatives
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs.check import Verdict, check_claim, check_header, read_bounds
from ksubgraph.proofs.records import ProofError, Record, Records, finite

# The share by which a sum of weights of one sign may be off, with room to spare.
SUM_ERROR = 2.0**-40


def check(instance: Instance, records: Records) -> Verdict:
    check_header(instance, records.expect("ksubgraph-proof"))
    records.take("ksubgraph-proof")
    cover = _Cover(instance)
    while (kind := records.next_kind) in ("split", "part"):
        record = records.take(kind)
        if kind == "split":
            cover.split(record)
        else:
            cover.bound(record, records)
    listed = _read_list(instance, records)
    rest = cover.bound_without(listed)
    unlisted = _check_unlisted(instance, records.take("unlisted"), rest)
    values = list(listed.values())
    signed = [instance.sense * value for value in values]
    bounds = {"the list": max(signed), "the bound on the parts": rest}
    verdict = check_claim(instance, records.take("claim"), bounds)
    if verdict.value != values[0]:
        raise ProofError("its claim is not of the first subset that it lists")
    tolerance, is_full = Tolerance.of(instance), len(values) == instance.question.top
    worst = instance.sense * min(signed)
    if unlisted is not None:
        unlisted = tolerance.beside(worst, unlisted)
    return replace(
        verdict,
        optimal=unlisted is None
        or (verdict.optimal and is_full and not tolerance.beats(unlisted, worst)),
        leaves=cover.leaves,
        alternatives=[
            (value, [instance.labels[vertex] for vertex in sorted(subset)])
            for subset, value in listed.items()
        ],
        unlisted_bound=unlisted,
    )


class _Cover:
    """Every subset is in one of the parts, or is set aside. Bounds are on `sense * value`."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._question = instance, instance.question
        self._parts = {0: (Part.whole(instance.question), math.inf)}
        self._aside: list[list[int]] = []
        self._made, self.leaves = 1, 0

    def split(self, record: Record) -> None:
        part, bound = self._take(record)
        others = record["others"].tolist()
        subset = [*part.require.tolist(), *others]
        if self._instance.infeasibility(subset) or not part.holds(frozenset(subset)):
            raise ProofError(f"it splits part {record['part']} around a subset that is not in it")
        self._aside.append(subset)
        for smaller in part.around(others):
            self._parts[self._made] = smaller, bound
            self._made += 1

    def bound(self, record: Record, records: Records) -> None:
        part, inherited = self._take(record)
        instance = Instance.of(self._instance.weights, part.question(self._question))
        try:
            bounds = read_bounds(instance, records)
        except ProofError as error:
            raise type(error)(f"in part {record['part']}, {error}") from None
        records.take("claim")
        if any(map(math.isnan, bounds.values())):
            raise ProofError(f"part {record['part']} has no bound")
        bound = max(bounds.values())
        if instance.question.apart and bound < _worst_value(instance):
            bound = -math.inf
        self._parts[record["part"]] = part, min(bound, inherited)
        self.leaves += len(bounds) - 1

    def bound_without(self, listed: dict[frozenset[int], float]) -> float:
        instance = self._instance
        aside = [instance.value(one) for one in self._aside if frozenset(one) not in listed]
        most = max((instance.sense * value for value in aside), default=-math.inf)
        for part, bound in sorted(self._parts.values(), key=lambda entry: -entry[1]):
            if bound > most and not clashes(part.question(self._question), instance.n):
                return bound
        return most

    def _take(self, record: Record) -> tuple[Part, float]:
        if record["part"] not in self._parts:
            raise ProofError(f"there is no part {record['part']!r} at this point")
        return self._parts.pop(record["part"])


def _worst_value(instance: Instance) -> float:
    """Less than `sense * value` of any subset. A bound below it shows that there is none."""
    part, _, constant, error = restrict(instance)
    if isinstance(part.weights, Graph) or part.minimize:
        loss = bound_without_negatives(part.graph.signed(-part.sense), part.k)
    else:  # no distance is negative
        loss = -float(np.sort(np.minimum(part.vertex_weights, 0))[: part.k].sum())
    # `read_bounds` has added the same constant and error to a bound on the same part.
    return -loss * (1 + SUM_ERROR) + (instance.sense * constant + error)


def _read_list(instance: Instance, records: Records) -> dict[frozenset[int], float]:
    listed: dict[frozenset[int], float] = {}
    worst, tolerance = instance.sense * math.inf, Tolerance.of(instance)
    while not listed or records.next_kind == "listed":
        record, name = records.take("listed"), f"subset {len(listed) + 1}"
        if fault := instance.infeasibility(subset := record["subset"].tolist()):
            raise ProofError(f"{name} fails: {fault}")
        value = instance.value(subset)
        slack = 0 if tolerance.granularity else tolerance.slack(value)
        if abs(finite(record["value"]) - value) > slack:
            raise ProofError(f"{name} has value {value}, not the claimed {record['value']}")
        # Against its neighbour alone, the tolerance would add up along the list.
        if frozenset(subset) in listed or tolerance.beats(value, worst):
            raise ProofError(f"{name} is listed twice, or out of order")
        listed[frozenset(subset)] = value
        worst = instance.sense * min(instance.sense * worst, instance.sense * value)
    if len(listed) > (instance.question.top or 0):
        raise ProofError(f"it lists {len(listed)} subsets, more than were asked for")
    return listed


def _check_unlisted(instance: Instance, claim: Record, rest: float) -> float | None:
    if rest == -math.inf:
        return None
    if claim["bound"] is None:
        raise ProofError("it claims to list every subset, but a part may hold another")
    if rest == math.inf:
        raise ProofError("the parts do not cover every subset: one has no bound")
    tolerance = Tolerance.of(instance)
    if tolerance.beats(proved := tolerance.rounded(instance.sense * rest), finite(claim["bound"])):
        raise ProofError(
            f"of the subsets not listed it proves {proved}, not the claimed {claim['bound']}"
        )
    return proved
