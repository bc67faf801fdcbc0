import gzip
import socket

import pytest

from harness.results.packing import anonymous, write_packed
from harness.results.reading import read_records
from ksubgraph import InputError
from tests.harness.support import record

PRIVATE = {"source", "command", "machine"}


@pytest.fixture
def results(harness, graph, tmp_path):
    out = tmp_path / "results"
    run = ["run", "--instances", graph, "--k", "3,4", "--methods", "greedy", f"--out={out}"]
    assert harness(*run, "--jobs", 1)[0] == 0
    return out


@pytest.mark.slow
def test_a_packed_copy_keeps_every_measurement_and_names_no_folder(
    harness, results, tmp_path, monkeypatch
):
    before = (results / "runs.jsonl").read_bytes()
    assert harness("pack", results, "--out", "copy")[:2] == (
        0,
        "Packed 2 runs into copy/runs.jsonl.gz\n",
    )
    assert (results / "runs.jsonl").read_bytes() == before
    packed = (tmp_path / "copy/runs.jsonl.gz").read_bytes()
    text = gzip.decompress(packed).decode()
    assert tmp_path.name not in text
    assert f'"{socket.gethostname()}"' not in text
    for old, new in zip(read_records(results), read_records("copy"), strict=True):
        assert {
            name for name, value in old.fields().items() if value != new.fields()[name]
        } == PRIVATE

    # The graph is found again from its own folder, and the runs count once beside their originals.
    status, out, _ = harness("check", "copy", results)
    assert (status, "graph: 2 of 2." in out, "in 2 runs" in out) == (0, True, True)

    assert harness("pack", results, "--out", "copy")[0] == 0
    assert (tmp_path / "copy/runs.jsonl.gz").read_bytes() == packed

    for folder, cause in ((results, "has a runs.jsonl"), ("small.txt", "it is a file")):
        status, _, errors = harness("pack", results, "--out", folder)
        assert (status, cause in errors) == (2, True)
    (results / "runs.jsonl").write_bytes(before.splitlines(keepends=True)[0])
    status, _, errors = harness("pack", results, "--out", "copy")
    assert (status, "would be lost" in errors) == (2, True)
    assert (tmp_path / "copy/runs.jsonl.gz").read_bytes() == packed

    with monkeypatch.context() as elsewhere:
        elsewhere.chdir(results)
        assert "graph: 0 of 2." in harness("check", "../copy")[1]

    assert harness("pack", results, "--out", "~no such user")[0] == 0
    again = ["--instances", "small.txt", "--k", 3, "--methods", "greedy", "--out", "copy"]
    assert "runs.jsonl.gz are not resumed" in harness("run", *again)[2]


@pytest.mark.parametrize(
    ("field", "stored", "published"),
    [
        ("source", "/home/ada/my graphs/g.csv --format csv", "./g.csv --format csv"),
        ("source", "/home/ada/gnp", "./gnp"),
        ("source", "rudy -rnd_graph 12 50 1", "rudy -rnd_graph 12 50 1"),
        ("message", "OSError: no '/home/ada/x.lp' or /opt/y", "OSError: no 'x.lp' or y"),
        ("message", "k/n is 1/2/3", "k/n is 1/2/3"),
        ("message", "file:/home/ada/x [/home/ada/y]", "file:x [y]"),
        ("message", None, None),
        ("spec", "bc:path=/home/ada/bc:seed=1", "bc:path=bc:seed=1"),
        ("command", ["a:path=/x/a,b:path=/y/z/b"], ["a:path=a,b:path=b"]),
        ("command", ["--instances", "/a b/c/", "~/d/*.rud"], ["--instances", "c/", "*.rud"]),
        ("command", ["--out=/home/ada/r", "graphs/g"], ["--out=r", "graphs/g"]),
        (
            "command",
            ["--scheduler", "tcp://node:1", "--force"],
            ["--scheduler", "ADDRESS", "--force"],
        ),
        ("command", ["--scheduler=tcp://node:1"], ["--scheduler=ADDRESS"]),
        ("machine", {"host": "node", "cores": 2}, {"host": None, "cores": 2}),
        ("log", "logs/a.log", None),
    ],
)
def test_what_a_published_field_holds(field, stored, published):
    assert anonymous(record(**{field: stored})).fields()[field] == published


def test_a_record_made_again_does_not_replace_the_packed_one(tmp_path):
    write_packed([record(finished_at="2026-01-05")], tmp_path)
    with pytest.raises(InputError, match="would be lost"):
        write_packed([record(finished_at="2026-01-06")], tmp_path)


def test_what_differed_only_in_its_folders_is_not_merged(tmp_path):
    """The ranking's limit is that of the latest command, so commands must stay apart."""
    suites = ["/a/s.toml", "/b/s.toml", "/a/s.toml"]
    write_packed([record(seed, command=[suite]) for seed, suite in enumerate(suites)], tmp_path)
    commands = [packed.command for packed in read_records(tmp_path)]
    assert commands == [["s.toml"], ["s.toml", "#2"], ["s.toml"]]
    with pytest.raises(InputError, match="differ only in the folders"):
        write_packed([record(spec=f"bc:path=/{x}/bc") for x in "ab"], tmp_path / "other")


@pytest.mark.parametrize(
    "content", [b"plain", gzip.compress(b"\n" * 1000)[:-9]], ids=["plain", "cut"]
)
def test_a_damaged_packed_file_is_refused(harness, tmp_path, content):
    (tmp_path / "runs.jsonl.gz").write_bytes(content)
    status, _, errors = harness("check", tmp_path)
    assert (status, "is not a whole gzip file" in errors) == (2, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "choice",
    [["--instances", "roads.csv", "--k", 2, "--weight", "top km/h"], ["--suite", "roads.toml"]],
)
def test_a_named_weight_is_found_again_from_a_packed_record(harness, tmp_path, choice):
    (tmp_path / "roads.csv").write_text("from,to,cost,top km/h\na,b,9,50\nb,c,1,80\n")
    (tmp_path / "roads.toml").write_text(
        'version = 1\n[[instances]]\nfiles = "roads.csv"\nk = 2\nweight = "top km/h"\n'
    )
    assert harness("run", *choice, "--methods", "greedy", "--jobs", 1, "--out", "out")[0] == 0
    assert harness("pack", "out", "--out", "copy")[0] == 0
    (packed,) = read_records("copy")
    assert (packed.value, packed.source) == (80, "./roads.csv --weight top%20km%2Fh")
    assert "graph: 1 of 1." in harness("check", "copy")[1]
