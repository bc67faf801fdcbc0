"""Each method against the baseline: a table for each criterion."""

from reports.analysis.averages import CONFIDENCE, SHIFT
from reports.analysis.campaign import Campaign
from reports.analysis.scores import FINAL_GAP, Criterion
from reports.analysis.significance import CAP, LEVEL
from reports.notices import at_limit
from reports.tables.table import METHOD, Column, Table
from reports.text import count, probability, rounded


def baseline_tables(campaign: Campaign) -> list[Table]:
    return [
        Table(
            f"baseline-{criterion.name}",
            f"Against {campaign.baseline}, {at_limit(campaign)}: {criterion.title}",
            _note(criterion),
            _columns(criterion),
            rows.loc[campaign.in_order(rows.index)].reset_index(names="method"),
        )
        for criterion, rows in campaign.duels.items()
    ]


def _columns(criterion: Criterion) -> list[Column]:
    effect = "Time ratio" if criterion.is_time else "Difference (points)"
    return [
        METHOD,
        Column("wins", "Wins", count, of="instances"),
        Column("ties", "Ties", count),
        Column("losses", "Losses", count),
        Column("effect", "Mean", rounded, group=effect),
        Column("low", f"{CONFIDENCE:.0%} from", rounded, group=effect),
        Column("high", "to", rounded, group=effect),
        Column("p", "p", probability, group="Wilcoxon"),
        Column("p_holm", "Holm", probability, group="Wilcoxon"),
        Column("verdict", "Verdict"),
    ]


def _note(criterion: Criterion) -> str:
    if criterion.is_time:
        effect = f"Times are compared as ln(t + {SHIFT:g} s), and a ratio below 1 is faster"
    else:
        where = f", where both have a gap, each capped at {CAP}%" * (criterion is FINAL_GAP)
        effect = f"The difference is the method's mean less the baseline's{where}"
    return (
        "Each row is on the instances that both methods ran and support, with an instance's seeds "
        f"averaged first. {criterion.rule} {effect}; its interval is a bootstrap over instances. "
        "The signed-rank test is two-sided and leaves out ties, and Holm's correction is over this "
        f"table. The verdict is at the {LEVEL:.0%} level: too few means that so few untied "
        "instances could not have reached it."
    )
