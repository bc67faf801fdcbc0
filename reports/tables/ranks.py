"""All the methods at once: their mean ranks, and Friedman's test of whether they differ."""

import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.scores import CRITERIA, scores, tells_apart
from reports.analysis.significance import (
    FEWEST_FOR_FRIEDMAN,
    FEWEST_INSTANCES,
    LEVEL,
    Friedman,
    friedman,
    mean_ranks,
)
from reports.notices import scope
from reports.tables.table import METHOD, Column, Table
from reports.text import count, probability, rounded

HEADERS = ("Time to proof", "Final gap", "From best", "Time to target")
TEST_COLUMNS = (
    Column("criterion", "Criterion"),
    Column("methods", "Methods", count),
    Column("instances", "Instances", count),
    Column("statistic", "Chi-square", rounded),
    Column("p", "p", probability),
    Column("verdict", "Verdict"),
)
RANKS_NOTE = (
    "On each instance, with its seeds averaged, the best method has rank 1, and methods that tie "
    "share their ranks. A run without a proof, or short of the best known value, has the limit as "
    "its time. A run with no gap is last in gap. An unsupported run found nothing. A method with "
    "no bounds is not ranked in time to proof or in gap."
)
TEST_NOTE = (
    f"On the ranks of each instance, corrected for ties, at the {LEVEL:.0%} level. It needs "
    f"{FEWEST_FOR_FRIEDMAN} methods and {FEWEST_INSTANCES} instances, and its p is rough below "
    "ten. It says that some methods differ, and not which."
)


def ranks(campaign: Campaign) -> list[Table]:
    """By each criterion in which the ranking's methods differ at all."""
    if not campaign.contests or campaign.contests[0].label.nunique() < 2:
        return []
    runs = campaign.contests[0]
    found = {
        Column(criterion.name, header, rounded): table
        for criterion, header in zip(CRITERIA, HEADERS, strict=True)
        if tells_apart(table := scores(runs, criterion))
    }
    if not found:
        return []
    means = pd.DataFrame({column.key: mean_ranks(table) for column, table in found.items()})
    means = means.dropna(how="all").sort_values(list(means)).reset_index(names="method")
    tests = pd.DataFrame(map(friedman, found.values()), columns=Friedman._fields)
    tests["criterion"] = [column.header for column in found]
    where = scope(runs, campaign)
    return [
        Table("mean-ranks", f"Mean ranks {where}", RANKS_NOTE, [METHOD, *found], means),
        Table("friedman", f"Friedman's test {where}", TEST_NOTE, TEST_COLUMNS, tests),
    ]
