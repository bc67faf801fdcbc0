from operator import itemgetter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from methods.runtime.registry import all_methods
from reports import notices
from reports.analysis.grouping import WIDEST_GROUP, group_percentages
from reports.plots.style import BUILT_IN, look, panels
from tests.reports.records import campaign_of, record


@pytest.mark.parametrize(
    ("edges", "labels"),
    [
        ([183, 218, 195, 382, 390, 590], ["23.5\u201327.9", "49\u201350", "75.6"]),
        ([1, 15, 16], ["0.128", "1.92\u20132.05"]),
    ],
)
def test_measured_densities_are_grouped(edges, labels):
    runs = (record(str(m), n=40, edges=m, density=100 * m / 780) for m in edges)
    assert list(campaign_of(*runs).runs.d_label.unique()) == labels


def test_nominal_densities_stay_apart():
    runs = (record(str(d), n=40, edges=round(7.8 * d), density=d) for d in (20, 22, 25, 30))
    assert list(campaign_of(*runs).runs.d_label) == ["20", "22", "25", "30"]


def test_shares_are_grouped_across_sizes_but_not_within_one():
    sizes = [(20, 5), (30, 8), (40, 10), (100, 50), (100, 51)]
    runs = campaign_of(*(record(f"{n} {k}", n=n, k=k) for n, k in sizes)).runs
    assert list(runs.share_label) == ["25\u201326.7"] * 3 + ["50", "51"]


@given(st.lists(st.floats(0, 100, allow_subnormal=False), max_size=60))
def test_groups_are_narrow_and_in_order(values):
    groups = group_percentages((value, None) for value in values)
    centres = [groups[value].centre for value in sorted(values)]
    assert centres == sorted(centres)
    assert all(abs(groups[value].centre - value) <= WIDEST_GROUP for value in values)


def test_two_graphs_with_one_name_are_kept_apart_with_a_warning():
    campaign = campaign_of(record(graph="1" * 32), record(graph="2" * 32, value=7))
    assert list(campaign.runs.name) == ["a (graph 11111111)", "a (graph 22222222)"]
    assert "2 different graphs are named a." in notices.warnings(campaign)[0]


def test_variants_are_never_pooled():
    runs = campaign_of(record(), record(minimize=True, at_most=True)).runs
    assert list(runs.category) == ["0-1", "0-1, at most k, minimised"]


def test_other_hardware_is_warned_of_but_not_another_host():
    first = record()
    renamed, other = ({**first["machine"], **change} for change in ({"host": "b"}, {"cpu": "B"}))
    assert not notices.warnings(campaign_of(first, record("b", machine=renamed)))
    assert "machines differ" in notices.warnings(campaign_of(first, record("b", machine=other)))[0]


def test_no_two_methods_look_alike_or_share_a_colour_in_a_panel():
    sizes = {"linear": 19, "quadratic": 4, "semidefinite": 2, "cutting": 2, "mine": 1}
    campaign = campaign_of(
        *(record(method=f"{f}{i}", family=f) for f, size in sizes.items() for i in range(size))
    )
    looks = [look(campaign, solver) for solver in campaign.order]
    assert len({(own["marker"], own["linestyle"]) for own in looks}) == 28, "they differ in grey"
    for drawn in (list(campaign.order), list(campaign.order)[::4]):
        found = panels(campaign, drawn, most=9)
        assert sorted(solver for panel in found for solver in panel.solvers) == sorted(drawn)
        for panel in found:
            assert len({look(campaign, s)["color"] for s in panel.solvers}) == len(panel.solvers)


@pytest.mark.slow
def test_a_built_in_method_looks_the_same_in_every_report():
    families = {
        name: method.family
        for name, method in all_methods().items()
        if method.function.__module__.startswith("methods.") and method.family != "external"
    }
    assert set(families) <= set(BUILT_IN)
    runs = [record(method=name, family=family) for name, family in families.items()]
    every = campaign_of(*runs)
    assert [panel.title for panel in panels(every, families, 9)].count("linear") == 1
    signs = itemgetter("color", "marker")
    looks = [signs(look(every, name)) for name in families]
    for name, run, expected in zip(families, runs, looks, strict=True):
        pair = campaign_of(run, record(method="a-plugin", family=families[name]))
        assert signs(look(pair, name)) == expected
        assert signs(look(pair, "a-plugin")) not in looks
        assert len(panels(pair, pair.order, 9)) == 1
