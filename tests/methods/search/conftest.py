import pytest

from methods.sdp.lowrank import bounding, incumbent, visitor


@pytest.fixture(params=["relaxation", "splitting"])
def deep_trees(request, monkeypatch):
    """Graphs small enough to enumerate branch, and their best subsets are found late."""
    monkeypatch.setattr(incumbent, "MOST_MOVES", 0)
    monkeypatch.setattr(visitor, "MOST_WORK_AT_ONCE", 8)
    if request.param == "relaxation":
        monkeypatch.setattr(visitor, "SOMETIMES_FEW", 0)
        monkeypatch.setattr(bounding, "MOST_ROUNDS", 2)
