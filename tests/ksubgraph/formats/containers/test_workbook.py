import datetime
import io
import zipfile

import openpyxl
import pytest

from ksubgraph.formats.text import unpacking
from tests.ksubgraph.formats.samples import edges_of

EDGES = [["From", "To", "Share"], ["Lyon", "Bern", 0.25], ["Bern", "# 7", 3]]


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_the_only_sheet_with_data_is_read_wherever_its_table_stands(read):
    rows = [["Trade"], [], *([None, None, *row] for row in EDGES)]
    file = read(workbook(Empty=[], Trade=rows))
    assert edges_of(file.graph) == {("# 7", "Bern"): 3, ("Bern", "Lyon"): 0.25}
    assert (file.format, file.layout.split(",")[0]) == ("xlsx", "sheet 'Trade'")


def test_one_of_several_sheets_must_be_chosen(read, refusal):
    data = workbook(A=EDGES, B=EDGES[:2])
    assert "the sheets 'A', 'B' hold data: choose one with --sheet" in refusal(data)
    assert [read(data, sheet=sheet).graph.n for sheet in ("A", "B", 2)] == [3, 2, 2]
    assert "unknown sheet 'C'" in refusal(data, sheet="C")
    hidden = workbook(
        lambda book: setattr(book["A"], "sheet_state", "hidden"), A=EDGES, B=EDGES[:2]
    )
    assert read(hidden).graph.n == 2


def test_numbers_are_labels_and_dates_are_no_ends(read):
    day = datetime.date(2020, 1, 1)
    assert edges_of(read(workbook(A=[[day, 1, 2.0, 1.234], [day, 2, 30, 5]])).graph) == {
        (1, 2): 1.234,
        (2, 30): 5,
    }


@pytest.mark.parametrize("cell", ["#DIV/0!", "=B3*2"])
def test_a_cell_without_a_value_is_not_taken_for_an_empty_one(refusal, cell):
    rows = [[None, "a", "b", "c"], ["a", 0, 1, 2], ["b", 1, 0, cell], ["c", 2, 3, 0]]
    assert f"sheet 'A', row 3: '{cell}' is not a number" in refusal(workbook(A=rows))


def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_held(refusal):
    data = workbook(lambda book: book["A"].cell(1_000_000, 16_000, "x"), A=EDGES)
    assert "Is there a stray cell" in refusal(data)


def test_a_workbook_that_unpacks_too_far_is_refused(refusal, monkeypatch):
    monkeypatch.setattr(unpacking, "SMALL_FILE", 2**20)
    with zipfile.ZipFile(
        stream := io.BytesIO(workbook(A=EDGES)), "a", zipfile.ZIP_DEFLATED
    ) as book:
        book.writestr("xl/sharedStrings2.xml", b" " * 2**23)
    assert "times its packed size" in refusal(stream.getvalue())


def test_damage_is_named(refusal):
    assert "damaged" in refusal(workbook(A=EDGES)[:-40])
    assert "is empty" in refusal(workbook(A=[]))
    assert "this is xlsx, not rudy" in refusal(workbook(A=EDGES), format="rudy")
