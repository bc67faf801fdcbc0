import random

import pytest

from ksubgraph.formats.text import bulk
from tests.ksubgraph.formats.samples import edges_of

FORMS = ["{},{},{}\n", "{} {} {}\n", '"{}";"{}";{},5\n', "{} , {},{}%\n", "{}\t{}\t{}\tx y\n"]
ODD_LINES = ["", "\n", "# a b 3\n", "far,too,1,many,cells\n", ",b,3\n", 'a,"b,3\n', "a,b,x\n"]
ODD_LINES += ["a,b,nan\n", "a,b,1_0\n", 'a, "b",3\n', f"{'long' * 9},b,3\n", f"{'long' * 99},b,3\n"]
ODD_LINES += ["Zoë,à,2\n", "a\xa0b c 2\n", '"a\nb",c,3\n', "a,b,9007199254740993\n", " v1 ,v2,0\n"]


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
def test_bulk_reading_changes_no_graph_note_or_message(read, monkeypatch, form):
    def outcome(text):
        try:
            file = read(text, duplicates="max")
        except ValueError as error:
            return str(error)
        return edges_of(file.graph), file.notes

    chance = random.Random(form)
    rows = [form.format(f"v{i}", f"v{chance.randrange(i)}", i % 7 + 1) for i in range(1, 260)]
    texts = ["".join([*rows[:230], line, *rows[230:]]) for line in ODD_LINES]
    parsed, number_names = [], bulk.number_names
    monkeypatch.setattr(bulk, "BLOCK", 999)
    monkeypatch.setattr(bulk, "number_names", lambda cells: parsed.append(1) or number_names(cells))
    fast = list(map(outcome, texts))
    assert parsed
    monkeypatch.setattr(bulk, "read_columns", lambda *_: None)
    assert fast == list(map(outcome, texts))
