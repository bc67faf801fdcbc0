import json
import os
import pty
import signal
from contextlib import suppress
from pathlib import Path

import pytest

from generators.suites.problem import PLAIN
from harness.execution.machine import usable_cores
from methods.testing.enumeration import enumerated_optimum
from tests.harness.support import FAULTS, is_gone, started, wait_for


@pytest.mark.slow
def test_by_default_it_proves_the_optimum_with_every_core(harness, graph):
    status, out, _ = harness("solve", graph, "--k", "5", "--proof", "best.proof", "--json")
    record = json.loads(out)
    assert (status, record["status"], record["verified"]) == (0, "optimal", True)
    assert record["value"] == enumerated_optimum(PLAIN.instance(graph, 5)[0])
    assert (record["method"], record["threads"]) == ("auto", usable_cores())


@pytest.mark.slow
def test_the_answer_is_in_the_files_own_labels_and_stays_text(harness):
    Path("people.csv").write_text("source,target,weight\n[red]Ann,Bo Li,2.5\nBo Li,zed,1\n")
    arguments = ["people.csv", "--k", "2", "--plugin", FAULTS, "--method", "fine"]
    status, out, err = harness("solve", *arguments, "--plot", "best.svg")
    assert status == 0
    assert "3 vertices, 2 edges" in err
    assert "value     2.5\n" in out
    assert 'vertices  "Bo Li" [red]Ann\n' in out
    assert "<svg" in Path("best.svg").read_text()


@pytest.mark.slow
def test_json_is_one_record_even_when_the_method_crashes(harness, graph):
    arguments = ["--plugin", FAULTS, "--method", "dies:how=segfault", "--seed", "7", "--at-most"]
    status, out, err = harness("solve", graph, "--k", "25%", *arguments, "--json")
    record = json.loads(out)
    assert (status, record["status"], record["vertices"]) == (1, "error", [1, 2, 3])
    assert (record["seed"], record["at_most"], record["threads"]) == (7, True, 1)
    assert "last words" in err


@pytest.mark.slow
def test_a_terminal_shows_the_search_and_ctrl_c_gives_the_best_so_far(graph, tmp_path, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = pty.openpty()
    os.set_blocking(screen, False)
    shown = bytearray()

    def shows_standing():
        with suppress(BlockingIOError):
            shown.extend(os.read(screen, 10_000))
        return b"bound 1000  gap" in shown

    note = tmp_path / "note"
    arguments = ["-", "--k", "4", "--plugin", FAULTS, "--method", f"hangs:note={note}"]
    with (
        graph.open() as file,
        started("harness", "solve", *arguments, stdin=file, stderr=terminal) as process,
    ):
        wait_for(lambda: shows_standing() and note.exists())
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate()
    os.close(screen)
    os.close(terminal)
    assert process.returncode == 130
    assert out.startswith("status    interrupted")
    assert "vertices  1 2 3 4\n" in out
    assert is_gone(note.read_text().split()[1])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("small.txt", "give --k"),
        ("small.txt --k 13", "outside 0..12"),
        ("small.txt --k 2.5", "not a value of k"),
        ("absent.txt --k 2", "absent.txt"),
        ("small.txt --k 2 --method tabo", "Did you mean 'tabu'"),
        ("small.txt --k 2 --format rudi", "Did you mean 'rudy'"),
        ("small.txt --k 2 --seed -1", "the seed is"),
        ("small.txt --k 2 --threads 0", "--threads"),
        ("small.txt --k 2 --time-limit 1y", "not a time limit"),
        ("small.txt --k 2 --method greedy --proof p", "greedy writes no proofs"),
        ("small.txt --k 2 --proof small.txt", "would overwrite the graph's own file"),
        ("small.txt --k 2 --proof .", "cannot be written"),
        ("small.txt --k 2 --plot absent/best.png", "there is no folder absent"),
        ("small.txt --k 2 --plot best.docx", "docx"),
    ],
)
def test_bad_input_gets_one_message(harness, graph, arguments, cause):
    status, out, err = harness("solve", *arguments.split())
    assert (status, out) == (2, "")
    assert cause in err
    assert err.count("\n") == 1
