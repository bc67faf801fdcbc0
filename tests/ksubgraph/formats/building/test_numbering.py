import pytest

from ksubgraph.formats.building import numbering


@pytest.mark.parametrize("odd", ["a", "12345678", "123456789", "é", ""])
@pytest.mark.parametrize("waiting", [3, 100])
def test_packed_and_other_names_share_their_numbers(monkeypatch, odd, waiting):
    monkeypatch.setattr(numbering, "MOST_WAITING", waiting)
    batches = [["7", "07"], ["12345678", "7"], ["b", "07"], [odd, "b"], ["7", odd]]
    stream = numbering.Numbering()
    for batch in batches:
        stream.add(batch)
    numbers, names = stream.finish(), list(stream.numbers)
    assert [names[number] for number in numbers] == [name for batch in batches for name in batch]
