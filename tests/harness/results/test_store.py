import json
from contextlib import closing

import numpy as np
import pytest

from harness.results.reading import read_records
from harness.results.store import Store
from ksubgraph import InputError
from tests.harness.support import record


def lines(*records):
    return "".join(each.encode() + "\n" for each in records).encode()


def test_the_folder_above_results_points_to_them(tmp_path):
    (tmp_path / "quick").mkdir()
    (tmp_path / "quick/runs.jsonl").write_bytes(lines(record()))
    with pytest.raises(InputError, match=r"Did you mean .*quick\?$"):
        read_records(tmp_path)


def test_a_later_line_replaces_an_earlier_one(tmp_path):
    with closing(Store(tmp_path)) as store:
        for each in (record(0, value=1), record(1), record(0, value=2)):
            store.append(each)
        assert list(store.records.values()) == read_records(tmp_path)
    assert read_records(tmp_path / "runs.jsonl") == [record(0, value=2), record(1)]


@pytest.mark.parametrize(
    "change",
    [
        {"graph": "cd"},
        {"k": 4},
        {"at_most": True},
        {"minimize": True},
        {"spec": "x"},
        {"threads": 2},
    ],
)
def test_each_part_of_the_identity_tells_runs_apart(tmp_path, change):
    (tmp_path / "runs.jsonl").write_bytes(lines(record(), record(**change)))
    assert len(read_records(tmp_path)) == 2


@pytest.mark.slow
def test_a_file_cut_anywhere_loses_only_the_unfinished_record(tmp_path):
    first, second = lines(record(0)), lines(record(1, value=0, vertices=["é"]))
    for cut in range(len(second) + 1):
        (tmp_path / "runs.jsonl").write_bytes(first + second[:cut])
        whole = [record(1, value=0, vertices=["é"])] * (cut >= len(second) - 1)
        assert read_records(tmp_path) == [record(0), *whole]
        with closing(Store(tmp_path)) as store:
            store.append(record(2))
        assert (tmp_path / "runs.jsonl").read_bytes() == lines(record(0), *whole, record(2))


def test_the_zeros_of_a_power_cut_are_a_torn_line(tmp_path):
    (tmp_path / "runs.jsonl").write_bytes(lines(record()) + b"\0" * 100 + b"1}\n")
    assert read_records(tmp_path) == [record()]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"format\n' + lines(record()), "line 1 .* is damaged"),
        (b"my notes\n", "line 1 .* is not a record"),
        (b"[1]\n", "line 1 .* is not a record"),
        (lines(record(), record(others={"format": 3})), "line 2 .* has format 3"),
        (lines(record(k=[1])), "no valid 'k'"),
    ],
)
def test_a_file_that_is_not_understood_is_refused_and_left_alone(tmp_path, content, cause):
    (tmp_path / "runs.jsonl").write_bytes(content)
    for reader in (read_records, Store, Store):
        with pytest.raises(InputError, match=cause):
            reader(tmp_path)
    assert (tmp_path / "runs.jsonl").read_bytes() == content


def test_a_folder_without_records_is_named(tmp_path):
    with pytest.raises(InputError, match=r"has no runs\.jsonl"):
        read_records(tmp_path)
    with pytest.raises(InputError, match="there is no results folder"):
        read_records(tmp_path / "absent")


def test_one_writer_at_a_time(tmp_path):
    with closing(Store(tmp_path)) as first:
        draft = first.partial_proof("run")
        draft.write_text("half")
        with pytest.raises(InputError, match=r"another harness \(process \d+ on"):
            Store(tmp_path)
        assert draft.exists()
    assert not draft.exists()
    Store(tmp_path).close()


def test_a_silent_run_leaves_no_log_not_even_an_earlier_one(tmp_path):
    with closing(Store(tmp_path)) as store:
        log = store.save_log("run", b"words")
        assert (tmp_path / log).read_bytes() == b"words"
        assert store.save_log("run", b"") is None
        assert not (tmp_path / log).exists()


def test_records_are_strict_json():
    assert json.loads(record(vertices=[np.int64(3), "a\nb"]).encode())["vertices"] == [3, "a\nb"]
    with pytest.raises(ValueError, match="JSON"):
        record(bound=float("inf")).encode()
