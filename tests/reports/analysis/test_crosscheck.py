import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reports import notices
from reports.tables.optima import optima
from tests.reports.records import campaign_of, heuristic, record, rows_of, unsolved

PROVEN = {"reference": 100, "reference_proven": True, "reference_credit": "A paper"}
BEST_KNOWN = {**PROVEN, "reference_proven": False}
NUMBERS = ("value", "bound", "root_bound", "reference", "recomputed")


def mirrored(run):
    """The same run on the negated graph, minimising."""
    negated = {key: -run[key] for key in NUMBERS if run.get(key) is not None}
    trace = [[t, *(None if x is None else -x for x in rest)] for t, *rest in run["trace"]]
    return {**run, **negated, "trace": trace, "minimize": True}


@pytest.fixture(params=["maximise", "minimise"])
def findings(request):
    def find(*runs):
        campaign = campaign_of(*(map(mirrored, runs) if request.param == "minimise" else runs))
        assert campaign.sound == (not campaign.check.contradictions)
        assert not (campaign.final.solved & campaign.final.contradicted).any()
        return [
            (found.kind, found.contradicted.split(",")[0], found.witness.split(",")[0])
            for found in campaign.check.contradictions
        ]

    return find


def test_runs_that_agree(findings):
    runs = [record(method="a"), unsolved(method="b", bound=100), heuristic(value=99)]
    assert findings(*({**run, **PROVEN} for run in runs)) == []


def test_two_optima_differ(findings):
    found = findings(record(method="low", value=99), record(method="high"))
    assert found == [("optima differ", "low", "high")]


def test_a_value_beats_a_bound(findings):
    assert findings(unsolved(bound=99), heuristic()) == [("value beats a bound", "exact", "guess")]


def test_a_value_beats_a_root_bound(findings):
    root = record(method="m:root=true", status="finished", value=None, root_bound=99.5)
    assert findings(root, heuristic()) == [("value beats a bound", "m:root=true", "guess")]


@pytest.mark.parametrize("reference", [PROVEN, BEST_KNOWN])
@pytest.mark.parametrize("run", [unsolved(bound=99), record(value=99)])
def test_a_bound_excludes_the_reference(findings, run, reference):
    found = findings({**run, **reference})
    assert found == [("bound excludes a known value", "exact", "the reference (A paper)")]


def test_an_unchecked_value_loses_to_a_proven_reference_and_accuses_nobody(findings):
    found = findings(heuristic(value=101, **PROVEN), record(**PROVEN))
    assert found == [("value beats a proven reference", "guess", "the reference (A paper)")]


def test_a_recomputed_value_refutes_a_proven_reference_and_those_who_agree_with_it(findings):
    assert findings(heuristic(value=101, recomputed=101, **PROVEN), record(**PROVEN)) == [
        ("value beats a proven reference", "the reference (A paper)", "guess"),
        ("value beats a bound", "exact", "guess"),
    ]


def test_a_verified_proof_outweighs_all_but_a_recomputed_subset(findings):
    proof = record(value=99, verified=True)
    assert findings(proof, heuristic()) == [("value beats a bound", "guess", "exact")]
    assert findings({**proof, **PROVEN})[0][1] == "the reference (A paper)"
    assert findings(proof, heuristic(recomputed=100))[0][1] == "exact"


def test_a_wrong_value_accuses_nobody(findings):
    found = findings(heuristic(value=105, recomputed=95), record())
    assert found == [("wrong value", "guess", "the graph")]


@pytest.mark.parametrize(
    ("fields", "kind"),
    [
        ({"subset_fault": "its subset repeats a vertex"}, "infeasible subset"),
        ({"verified": False}, "failed proof"),
        ({"bound": 101}, "unproven optimum"),
        ({"bound": None}, "unproven optimum"),
        ({"bound": 99}, "value beats a bound"),
    ],
)
def test_a_run_that_is_wrong_by_itself(findings, fields, kind):
    assert [found[:2] for found in findings(record(**fields))] == [(kind, "exact")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("value", "smallest", "within", "beyond"),
    [(1000.0, 1.0, 0.9e-3, 1.1e-3), (0.0, 50.0, 4e-5, 6e-5), (-2e-6, 1e-6, 1e-12, 3e-12)],
)
def test_the_tolerance_follows_the_scale(findings, value, smallest, within, beyond):
    real = {"smallest_weight": smallest, "largest_weight": 1e9, "granularity": 0}
    proof = record(value=value, **real)
    assert not findings(proof, heuristic(value=value + within, **real))
    assert findings(proof, heuristic(value=value + beyond, **real))


