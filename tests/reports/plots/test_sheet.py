import pytest

from reports.plots.sheet import shortened


@pytest.mark.parametrize("room", [9, 15, 21, 60])
def test_shortened_names_fit_and_stay_apart(room):
    names = [f"rnd_graph_20_{d}_1_random_1_100_{seed}_k5" for d in (25, 75) for seed in (1, 2)]
    lines = shortened(names, room)
    assert len(set(lines)) == len(names)
    assert max(map(len, lines)) <= room
