import math
import resource
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from generators import rudy_graph
from ksubgraph import InputError, Instance
from ksubgraph.proofs import verify_proof
from methods.search import warm_starts
from methods.search.checkpoint import Checkpoint
from methods.testing.enumeration import enumerated_optimum
from tests.instances import random_graph
from tests.methods.mixes import mixed_instance
from tests.methods.search.runs import assert_sound, run
from tests.methods.wild_weights import exact_optimum, forbidding, spread

SAMPLES = Path(__file__).parent / "samples"
BRANCHING = Instance(random_graph(100, 50, "signed", seed=3), 25)


def in_parts(instance, optimum, folder):
    """The last result, and the number of parts. Every part is held against the optimum."""
    checkpoint, proof = folder / "checkpoint", folder / "proof"
    checkpoint.unlink(missing_ok=True)
    for part in range(1, 20):
        result = run(instance, checkpoint, proof=proof, nodes=2 ** (part - 1), seed=part)
        assert_sound(instance, result, proof, optimum)
        if result.status != "time_limit":
            return result, part
    raise AssertionError("it makes no progress")


@pytest.mark.slow
def test_a_search_in_parts_proves_the_optimum_of_every_variant(deep_trees, tmp_path):
    resumed = 0
    for seed in range(30):
        instance = mixed_instance(seed, groups=False)
        optimum = enumerated_optimum(instance)
        result, parts = in_parts(instance, optimum, tmp_path)
        assert result.status == ("optimal" if math.isfinite(optimum) else "unsupported")
        resumed += parts > 1
    assert resumed >= 5


@pytest.mark.slow
def test_tamed_weights_are_searched_in_parts(deep_trees, tmp_path):
    for instance in [*map(spread, range(6)), *map(forbidding, range(4))]:
        result, _ = in_parts(instance, exact_optimum(instance), tmp_path)
        assert result.status == run(instance).status


def test_a_pause_changes_nothing_and_a_finished_search_is_not_repeated(tmp_path):
    whole, path = run(BRANCHING, tmp_path / "whole"), tmp_path / "parts"
    assert run(BRANCHING, path, nodes=2).status == "time_limit"
    second, third = run(BRANCHING, path), run(BRANCHING, path)
    assert (second.status, second.value, second.nodes) == ("optimal", whole.value, whole.nodes)
    assert second.counters["earlier_nodes"] == 2 < whole.nodes
    assert (third.status, third.counters["earlier_nodes"]) == ("optimal", third.nodes)


def test_warm_starts_of_other_kernels_are_dropped(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(warm_starts, "_edition", lambda kind: b"another")
        patch.setattr(warm_starts, "_plain", lambda part: "another layout")
        run(BRANCHING, tmp_path / "c", nodes=1)
    assert run(BRANCHING, tmp_path / "c").status == "optimal"


def test_certificates_are_kept_through_a_part_without_a_proof(tmp_path):
    path, proof = tmp_path / "c", tmp_path / "p"
    run(BRANCHING, path, proof=proof, nodes=1)
    middle = run(BRANCHING, path)
    last = run(BRANCHING, path, proof=proof)
    assert last.counters["earlier_nodes"] == middle.nodes
    assert verify_proof(BRANCHING, proof).optimal


def test_a_proof_repeats_a_search_without_certificates_and_leaves_it_there(tmp_path):
    path, proof = tmp_path / "c", tmp_path / "p"
    run(BRANCHING, path, nodes=3)
    assert "earlier_nodes" not in run(BRANCHING, path, proof=proof, nodes=1).counters
    assert run(BRANCHING, path, nodes=1).counters["earlier_nodes"] == 3
    assert run(BRANCHING, path, proof=proof).counters["earlier_nodes"] == 1
    assert verify_proof(BRANCHING, proof).optimal


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (Instance(random_graph(12), 5), "a graph of 100 vertices, not 12"),
        (Instance(random_graph(100), 25), "a graph with other edges or weights"),
        (BRANCHING.asking(k=24), "k = 25, not 24"),
        (BRANCHING.asking(minimize=True), "minimize = False, not True"),
        (BRANCHING.asking(at_most=True), "at_most = False, not True"),
        (BRANCHING.asking(forbid=(3,)), "other constraints"),
    ],
)
def test_another_instance_is_refused_with_the_difference(tmp_path, other, cause):
    Checkpoint(tmp_path / "c", BRANCHING).close()
    with pytest.raises(InputError, match=f"of another instance: it is for {cause}"):
        Checkpoint(tmp_path / "c", other)
    Checkpoint(tmp_path / "c", BRANCHING).close()


def test_a_full_disk_ends_the_run_and_spares_the_last_save(tmp_path):
    path, before = tmp_path / "c", resource.getrlimit(resource.RLIMIT_FSIZE)
    run(BRANCHING, path, nodes=1)
    resource.setrlimit(resource.RLIMIT_FSIZE, (path.stat().st_size + 10, before[1]))
    try:
        result = run(BRANCHING, path, nodes=1)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert result.status == "error"
    assert result.message.startswith(f"cannot write the checkpoint {path}: File too large")
    with closing(Checkpoint(path, BRANCHING)) as checkpoint:
        assert [search.visited for search in checkpoint.searches] == [1]


def test_format_1_goes_on_to_a_proof(tmp_path):
    """Never make the sample anew: it stands for the files that users have."""
    instance = Instance(rudy_graph("-rnd_graph 30 50 1 -random -9 9 1"), 8, at_most=True)
    path = shutil.copy(SAMPLES / "format-1.checkpoint", tmp_path / "c")
    result = run(instance, path, proof=tmp_path / "p")
    assert result.nodes > result.counters["earlier_nodes"] > 0
    verdict = verify_proof(instance, tmp_path / "p")
    assert (verdict.optimal, verdict.value) == (True, run(instance).value)
