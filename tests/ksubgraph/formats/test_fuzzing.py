"""Whatever is done to a file, reading ends in a graph or in one clear message."""

import json
import random
import re

import pytest

from ksubgraph import InputError
from ksubgraph.formats.catalogue import FORMATS
from tests.ksubgraph.formats.samples import SAMPLES

pytestmark = pytest.mark.filterwarnings("error")

ROUNDS = 300
SEEDS = {
    **SAMPLES,
    "labelled": 'Title\n;x;"y y";z\nx;;1,5;2\n"y y";1,5;;3\nz;2;3;\n',
    "named": 'Id,Source,Target,Cost\n1,"a, b",c,2\n2,c,d,3.5\n3,d,"a, b",1\n',
    "snap": "# Nodes: 4 Edges: 4\n4\t3\n3\t4\n1\t3\n2\t2\n",
    "points": "3\n0 1 5\n0 2 0\n1 2 6\n1.5 2.5\n0 1\n3 3\n",
    "weighted": "p col 3 2\nn 1 2\nn 3 4\ne 1 2\ne 2 3\n",
    "array": "%%MatrixMarket matrix array real symmetric\n2 2\n0\n4\n0\n",
    "constraints": "3 1 111 2\n1 4 8 2 6\n1 5 8 1 6\n1 1 1\n",
    "lists": '*Vertices 3\n1 "a"\n2 b\n*Arcslist\n1 2 3\n*Matrix\n0 1 0\n1 0 0\n0 0 0\n',
}
WORDS = [
    *[
        "0",
        "1",
        "-1",
        "2",
        "3",
        "11",
        "0.5",
        "1e308",
        "-1e308",
        "1e-320",
        "nan",
        "inf",
        "1,5",
        "1,000",
        "x",
        "e",
        "n",
        "p",
        "c",
        "é",
        "\u0661",
        "²",
    ],
    *"\n\n\t ,;|\"'#%*[]<>/&{}\r\0\x0c\x1c\x85\xa0\u2028\ufeff",
    *("", "", "9" * 12, "9" * 5000, "source", "weight", "*Edges", "node", "graph", "key", "sep="),
]


def damaged(text, chance):
    pieces = re.findall(chance.choice([r"[\w.]+|\W", r".*\n", r"(?s)."]), text)
    for _ in range(chance.choice([1, 1, 2, 3, 8])):
        at = chance.randrange(len(pieces) + 1)
        new = chance.choice([[], [chance.choice(WORDS)], chance.sample(pieces, bool(pieces))])
        pieces[at : at + chance.choice([0, 1, 1, 1, 2, len(pieces)])] = new
    content = bytearray("".join(pieces).encode())
    if content and chance.random() < 0.05:
        content[chance.randrange(len(content))] = chance.randrange(256)
    return bytes(content)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_damaged_files(read, tmp_path, seed):
    chance, outcomes = random.Random(seed), set()
    for _ in range(ROUNDS):
        content = damaged(SEEDS[seed], chance)
        format = chance.choice(
            [None, None, seed if seed in FORMATS else None, *FORMATS][: chance.choice([3, None])]
        )
        rule = None if format == "points" else chance.choice([None, "sum", "min"])
        try:
            file = read(content, format=format, duplicates=rule)
        except InputError as error:
            message = str(error).removeprefix(str(tmp_path / "sample"))
            # That a whole file has no use as points is the fault of no one line.
            place = r"(, line [1-9]\d*.*)?" if format == "points" else r", line [1-9]\d*"
            assert re.fullmatch(place + ": .{10,400}", message), content
            assert message.isprintable(), content
            outcomes.add("message")
        except Exception as error:
            error.add_note(f"{content!r} as {format}")
            raise
        else:
            labels = list(file.graph.labels)
            assert json.loads(json.dumps(labels)) == labels, content
            assert len(set(labels)) == file.graph.n, content
            assert file.describe().replace("\n", "").isprintable(), content
            outcomes.add("graph")
    assert outcomes == {"graph", "message"}
