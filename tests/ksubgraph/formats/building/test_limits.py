import gzip
import tracemalloc

import pytest

from ksubgraph.formats.building import limits
from ksubgraph.formats.text import unpacking

HUGE = 10**12
HEADERS = [
    f"{HUGE} 1\n1 2 1\n",
    f"9000000 {HUGE}\n1 2 1\n",
    f"{HUGE} 5\n",
    "20000 5\n0 1 1\n",
    f"p edge {HUGE} 1\ne 1 2\n",
    f"p edge 9 {HUGE}\ne 1 2\n",
    f"%%MatrixMarket matrix coordinate real general\n{HUGE} {HUGE} 1\n1 2 1\n",
    f"%%MatrixMarket matrix coordinate real general\n9 9 {HUGE}\n1 2 1\n",
    "%%MatrixMarket matrix array real symmetric\n20000 20000\n1\n",
    f"{HUGE} 9 1\n2 1\n1 1 3 1\n",
    f"*Vertices {HUGE}\n*Edges\n1 2\n",
    f"# Nodes: 9 Edges: {HUGE}\n1 2\n",
]


@pytest.fixture
def peak():
    tracemalloc.start()
    yield lambda: tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()


def test_the_limits_are_at_least_those_promised():
    limits.check_size(5_000_000, 50_000_000, where="here")
    with pytest.raises(limits.TooLarge, match="here: 50,000,001 edges"):
        limits.check_size(edges=limits.MOST_EDGES + 1, where="here")


@pytest.mark.parametrize("text", HEADERS)
def test_a_header_past_the_limits_allocates_nothing(refusal, peak, text):
    assert "more than the limit" in refusal(text)
    assert peak() < 2**21


def test_a_header_is_judged_before_the_rest_is_unpacked(refusal):
    packed = gzip.compress(f"p edge {HUGE} 1\n".encode() + b"e 1 2\n" * 10**5)
    assert "line 1: 1,000,000,000,000 vertices" in refusal(packed + b"never reached")


@pytest.mark.slow
def test_a_stream_that_unpacks_without_end_is_not_held_in_memory(refusal, peak):
    member = gzip.compress(b"1 2 1\n" * 2**18)
    assert "unpacks to over 256 MB" in refusal(member * 5000)
    assert peak() < 2 * unpacking.MOST_SPOOLED


def test_packed_zeros_are_refused_at_the_first_block(refusal, peak):
    assert "NUL byte" in refusal(gzip.compress(bytes(2**19)) * 5000)
    assert peak() < 2**24


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("limit", ["MOST_LINES", "MOST_BYTES", "MOST_VERTICES", "MOST_EDGES"])
def test_a_file_without_a_header_meets_the_limits_too(refusal, monkeypatch, pack, limit):
    monkeypatch.setattr(limits, limit, 50)
    assert "limit of 50" in refusal(pack("".join(f"a{i} b{i}\n" for i in range(99)).encode()))


def test_entities_are_not_expanded(refusal):
    levels = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
    text = f'<!DOCTYPE g [<!ENTITY e0 "ha">{levels}]><graphml><graph><node id="&e9;"/></graph>'
    assert "entities such as 'e0' are not expanded" in refusal(text + "</graphml>")
