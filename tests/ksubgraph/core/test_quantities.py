import pytest

from ksubgraph import InputError
from ksubgraph.core.quantities import parse_k, parse_memory_limit, parse_time_limit


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("90", 90),
        (1e-5, 1e-5),
        (" 90 S", 90),
        (".5m", 30),
        ("2h", 7200),
        ("250ms", 0.25),
        ("None", None),
    ],
)
def test_time_limits(text, seconds):
    assert parse_time_limit(text) == seconds


@pytest.mark.parametrize("text", ["", "0", "-1", "nan", "inf", "1e999", "1y", "1m30s", "s", True])
def test_bad_time_limits(text):
    with pytest.raises(InputError, match="is not a time limit"):
        parse_time_limit(text)


@pytest.mark.parametrize(
    ("text", "size"),
    [("4G", 2**32), ("500mb", 500 * 2**20), ("1.5 GiB", 3 * 2**29), ("none", None)],
)
def test_memory_limits(text, size):
    assert parse_memory_limit(text) == size


@pytest.mark.parametrize("text", ["", "4", "0G", "-1G", "4X", "G"])
def test_bad_memory_limits(text):
    with pytest.raises(InputError, match="is not a memory limit"):
        parse_memory_limit(text)


@pytest.mark.parametrize(
    ("text", "n", "k"),
    [(0, 0, 0), ("10", 10, 10), ("25%", 10, 3), ("50%", 5, 3), ("14.5%", 100, 15), ("100%", 7, 7)],
)
def test_sizes(text, n, k):
    assert parse_k(text, n) == k


@pytest.mark.parametrize("text", ["-1", "11", "110%", "2.5", "half", "", "%", "9" * 30])
def test_bad_sizes(text):
    with pytest.raises(InputError, match=r"outside 0\.\.10|is not a value of k"):
        parse_k(text, 10)
