import ast
import gzip
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ksubgraph.proofs
import methods
from generators import rebuild
from ksubgraph import Graph, Instance
from ksubgraph.proofs import DamagedProof, ProofError, verify_proof
from ksubgraph.proofs.records import encode_record, read_records
from tests.instances import random_graph


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    instance = Instance(random_graph(100, 50, "signed", seed=3), 25)
    path = tmp_path_factory.mktemp("proofs") / "whole.proof"
    return instance, path, methods.solve(instance, "sdp-lowrank", proof=path)


@pytest.fixture
def records(proved):
    """The header, the elimination, the leaves and the claim, to be tampered with."""
    return [
        {name: np.array(part) if isinstance(part, np.ndarray) else part for name, part in r.items()}
        for r in read_records(proved[1])
    ]


@pytest.fixture
def check(proved, tmp_path):
    def check(records, instance=proved[0]):
        (tmp_path / "changed").write_bytes(b"".join(map(encode_record, records)))
        return verify_proof(instance, tmp_path / "changed")

    return check


def first_relaxed(records):
    return next(record for record in records if record.get("argument") == "semidefinite")


@pytest.mark.slow
def test_a_whole_proof_verifies(proved, records, check):
    verdict, result = check(records), proved[2]
    assert (verdict.optimal, verdict.value, verdict.bound) == (True, result.value, result.value)
    assert verdict.vertices == result.vertices
    assert verdict.leaves == len(records) - 3 > 1


@pytest.mark.slow
def test_no_leaf_can_be_removed(records, check):
    for leaf in range(2, len(records) - 1):
        with pytest.raises(ProofError, match="do not cover"):
            check(records[:leaf] + records[leaf + 1 :])


def test_a_repeated_leaf_does_not_stand_for_its_sibling(records, check):
    records[3] = records[2]
    with pytest.raises(ProofError, match="do not cover"):
        check(records)


@pytest.mark.parametrize("change", [np.negative, lambda _: np.nan, lambda _: np.inf])
@pytest.mark.parametrize("name", ["mu3", "mu5", "mu7", "d"])
def test_a_spoilt_multiplier_is_refused(records, check, name, change):
    leaf = first_relaxed(records)
    largest = 1 + leaf[name][1:].argmax()
    leaf[name][largest] = change(leaf[name][largest])
    with pytest.raises(ProofError, match=r"leaf \d+ fails"):
        check(records)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda leaf: leaf.update(cuts5=leaf["cuts5"][:, :4]), "even number"),
        (lambda leaf: leaf["cuts3"].__setitem__((0, 0), 0), "does not have"),
        (lambda leaf: leaf["cuts3"].__setitem__((0, 0), -(2**15)), "does not have"),
        (lambda leaf: leaf.update(cuts3=leaf["cuts3"] / 2), "whole numbers"),
        (lambda leaf: leaf.update(mu3=leaf["mu3"][1:]), "one multiplier a row"),
        (lambda leaf: leaf.update(unit=-leaf["unit"]), "negative"),
        (lambda leaf: leaf.update(d=leaf["d"] - 1), "not positive definite"),
        (lambda leaf: leaf.update(d=leaf["d"] + 1), "not the claimed"),
        (lambda leaf: leaf.update(h=leaf["h"] * 1e300), "fails"),
        (lambda leaf: leaf.update(h=leaf["h"][1:]), "finite numbers"),
        (lambda leaf: leaf.update(path=leaf["path"] * 2), "twice"),
        (lambda leaf: leaf.update(path=[0]), "does not exist"),
        (
            lambda leaf: leaf.update(cuts3=np.ones((1, 2**22 + 1), np.int16), mu3=np.ones(1)),
            "more than 4,194,304 terms",
        ),
    ],
)
def test_a_malformed_leaf_is_refused(records, check, change, message):
    change(first_relaxed(records))
    with pytest.raises(ProofError, match=message):
        check(records)


