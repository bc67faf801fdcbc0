"""A proof of a list of subsets, whole and tampered with."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from generators import rebuild
from ksubgraph import Graph, Instance
from ksubgraph.core.partition import Part
from ksubgraph.core.question import Question
from ksubgraph.proofs import ProofError, verify_proof
from ksubgraph.proofs.records import encode_record, read_records
from methods import solve

[SAMPLE] = (Path(__file__).parents[2] / "harness/samples/format2-top/proofs").iterdir()
INSTANCE = Instance(rebuild("rudy -rnd_graph 14 50 1 -random 1 20 1"), 5).asking(top=4)
RANKED = sorted(combinations(range(14), 5), key=INSTANCE.value, reverse=True)


def test_the_sample_proves_what_enumeration_finds():
    verdict = verify_proof(INSTANCE, SAMPLE)
    assert verdict.optimal
    assert [value for value, _ in verdict.alternatives] == [*map(INSTANCE.value, RANKED[:4])]
    assert INSTANCE.value(RANKED[4]) <= verdict.unlisted_bound <= INSTANCE.value(RANKED[3])


@pytest.mark.parametrize("changes", [{"top": None}, {"top": 5}, {"k": 4}, {"forbid": [0]}])
def test_it_proves_no_other_question(changes):
    with pytest.raises(ProofError, match="the proof is for"):
        verify_proof(INSTANCE.asking(**changes), SAMPLE)


def places(records, kind):
    return [place for place, record in enumerate(records) if record["record"] == kind]


def a_subset_left_out(records):
    del records[places(records, "listed")[1]]


def a_worse_subset_listed(records):
    worse = {"subset": np.array(RANKED[30], np.int32), "value": INSTANCE.value(RANKED[30])}
    records.insert(places(records, "unlisted")[0], {"record": "listed", **worse})
    del records[places(records, "listed")[1]]


def a_subset_listed_twice(records):
    second, third = places(records, "listed")[1:3]
    records[third] = records[second]


def a_wrong_value(records):
    records[places(records, "listed")[-1]]["value"] += 1


def another_order(records):
    first, *_, last = places(records, "listed")
    records[first], records[last] = records[last], records[first]


def a_tighter_bound(records):
    records[places(records, "unlisted")[0]]["bound"] = INSTANCE.value(RANKED[30])


def no_other_subset(records):
    records[places(records, "unlisted")[0]]["bound"] = None


def a_part_left_out(records):
    start = places(records, "part")[1]
    del records[start : next(p for p in places(records, "claim") if p > start) + 1]


def a_proof_for_another_part(records):
    records[places(records, "part")[1]]["part"] += 1


def a_split_that_loses_subsets(records):
    split = records[places(records, "split")[0]]
    split["others"] = split["others"][:-1]


def a_split_made_twice(records):
    first = places(records, "split")[0]
    records.insert(first, records[first])


def cut_short(records):
    del records[-1]


@pytest.mark.parametrize(
    "damage",
    [
        *(a_subset_left_out, a_worse_subset_listed, a_subset_listed_twice, a_wrong_value),
        *(another_order, a_tighter_bound, no_other_subset, a_part_left_out, cut_short),
        *(a_proof_for_another_part, a_split_that_loses_subsets, a_split_made_twice),
    ],
)
def test_a_damaged_proof_is_refused(damage, tmp_path):
    damage(records := list(read_records(SAMPLE)))
    (path := tmp_path / "proof").write_bytes(b"".join(map(encode_record, records)))
    with pytest.raises(ProofError):
        verify_proof(INSTANCE, path)


@pytest.mark.parametrize("at_most", [False, True])
def test_parts_hold_every_other_subset_once(at_most):
    whole, rng = Question(4, at_most=at_most, require=[2]), np.random.default_rng(0)
    subsets = [one for size in whole.sizes for one in combinations(range(7), size) if 2 in one]
    parts = [Part.whole(whole)]
    while subsets:
        aside = frozenset(subsets.pop(rng.integers(len(subsets))))
        part = parts.pop(next(place for place, one in enumerate(parts) if one.holds(aside)))
        parts += part.around(list(aside.difference(part.require.tolist())))
        questions = [part.question(whole) for part in parts]
        for subset, count in [(aside, 0), *((one, 1) for one in subsets)]:
            assert sum(not one.infeasibility(list(subset), 7) for one in questions) == count


@pytest.mark.slow
def test_the_tolerance_does_not_add_up_along_a_list(tmp_path):
    tails, heads = np.triu_indices(6, 1)
    graph, path = Graph.from_edges(6, tails, heads, 10**6 + np.arange(15)), tmp_path / "proof"
    instance = Instance(graph, 2).asking(top=20)
    solve(instance, "sdp-lowrank", proof=path)
    assert verify_proof(instance, path).value == 10**6 + 14
    records = list(read_records(path))
    first, *_, last = places(records, "listed")
    records[first : last + 1] = reversed(records[first : last + 1])
    records[-1] |= {key: records[first][key] for key in ("subset", "value")}
    path.write_bytes(b"".join(map(encode_record, records)))
    with pytest.raises(ProofError, match="out of order"):
        verify_proof(instance, path)
