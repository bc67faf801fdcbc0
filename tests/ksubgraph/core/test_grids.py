import subprocess

import pytest

from ksubgraph import InputError
from ksubgraph.core.grids import listed_specs
from ksubgraph.core.quantities import parse_seeds


def test_grids_multiply_within_a_list():
    assert listed_specs(["greedy, a:x={5, 10}:y={u,v},b", "greedy"]) == [
        *["greedy", "a:x=5:y=u", "a:x=5:y=v", "a:x=10:y=u", "a:x=10:y=v", "b"]
    ]


@pytest.mark.parametrize(
    "text",
    [
        "greedy,tabu:tenure={5,10,20},mip1",
        "a:x={1,2}:y={0.5,1e-3},b:z={u,v}",
        "a:x={5..20..5}",
        "a:x={3..-1}",
        "mip{1,2p}{,:root=true}",
        "a:pattern={name}",
    ],
)
def test_quoting_changes_nothing(text):
    words = subprocess.check_output(["bash", "-c", f"echo {text}"], text=True).split()
    assert sorted(listed_specs([text])) == sorted({s for word in words for s in word.split(",")})


@pytest.mark.parametrize(
    ("text", "cause"),
    [("a:x={5,10", "not closed"), ("a:x={5,}", "empty value"), ("a:x={1..999999999}", "points")],
)
def test_a_bad_grid_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        listed_specs([text])


def test_seeds():
    assert parse_seeds(3) == parse_seeds("3") == parse_seeds("0..2") == range(3)
    assert parse_seeds("101..110") == range(101, 111)
    for bad in (0, -1, 2.5, True, "5..3", "1,2", "", "20240101", f"{2**31}..{2**31}"):
        with pytest.raises(InputError):
            parse_seeds(bad)
