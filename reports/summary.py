"""The verdict in a few sentences: who won, by how much, and how sure that is."""

import math

import numpy as np
import pandas as pd

from ksubgraph.core.phrases import counted
from reports.analysis.averages import CONFIDENCE
from reports.analysis.campaign import Campaign
from reports.analysis.contests import contests, provers
from reports.analysis.seeds import heuristic_contests, over_instances, over_seeds
from reports.analysis.significance import BETTER, LEVEL, TIED, TOO_FEW, UNCLEAR, WORSE
from reports.notices import at_limit, beyond_the_ranking, pace
from reports.text import count, listed, rounded

MOST_NAMED = 12
VERDICTS = {
    BETTER: "better",
    WORSE: "worse",
    TIED: "tied on every instance",
    UNCLEAR: "no clear difference",
    TOO_FEW: "too few instances to tell",
}


def summary(campaign: Campaign) -> list[str]:
    """A paragraph for each kind of method that the campaign has, and one on the baseline."""
    paragraphs = [
        " ".join([*_proofs(campaign), *beyond_the_ranking(campaign)]),
        _heuristics(campaign),
        _roots(campaign),
        against_baseline(campaign),
        pace(campaign, brief=True),
    ]
    return [paragraph for paragraph in paragraphs if paragraph]


def against_baseline(campaign: Campaign) -> str:
    """Each method by the first criterion on which enough instances part it from the baseline."""
    if not campaign.baseline:
        return ""
    if not campaign.duels:
        return f"No other method can be set against {campaign.baseline}."
    found: dict[str, tuple[str, str]] = {}
    for criterion, rows in campaign.duels.items():
        for method, verdict in zip(rows.index, rows.verdict, strict=True):
            _, earlier = found.get(method, ("", TIED))
            if earlier == TIED or (earlier == TOO_FEW and verdict not in (TIED, TOO_FEW)):
                found[method] = criterion.title, verdict
    sentences = []
    for criterion in campaign.duels:
        parts = [
            f"{words}: {listed(campaign.in_order(methods), MOST_NAMED)}"
            for verdict, words in VERDICTS.items()
            if (methods := [m for m, said in found.items() if said == (criterion.title, verdict)])
        ]
        if parts:
            sentences.append(f"In {criterion.title}, {'; '.join(parts)}.")
    opening = f"The baseline is {campaign.baseline} (Wilcoxon's test at {LEVEL:.0%}, after Holm)."
    return " ".join([opening, *sentences])


def _proofs(campaign: Campaign) -> list[str]:
    if not campaign.contests:
        return []
    runs, rows = campaign.contests[0], campaign.standings[0]
    rows = rows[rows.method.isin(provers(runs))]
    if rows.empty:
        return []
    proving, others = rows[rows.runs_solved > 0], rows[rows.runs_solved == 0]
    instances = counted(runs.problem.nunique(), "instance")
    if proving.empty:
        return [f"No method proves any of the {instances} {at_limit(campaign)}.", *_gaps(others)]
    first = proving.iloc[0]
    sentences = [
        f"{first.method} {'ranks first: it ' * (len(rows) > 1)}proves {count(first.solved)} of "
        f"{instances}{_seeds(first)} {at_limit(campaign)}, in a mean time of "
        f"{rounded(first.seconds)} s."
    ]
    if len(proving) > 1:
        sentences.append(_runner_up(proving.iloc[1]))
    if (proving.runs_solved < proving.runs).head(2).any():
        sentences.append("An unsolved run counts as the limit, which is less than it needs.")
    if len(others) == 1:
        sentences += [f"{others.method.iloc[0]} proves none.", *_gaps(others)]
    elif len(others):
        sentences += [f"Another {len(others)} prove none.", *_gaps(others)]
    return sentences


def _seeds(row: pd.Series) -> str:
    if row.runs == row.instances or row.runs_solved == row.runs:
        return ""
    return f" with every seed ({count(row.runs_solved)} of {count(row.runs)} runs)"


def _runner_up(row: pd.Series) -> str:
    text = (
        f"{row.method} is next: it proves {count(row.solved)}{_seeds(row)}, in "
        f"{rounded(row.ratio)} times that time"
    )
    if math.isnan(row.ratio_low):
        return f"{text}, on too few instances to be sure of that."
    interval = f"{CONFIDENCE:.0%} interval {rounded(row.ratio_low)} to {rounded(row.ratio_high)}"
    doubt = ", so the two may be equally fast" * bool(row.ratio_low <= 1 <= row.ratio_high)
    return f"{text} ({interval}{doubt})."


def _gaps(rows: pd.DataFrame) -> list[str]:
    best = rows.iloc[0]
    if best.no_gap:
        return []
    whose = f"The least mean gap among them is {best.method}'s," if len(rows) > 1 else "Its gap is"
    return [f"{whose} {rounded(best.gap_percent)}%{' on average' * (len(rows) == 1)}."]


def _heuristics(campaign: Campaign) -> str:
    if not (found := heuristic_contests(campaign)):
        return ""
    rows = over_instances(over_seeds(found[0]))
    first, *others = (row for _, row in rows.iterrows())
    who = f"Of the {len(rows)} heuristics, {first.method} does best: it" if others else first.method
    text = (
        f"{who} reaches the best known value in {_successes(first)}, "
        f"on {counted(first.instances, 'instance')}."
    )
    return text + (f" {others[0].method} is next, with {_successes(others[0])}." if others else "")


def _successes(row: pd.Series) -> str:
    details = [f"median time {rounded(row.median_seconds)} s"] * math.isfinite(row.median_seconds)
    details += [f"{rounded(row.mean_percent)}% short on average"] * bool(row.mean_percent)
    text = f"{count(row.reached)} of {counted(row.runs, 'run')}"
    return f"{text} ({', '.join(details)})" if details else text


def _roots(campaign: Campaign) -> str:
    """Only where root bounds are all that the campaign is about."""
    if campaign.contests or not (found := contests(campaign.roots)):
        return ""
    runs = found[0]
    gaps = runs.groupby(["solver", "problem"]).root_gap.max().groupby("solver").agg(np.average)
    gaps = (100 * gaps[np.isfinite(gaps)]).sort_values()
    if gaps.empty:
        return ""
    means = listed(f"{solver} {rounded(gap)}%" for solver, gap in gaps.items())
    return f"Mean root gaps on {counted(runs.problem.nunique(), 'instance')}: {means}."