def test_a_lowered_value_is_refused(records, check):
    records[-1]["value"] -= 1
    with pytest.raises(ProofError, match="not the claimed"):
        check(records)


def test_a_worse_subset_cannot_be_passed_off_as_optimal(proved, records, check):
    value = proved[0].value(range(25))
    records[-1].update(subset=np.arange(25, dtype=np.int32), value=value, bound=value)
    records[1]["bound"] = value
    with pytest.raises(ProofError, match="leaf 1 fails"):
        check(records)


def test_an_infeasible_subset_is_refused(records, check):
    records[-1]["subset"][0] = records[-1]["subset"][1]
    with pytest.raises(ProofError, match="repeats"):
        check(records)


def test_a_needed_vertex_cannot_be_eliminated(records, check):
    records[1]["kept"] = records[1]["kept"][:0]
    with pytest.raises(ProofError, match="elimination"):
        check([*records[:2], records[-1]])


@pytest.mark.parametrize("k", [1, 4, 25])
def test_a_graph_with_a_better_subset_is_refused(k, tmp_path):
    instance = Instance(random_graph(60, 50, "weighted", vertex_weights=True), k)
    result = methods.solve(instance, "sdp-lowrank", proof=tmp_path / "p")
    # The claimed subset keeps its value, and a rival passes it by 1.
    outside = min(set(range(60)) - set(result.vertices))
    rival = [outside, *result.vertices[1:]]
    bonus = (result.value - instance.value(rival) + 1) * np.eye(60)[outside]
    changed = replace(instance.graph, vertex_weights=instance.vertex_weights + bonus)
    with pytest.raises(ProofError, match="fails"):
        verify_proof(Instance(changed, k), tmp_path / "p")


@pytest.mark.parametrize("change", [{"k": 24}, {"minimize": True}, {"at_most": True}])
def test_another_question_is_refused_even_with_a_forged_header(proved, records, check, change):
    other = replace(proved[0], **change)
    with pytest.raises(ProofError, match="the proof is for"):
        check(records, other)
    records[0].update(change)
    with pytest.raises(ProofError):
        check(records, other)


