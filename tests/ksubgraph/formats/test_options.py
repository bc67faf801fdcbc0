import pytest

from ksubgraph import InputError
from ksubgraph.formats.options import ReadOptions


def test_options_are_equal_however_they_were_typed():
    typed = ReadOptions.of(format="Gset", duplicates="SUM", weight=3, columns="a, b")
    assert typed == ReadOptions(format="rudy", duplicates="sum", weight="3", columns=("a", "b"))


@pytest.mark.parametrize("columns", [["a,b", 'c"d'], [" a", '"b"'], [1, 2], "C..F"])
def test_stated_options_read_back(columns):
    options = ReadOptions.of(columns=columns, sheet="Trade 2020", weight=None)
    assert set(options.stated()) == {"columns", "sheet"}
    assert ReadOptions.of(**options.stated()) == options


@pytest.mark.parametrize(
    ("given", "message"),
    [({"wieght": "w"}, "Did you mean 'weight'"), ({"columns": "a,"}, "places from 1")],
)
def test_bad_options_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        ReadOptions.of(**given)
