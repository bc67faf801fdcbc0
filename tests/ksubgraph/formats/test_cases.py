"""Small files in the layouts that other programs save, with the right values in expected.tsv."""

import csv
from itertools import combinations
from pathlib import Path

import pytest

from ksubgraph import InputError
from ksubgraph.formats import read_graph

CASES = Path(__file__).with_name("cases")
ROWS = list(csv.reader((CASES / "expected.tsv").read_text().splitlines()[1:], delimiter="\t"))
# Where a row allows both a value and a message: the options that give the value after the message.
SETTLED = {"user-movie.csv": {"format": "bipartite"}, "places.csv": None, "features.csv": None}


def best_of_three(graph):
    return max(graph.value(list(subset)) for subset in combinations(range(graph.n), 3))


def test_every_file_is_listed():
    assert {path.name for path in CASES.iterdir()} == {"expected.tsv", *(row[0] for row in ROWS)}


@pytest.mark.parametrize(("name", "flags", "value", "message"), ROWS, ids=[row[0] for row in ROWS])
def test_a_file_has_its_value_or_its_message(name, flags, value, message):
    words = flags.replace("--", "").split()
    options = dict(zip(words[::2], words[1::2], strict=True))
    if message == "note":
        assert "note: 9007199254740993 has too many digits" in read_graph(CASES / name).describe()
        return
    if name in SETTLED:
        with pytest.raises(InputError, match=message):
            read_graph(CASES / name, **options)
        if (options := SETTLED[name]) is None:
            return
    assert best_of_three(read_graph(CASES / name, **options).graph) == pytest.approx(float(value))
