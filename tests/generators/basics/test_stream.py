import itertools

import pytest

from generators.basics.stream import Stream
from tests.generators.rudy.literal_rudy import raw_values, uniform


@pytest.mark.parametrize(
    ("seed", "first", "around_refill", "percents"),
    [
        (0, [2029883356, 2073281797], [1642498118, 1677932786], [56, 97, 50, 40]),
        (8001, [1414150523, 1816102906], [980459474, 256494972], [23, 6, 83, 54]),
        (-314159, [119318998, 1301097714], [2012596624, 1535535511], [98, 14, 73, 14]),
    ],
)
def test_values_of_the_original(seed, first, around_refill, percents):
    values = Stream(seed).raw(55).tolist()
    assert values[:2] == first
    assert values[53:] == around_refill
    assert Stream(seed).uniform(100, 4).tolist() == percents


def test_rejection_as_in_the_original():
    stream = Stream(-314159)
    stream.raw(134)
    assert stream.pick(1431655765) == 748103812


def test_jumps_and_batches_do_not_change_the_order():
    stream, expected = Stream(7), raw_values(7)
    for count in (0, 53, 1, 3520, 1, 20_000, 3519):
        assert stream.raw(count).tolist() == list(itertools.islice(expected, count))
        size = 2**30 + 1  # rejects half of the values
        assert stream.uniform(size, 900).tolist() == [uniform(expected, size) for _ in range(900)]
        assert stream.pick(size) == uniform(expected, size)
