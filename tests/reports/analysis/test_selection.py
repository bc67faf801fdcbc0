"""`--methods`, `--rename`, `--baseline`, `--counters` and `--figure-width`."""

import pytest
from pytest import approx

from ksubgraph import InputError
from reports.analysis.selection import select
from reports.options import Options
from reports.tables.ranking import rankings
from tests.reports.records import campaign_of, heuristic, record, refused, rows_of

GRID = [f"tabu:tenure={tenure}" for tenure in (5, 10, 20)]


@pytest.fixture(scope="module")
def campaign():
    return campaign_of(
        record(method="mip1", counters={"rows": 3}),
        record(method="mip1:root=true", status="finished", value=None, bound=150),
        record(method="qcr"),
        record(method="qcr", threads=2),
        refused(method="picky"),
        *(heuristic(method=spec, value=90) for spec in GRID),
    )


def chosen(campaign, **flags):
    return select(campaign, Options.of(**flags))


@pytest.mark.parametrize(
    ("methods", "order"),
    [
        ("qcr (2 threads), mip1", ["qcr (2 threads)", "mip1"]),
        (["tabu:tenure=20.0", "qcr"], [GRID[2], "qcr"]),
        ("tabu:tenure={5,20},mip1", [GRID[0], GRID[2], "mip1"]),
        ("tabu:tenure={5..10..5}", GRID[:2]),
    ],
)
def test_methods_come_in_the_order_given(campaign, methods, order):
    part = chosen(campaign, methods=methods)
    assert list(part.order) == order
    assert set(part.runs.solver) == set(order)


def test_the_methods_left_out_still_give_the_best_value_and_are_cross_checked(campaign):
    (table,) = rankings(chosen(campaign, methods=GRID[0]))
    assert rows_of(table)[GRID[0]]["distance_percent"] == approx(10)
    assert not chosen(campaign_of(record(), heuristic(value=101)), methods="guess").sound


def test_a_new_name_follows_the_last_equals_sign_and_serves_the_other_flags(campaign):
    rename = ["tabu:tenure=5=Short", "mip1=MIP"]
    part = chosen(campaign, rename=rename, methods="Short", baseline="mip1")
    assert (list(part.order), part.baseline) == (["Short", "MIP"], "MIP")
    assert set(part.runs.label) == {"Short", "MIP", "MIP:root=true"}


def test_two_methods_can_swap_their_names(campaign):
    part = chosen(campaign, rename={"mip1": GRID[0], GRID[0]: "mip1"})
    assert part.runs.value[part.runs.label == "mip1"].tolist() == [90]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"methods": "mip9"}, "no run is of the method 'mip9'. The methods are: mip1"),
        ({"methods": "tabu:tenure={5,6}"}, "no run is of the method 'tabu:tenure=6'"),
        ({"methods": ","}, "name at least one"),
        ({"rename": "mip1"}, "write OLD=NEW"),
        ({"rename": "mip1=qcr"}, "would both be named 'qcr'"),
        ({"baseline": "tabu:tenure={5,10}"}, "must be one method"),
        ({"baseline": "picky"}, "cannot be the baseline"),
        ({"counters": "row"}, "The counters are: rows"),
        ({"figure_width": "3cm"}, "must be from 7 to 100 cm"),
        ({"figure_width": "wide"}, "such as 8.5cm"),
    ],
)
def test_bad_flags(campaign, flags, message):
    with pytest.raises(InputError, match=message):
        chosen(campaign, **flags)


@pytest.mark.parametrize("width", ["12.7cm", "127 mm", "5in", "361.35pt", 12.7])
def test_widths(width):
    assert Options.of(figure_width=width).figure_width == approx(5)
