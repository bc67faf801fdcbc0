import os

import pytest

from harness.execution.isolation import cores
from harness.execution.isolation.cores import Claim

pytestmark = pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs pinning")


@pytest.fixture
def allowed(tmp_path, monkeypatch):
    """Folders of our own to lock, since real harnesses may hold the kernel's."""
    allowed = sorted(os.sched_getaffinity(0))
    for core in allowed:
        (tmp_path / f"cpu{core}").mkdir()
    monkeypatch.setattr(cores, "CPUS", tmp_path)
    return allowed


def test_no_core_is_claimed_twice(allowed):
    first, rest = Claim(1), Claim(len(allowed) - 1)
    assert sorted(first.cores + rest.cores) == allowed
    assert Claim(1).cores == []
    freed = first.cores
    first.release()
    again = Claim(1)
    assert again.cores == freed
    again.release()
    rest.release()


def test_a_claim_that_cannot_be_met_holds_nothing(allowed):
    assert Claim(len(allowed) + 1).cores == []
    everything = Claim(len(allowed))
    assert sorted(everything.cores) == allowed
    everything.release()