def test_damaged_files_get_a_message(proved, records, tmp_path):
    instance, whole, path = proved[0], proved[1].read_bytes(), tmp_path / "damaged"
    rng = np.random.default_rng(0)
    flipped = [bytearray(whole) for _ in range(8)]
    for copy in flipped:
        copy[rng.integers(20, 2000)] ^= 0xFF
    foreign = [b"", b"plain text", *map(gzip.compress, [b"[]\n", b"{}\n", b"[" * 10**5])]
    unfinished = b"".join(map(encode_record, records[:-1]))
    for content in [whole[: len(whole) // 2], whole[:-3], unfinished, *foreign, *flipped]:
        path.write_bytes(content)
        with pytest.raises(DamagedProof, match="damaged"):  # the file's name, at least
            verify_proof(instance, path)
    with pytest.raises(DamagedProof, match="cannot read"):
        verify_proof(instance, tmp_path / "missing")


def written(path, instance, *records):
    """A proof of a maximisation over exactly k vertices, with these records after its header."""
    header = {"record": "ksubgraph-proof", "format": 1, "n": instance.n, "k": instance.k}
    header |= {"at_most": False, "minimize": False}
    path.write_bytes(b"".join(map(encode_record, [header, *records])))
    return path


def elimination(bound, kept=()):
    return {"record": "elimination", "bound": bound, "kept": np.array(kept, np.int32)}


def claim(value, subset):
    return {"record": "claim", "value": value, "bound": value, "subset": np.array(subset, np.int32)}


def test_underflow_does_not_hide_an_edge(tmp_path):
    instance = Instance(Graph.from_edges(3, [0], [1], [5e-324]), 2)
    with pytest.raises(ProofError, match="not the claimed"):
        verify_proof(instance, written(tmp_path / "p", instance, elimination(0), claim(0, [0, 2])))


def test_a_bound_in_single_precision_keeps_its_margin(tmp_path):
    # The second weight leaves no common step, to which the bound would be rounded.
    instance = Instance(Graph.from_edges(3, [0, 1], [1, 2], [0.5, np.pi / 10]), 2)
    leaf = {"record": "leaf", "path": [], "argument": "counting", "bound": np.array(0.5, "f4")}
    path = written(tmp_path / "p", instance, elimination(0, range(3)), leaf, claim(0.5, [0, 1]))
    assert float(verify_proof(instance, path).bound) > 0.5


def test_whole_weights_need_no_margin_however_many_cancel(tmp_path):
    n = 20_001
    instance = Instance(Graph.from_edges(n, range(n - 1), range(1, n), [1, -1] * (n // 2)), n)
    methods.solve(instance, "sdp-lowrank", proof=tmp_path / "p")
    verdict = verify_proof(instance, tmp_path / "p")
    assert (verdict.optimal, verdict.value, verdict.bound) == (True, 0, 0)


def test_a_checksum_is_tested_before_its_record_starts_a_search(tmp_path):
    instance = Instance(random_graph(200, 50), 60)
    # Far above the optimum and below the shares, so that the search would never end.
    leaf = {"record": "leaf", "path": [], "argument": "counting", "bound": 1500}
    path = written(tmp_path / "p", instance, elimination(0, range(200)), leaf)
    content = bytearray(path.read_bytes())
    content[-8] ^= 1
    path.write_bytes(content)
    with pytest.raises(DamagedProof, match="CRC"):
        verify_proof(instance, path)


def test_the_arrays_of_a_record_share_one_limit(proved, tmp_path):
    line = b'{"arrays": [["a", "int16", [1]], ["b", "int16", [%d]]]}\n' % 2**25
    (tmp_path / "p").write_bytes(gzip.compress(line + bytes(2)))
    with pytest.raises(DamagedProof, match="claim more than"):
        verify_proof(proved[0], tmp_path / "p")


def test_a_later_format_is_named_even_if_its_records_are_unreadable(proved, records, tmp_path):
    (tmp_path / "p").write_bytes(encode_record(records[0] | {"format": 99}) + gzip.compress(b"new"))
    with pytest.raises(DamagedProof, match="format 99"):
        verify_proof(proved[0], tmp_path / "p")


def test_a_later_format_is_named(records, check):
    records[0]["format"] = 99
    with pytest.raises(DamagedProof, match="format 99"):
        check(records)


def test_an_unknown_argument_is_named(records, check):
    records[0].update(format=2, argument="records")
    with pytest.raises(DamagedProof, match="argues by 'records'"):
        check(records)


@pytest.mark.slow
def test_a_proof_of_format_1_still_verifies():
    instance = Instance(rebuild("rudy -rnd_graph 40 50 7 -random -100 100 7"), 16)
    path = Path(__file__).parent / "format-1.proof"
    assert {r.get("argument") for r in read_records(path)} == {None, "counting", "semidefinite"}
    verdict = verify_proof(instance, path)
    assert verdict.optimal
    assert verdict.value == methods.solve(instance, "sdp-lowrank").value


def test_an_empty_graph_has_a_proof(tmp_path):
    instance = Instance(Graph.from_edges(0, [], []), 0)
    methods.solve(instance, "sdp-lowrank", proof=tmp_path / "p")
    assert verify_proof(instance, tmp_path / "p").optimal


def test_the_checker_is_in_short_files_and_stands_alone():
    sources = [path.read_text() for path in Path(ksubgraph.proofs.__file__).parent.rglob("*.py")]
    assert max(len(source.splitlines()) for source in sources) < 200
    nodes = [node for source in sources for node in ast.walk(ast.parse(source))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert not {"methods", "numba", "pickle"} & {module.split(".")[0] for module in modules}