@pytest.mark.parametrize("other", [{"k": 11}, {"at_most": True}, {"graph": "another"}])
def test_other_problems_of_the_same_name_are_not_compared(other):
    campaign = campaign_of(record(), record(value=110, **other))
    assert campaign.sound
    assert campaign.runs.name.nunique() == 2


def test_one_problem_under_two_names_is_compared(findings):
    assert findings(record("a", graph="same"), heuristic("b", value=101, graph="same"))


def test_a_finding_names_instance_runs_seeds_and_folders():
    runs = record(value=99, folder="old"), record(seed=3, folder="new", recomputed=100)
    (found,) = campaign_of(*runs).check.contradictions
    assert found.instance == "a"
    assert found.detail == (
        "the optimum 100 of exact, seed 3, in new beats the optimum 99 of exact, seed 0, in old; "
        "the subset's value was recomputed"
    )


def test_beating_a_best_known_value_is_news():
    campaign = campaign_of(heuristic(value=103, **BEST_KNOWN))
    assert campaign.sound
    assert campaign.check.news == [
        "a: guess, seed 0 found 103, which beats the best known value of 100 (A paper)."
    ]
    assert not campaign_of(heuristic(**BEST_KNOWN)).check.news


def test_an_invalid_run_is_a_failure_and_its_bound_is_not_heard():
    campaign = campaign_of(record(status="invalid", value=90, bound=80), heuristic())
    assert not campaign.sound
    assert notices.verdict(campaign) == (
        "No contradiction in 2 runs on 1 instance, but 1 ended in error or invalid."
    )
    assert math.isnan(campaign.runs.best_bound[0])


def test_the_standing_of_each_optimum():
    campaign = campaign_of(
        record("verified", verified=True),
        record("proved", **PROVEN),
        unsolved("jointly", bound=100),
        heuristic("jointly"),
        heuristic("known", value=98, **PROVEN),
        unsolved("bound-verified", verified=True),
        record("refuted", verified=True, value=99),
        heuristic("refuted", recomputed=100),
    )
    rows = rows_of(optima(campaign), "instance")
    assert {name: (row["standing"], row["best"]) for name, row in rows.items()} == {
        "verified": ("verified", 100),
        "proved": ("proved", 100),
        "jointly": ("proved", 100),
        "known": ("known", 100),
        "bound-verified": ("open", 90),
        "refuted": ("open", 100),
    }
    assert notices.evidence(campaign)[:2] == [
        "Optima proved: 2 of 6; by two or more methods: 0; with a verified proof: 1.",
        "Reference optima reached: 1 of 2.",
    ]


@pytest.mark.slow
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 3), st.booleans()), min_size=1))
def test_what_stands_is_consistent_and_only_a_conflict_fells_a_run(claims):
    runs = campaign_of(
        *(
            unsolved(value=value, bound=value + gap, seed=seed, verified=verified or None)
            for seed, (value, gap, verified) in enumerate(claims)
        )
    ).runs
    standing = runs[~runs.contradicted]
    assert standing.value.max() <= standing.bound.min()
    assert runs.contradicted.any() == (runs.value.max() > runs.bound.min())


def test_a_root_run_is_the_fastest_only_where_no_other_proved_the_optimum():
    runs = [record("a", seconds=2), record("a", "exact:root=true"), record("b", "exact:root=true")]
    rows = rows_of(optima(campaign_of(*runs)), "instance")
    assert (rows["a"]["fastest"], rows["b"]["fastest"]) == ("exact", "exact:root=true")


def test_an_older_search_that_lost_no_step_stands(findings):
    older = {"largest_weight": 1e9, "smallest_weight": None}
    assert not findings(record(value=750, bound=750.5, **older))
