"""The verdict, the opening figure, the tables by instance, and results against an option."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from reports.analysis.grids import grids
from reports.contents import contents
from reports.plots.cactus import cactus
from reports.plots.canvas import styled
from reports.plots.target import target_curves
from reports.summary import summary
from reports.tables.by_instance import by_instance, heuristics_by_instance
from reports.text import NOTHING
from tests.reports.records import campaign_of, heuristic, record, refused, unsolved

FEW_PROOFS = (
    record("a", "fast", seconds=1, nodes=7, counters={"cuts": 12}),
    record("b", "fast", seconds=7, nodes=1200, counters={"cuts": 3000}),
    record("a", "slow", seconds=3),
    unsolved("b", "slow", value=100, bound=110),
    *(unsolved(name, "weak", value=100, bound=bound) for name, bound in (("a", 120), ("b", 200))),
    *(unsolved(name, "blind", bound=None) for name in "ab"),
)


def seeded(instance, values, method="guess", **fields):
    return [
        heuristic(instance, method, value, seconds=seed, seed=seed, **fields)
        for seed, value in enumerate(values, 1)
    ]


def test_the_verdict():
    # The times are the roots of 2 x 8 and of 4 x 11, less 1.
    assert summary(campaign_of(*FEW_PROOFS)) == [
        "fast ranks first: it proves 2 of 2 instances at 10 s, in a mean time of 3.00 s. "
        "slow is next: it proves 1, in 1.88 times that time, on too few instances to be sure of "
        "that. An unsolved run counts as the limit, which is less than it needs. "
        "Another 2 prove none. The least mean gap among them is weak's, 60.0%."
    ]


def test_the_verdict_on_heuristics_alone():
    assert summary(campaign_of(*seeded("a", [100, 100, 94]), *seeded("a", [90] * 3, "poor"))) == [
        "Of the 2 heuristics, guess does best: it reaches the best known value in 2 of 3 runs "
        "(median time 2.00 s, 2.00% short on average), on 1 instance. "
        "poor is next, with 0 of 3 runs (10.0% short on average)."
    ]


def test_the_opening_figure_goes_on_by_gap_and_draws_no_flat_line_at_zero():
    campaign = campaign_of(*FEW_PROOFS)
    with styled():
        (plot,) = cactus(campaign)

    def curves(panel):
        lines = {line.get_gid(): line for line in panel.lines if not line.get_marker()}
        return {s: lines[campaign.tag(s)] for s in campaign.order if campaign.tag(s) in lines}

    times, gaps = map(curves, plot.figure.axes)
    assert set(times) == {"fast", "slow"}
    assert list(gaps["slow"].get_ydata()) == [1, 2]
    assert 10 ** gaps["slow"].get_xdata()[-1] == approx(10)
    assert list(gaps["weak"].get_ydata()) == [0, 1, 2]
    assert 10 ** gaps["weak"].get_xdata() == approx([20, 20, 100])
    assert plot.remark == "No proof: weak.\nNo gap to draw: blind."


def test_the_table_by_instance():
    runs = [*FEW_PROOFS[:4], heuristic("a", value=99), refused("b", "guess", kind="heuristic")]
    table = by_instance(replace(campaign_of(*runs), counters=("cuts",)))
    assert table.groups == [("", 4), ("fast", 3), ("slow", 2), ("guess", 2)]
    assert [column.header for column in table.columns[4:7]] == ["Time (s)", "Nodes", "cuts"]
    assert [row[3:] for row in table.cells] == [
        ("100", "1.00", "7", "12", "3.00", "0", "99", "none"),
        ("100", "7.00", "1,200", "3,000", NOTHING, "10.0", NOTHING, NOTHING),
    ]
    assert [cell for cell in table.footer if cell] == ["Solved or reached", "2/2", "1/2", "0/1"]


def test_instances_are_listed_by_their_numbers():
    table = by_instance(campaign_of(record("g10"), record("g2"), record("g1")))
    assert list(table.data.instance) == ["g1", "g2", "g10"]


def test_heuristics_over_seeds_when_minimising():
    (table,) = heuristics_by_instance(
        campaign_of(*seeded("a", [110, 100, 100, 130], minimize=True))
    )
    # The deviation is the root of (0 + 100 + 100 + 400) / 3. Half of the runs make no median time.
    # Over 10 s the integrals are 1 + 9 x 0.1, 2, 3 and 4 + 6 x 0.3.
    assert table.cells[0][4:9] == ("100", "110", "14.1", "2/4", "none")
    assert table.data["guess: primal_integral_percent"].item() == approx((19 + 20 + 30 + 58) / 4)


def test_the_distribution_of_time_to_target_weighs_instances_alike():
    (runs,) = campaign_of(*seeded("a", [100, 90, 100, 90]), *seeded("b", [90, 100])).contests
    assert list(zip(*target_curves(runs)["guess"], strict=True)) == [(1, 12.5), (2, 37.5), (3, 50)]


@pytest.mark.slow
def test_a_grid_has_a_curve_for_each_setting_of_the_other_option():
    results = {(5, "a"): 90, (10, "a"): 100, (20, "a"): 96, (5, "b"): 80, (10, "b"): 100}
    runs = [
        run
        for (tenure, start), value in results.items()
        for run in seeded("g", [value, 100], f"tabu:start={start}:tenure={tenure}")
    ]
    campaign = campaign_of(*runs, heuristic("g", "greedy"))
    _, grid = grids(campaign)
    points = grid.points[grid.points.curve == "tabu:start=a"]
    assert (grid.option, list(points.value)) == ("tenure", ["5", "10", "20"])
    assert list(points.distance) == approx([5, 0, 2])
    missed, hit = math.sqrt(11 * 3) - 1, math.sqrt(2 * 3) - 1
    assert list(points["time-to-target"]) == approx([missed, hit, missed])
    with styled():
        (section,) = (section for section in contents(campaign) if section.name == "options")
    assert [plot.name for plot in section.shown] == ["option-tabu-start", "option-tabu-tenure"]
    drawn = [list(line.get_ydata()) for line in section.shown[1].figure.axes[0].lines]
    assert drawn == [approx([5, 0, 2]), approx([10, 0])]


def test_a_grid_keeps_the_value_that_is_the_default():
    runs = [record(method="m:depth=1", spec="m"), record(method="m:depth=2", seconds=3)]
    (grid,) = grids(campaign_of(*runs))
    assert dict(zip(grid.points.value, grid.points.time, strict=True)) == approx({"1": 1, "2": 3})
    assert grids(campaign_of(record(method="m"), record(method="m:cuts=none"))) == []
