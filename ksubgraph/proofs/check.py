"""Check a proof: its header, the argument that the header names, and its claim."""

import math
import os
from collections.abc import Hashable
from dataclasses import dataclass, replace
from importlib import import_module

import numpy as np

from ksubgraph.core.errors import Infeasible
from ksubgraph.core.forbidding import with_pairs_at
from ksubgraph.core.instance import Instance
from ksubgraph.core.question import FIELDS
from ksubgraph.core.restriction import restrict
from ksubgraph.core.taming import raised
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs.records import FORMATS, DamagedProof, ProofError, Record, Records, finite

# Each is a module here, whose `check(instance, records)` reads the records between the header and
# the claim. It returns named bounds on `sense * value` that between them cover every subset.
ARGUMENTS = ("tree", "blocks", "tangent")


@dataclass(frozen=True)
class Verdict:
    """What a proof shows. `verify_proof` returns one.

    Attributes
    ----------
    vertices
        The subset, in the graph's own labels.
    value
        Its value, computed afresh.
    bound
        No subset is better than this. It is derived from the leaves, and not copied from the claim.
    optimal
        Whether the bound is within the tolerance of the value.
    leaves
        How many leaves were checked.
    alternatives
        With `top`, the listed subsets.
    unlisted_bound
        With `top`, no other subset beats this, and `optimal` needs it to meet the last of the list.
        It is `None` if there is no other.
    """

    value: float
    bound: float
    optimal: bool
    leaves: int
    vertices: list[Hashable]
    alternatives: list[tuple[float, list[Hashable]]] | None = None
    unlisted_bound: float | None = None


def verify_proof(instance: Instance, path: str | os.PathLike[str]) -> Verdict:
    """Check a proof against the instance, and return a `Verdict`, or raise `ProofError`."""
    records = Records(path)
    try:
        with np.errstate(all="ignore"):  # an overflow ends as a bound that is not finite
            if instance.question.top:
                verdict = import_module("ksubgraph.proofs.parts").check(instance, records)
            else:
                verdict = check_part(instance, records)
        if records.next_kind is not None:
            raise ProofError("there are records after the claim")
        return verdict
    except DamagedProof:
        raise
    except ProofError:
        records.skip_rest()  # if damage is the cause, a checksum further on says so
        raise
    except MemoryError:
        raise ProofError("checking it takes more memory than there is") from None
    except RecursionError:
        raise DamagedProof(f"{path} is damaged: it nests proofs too deeply") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise DamagedProof(f"{path} is damaged: a record is malformed ({error!r})") from None


def check_part(part: Instance, records: Records) -> Verdict:
    """Read one whole proof, from its header to its claim.

    An argument calls this for a proof inside its own, with a part that it has derived itself.
    """
    bounds = read_bounds(part, records)
    return check_claim(part, records.take("claim"), bounds)


def read_bounds(part: Instance, records: Records) -> dict[str, float]:
    """Read a proof up to its claim, and give the bounds on `sense * value` that it proves."""
    # Before reading ahead, since the next record of a later format may be unreadable.
    check_header(part, records.expect("ksubgraph-proof"))
    header = records.take("ksubgraph-proof")
    argument = "tree" if header["format"] == 1 else header["argument"]
    if argument not in ARGUMENTS:
        raise DamagedProof(f"the proof argues by {argument!r}, which this release does not know")
    reduced, constant = _restricted(part)
    if "apart" in header:
        reduced = _weighed_apart(reduced, finite(header["apart"]))
    if "floor" in header:
        reduced = _tamed(reduced, finite(header["floor"]))
    if reduced.k == 0 and part.question.constrained:  # there may be no vertex left to argue about
        if records.next_kind == "elimination":
            records.take("elimination")
        bounds = {"the required vertices": 0.0}
    else:
        bounds = import_module(f"ksubgraph.proofs.{argument}").check(reduced, records)
    return {name: bound + constant for name, bound in bounds.items()}


def check_header(instance: Instance, header: Record) -> None:
    if (version := header["format"]) not in FORMATS:
        raise DamagedProof(
            f"the proof has format {version!r}; this release reads up to {FORMATS[-1]}"
        )
    # Nothing rests on these; they make a plainer message than a failing leaf would.
    for name in ("n", *FIELDS):
        if header[name] != (given := getattr(instance, name)):
            raise ProofError(f"the proof is for {name} = {header[name]!r}, not {given}")
    if (top := header.get("top")) != instance.question.top:
        lists = f"the top {top}" if top else "one subset only"
        raise ProofError(f"the proof is for {lists}: give top as in its run")
    stated, given = header.get("constraints"), instance.question.constraints_hash
    if stated != given:
        has = "no" if not stated else "other" if given else "its own"
        advice = ": give those of its run" if stated else ""
        raise ProofError(f"the proof is for a question with {has} constraints{advice}")


def _restricted(instance: Instance) -> tuple[Instance, float]:
    """What is left to choose, and the most that the required vertices add to `sense * value`.

    An argument may ignore the pairs and groups that remain: that only allows more subsets.
    """
    if not instance.question.constrained:
        return instance, 0
    try:
        part, _, constant, error = restrict(instance)
    except Infeasible as clash:
        raise ProofError(str(clash)) from None
    return part, instance.sense * constant + error


def _weighed_apart(instance: Instance, weight: float) -> Instance:
    """No feasible subset holds one of these pairs, so the bounds hold whatever their weight."""
    if weight >= 0:
        raise ProofError(f"it gives pairs the weight {weight}, which is not negative")
    graph = with_pairs_at(instance.graph, instance.question, instance.sense * weight)
    return Instance.of(graph, replace(instance.question, apart=()))


def _tamed(instance: Instance, floor: float) -> Instance:
    """No subset is worse in the tamed instance, so its bounds hold whatever the floor."""
    if floor >= 0:
        raise ProofError(f"it raises weights to {floor}, which is not negative")
    graph = raised(instance.graph.signed(instance.sense), floor).signed(instance.sense)
    return Instance.of(graph, instance.question)


def check_claim(instance: Instance, claim: Record, bounds: dict[str, float]) -> Verdict:
    subset, tolerance = claim["subset"].tolist(), Tolerance.of(instance)
    if fault := instance.infeasibility(subset):
        raise ProofError(fault)
    value = instance.value(subset)
    # An older claim was rounded to a scale of the largest weight. Only the claim is held to that:
    # the verdict says what is really proved.
    claimed, exact = tolerance, bool(tolerance.granularity)
    if "smallest_weight" not in claim:
        claimed = Tolerance(instance.weights.largest_weight, sense=tolerance.sense)
        exact = isinstance(claim["value"], int)
    if abs(finite(claim["value"]) - value) > (0 if exact else claimed.slack(value)):
        raise ProofError(f"the subset has value {value}, not the claimed {claim['value']}")
    proved = {name: instance.sense * bound for name, bound in bounds.items() if bound > -math.inf}
    for name, bound in proved.items():
        if claimed.beats(tolerance.rounded(bound), finite(claim["bound"])):
            raise ProofError(f"{name} fails: it proves {bound}, not the claimed {claim['bound']}")
    bound = tolerance.beside(value, tolerance.rounded(instance.sense * max(bounds.values())))
    vertices = [instance.labels[vertex] for vertex in subset]
    return Verdict(value, bound, not tolerance.beats(bound, value), len(bounds) - 1, vertices)
