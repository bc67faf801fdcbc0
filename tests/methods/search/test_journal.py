import os
from contextlib import closing

import pytest

from ksubgraph import InputError
from methods.search import journal
from methods.search.journal import Journal


def state_of(path):
    with closing(Journal(path, None)) as opened:
        return opened.state, [opened.read(number) for number in opened.state["blobs"]]


@pytest.fixture
def path(tmp_path):
    with closing(Journal(tmp_path / "file", {"blobs": []})) as opened:
        number = opened.add(b"x" * 90)
        opened.commit({"blobs": [number]}, [number])
    return tmp_path / "file"


def test_every_changed_byte_and_every_cut_is_refused_and_left_alone(path):
    whole = path.read_bytes()
    for place, byte in enumerate(whole):
        for damaged in (whole[:place], whole[:place] + bytes([byte ^ 1]) + whole[place + 1 :]):
            path.write_bytes(damaged)
            with pytest.raises(InputError, match=r"damaged|empty|has format 0"):
                state_of(path)
            assert path.read_bytes() == damaged


def test_a_later_format_is_named(path):
    path.write_bytes(path.read_bytes().replace(b"checkpoint 1", b"checkpoint 12"))
    with pytest.raises(InputError, match="has format 12, and this release reads up to 1"):
        state_of(path)


@pytest.mark.parametrize("keep", [True, False], ids=["appending", "rewriting"])
def test_a_commit_that_stops_short_of_its_first_line_changes_nothing(path, monkeypatch, keep):
    def die(_):
        raise KeyboardInterrupt

    before = state_of(path)
    with closing(Journal(path, None)) as opened, monkeypatch.context() as patch:
        blobs = [*opened.state["blobs"], opened.add(b"y" * 900)] if keep else []
        patch.setattr(os, "fsync", die)
        with pytest.raises(KeyboardInterrupt):
            opened.commit({"blobs": blobs}, blobs)
    assert state_of(path) == before
    assert list(path.parent.iterdir()) == [path]


def test_dead_blobs_do_not_pile_up(path):
    with closing(Journal(path, None)) as opened:
        [first] = opened.state["blobs"]
        for turn in range(20):
            blobs = [first, opened.add(bytes([turn]) * 5000)]
            opened.commit({"blobs": blobs}, blobs)
            assert path.stat().st_size < 2 * 5300 + 200
    assert state_of(path)[1] == [b"x" * 90, bytes([19]) * 5000]


def test_one_run_has_the_file_at_a_time_also_after_a_rewrite(path, monkeypatch):
    monkeypatch.setattr(journal, "LOCK_PATIENCE", 0.1)
    with closing(Journal(path, None)) as opened:
        opened.commit({"blobs": []}, [])
        with pytest.raises(InputError, match="in use by another run"):
            state_of(path)
    assert state_of(path) == ({"blobs": []}, [])
