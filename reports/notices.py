"""The verdict of the cross-check, and what a reader must know before trusting a comparison."""

import math

import pandas as pd

from ksubgraph.core.phrases import counted
from ksubgraph.core.statuses import FAILED
from reports.analysis.campaign import Campaign
from reports.analysis.contests import solved_instances
from reports.analysis.setups import setups
from reports.analysis.timing import suspect_timing
from reports.text import count, duration, listed, rounded


def verdict(campaign: Campaign) -> str:
    runs, found = campaign.checked.runs, len(campaign.check.contradictions)
    extent = f"{counted(len(runs), 'run')} on {counted(runs.problem.nunique(), 'instance')}"
    text = f"{counted(found, 'contradiction') if found else 'No contradiction'} in {extent}"
    if failed := runs.status.isin(FAILED).sum():
        text += f"{', and' if found else ', but'} {failed:,} ended in error or invalid"
    return text + "."


def evidence(campaign: Campaign) -> list[str]:
    """What was checked and proved, so that a verdict on little evidence reads as one."""
    campaign = campaign.checked
    runs = campaign.runs
    proofs = runs[(runs.status == "optimal") & ~runs.contradicted]
    line = f"Optima proved: {proofs.problem.nunique():,} of {runs.problem.nunique():,}"
    if len(proofs):
        line += (
            f"; by two or more methods: {(proofs.groupby('problem').solver.nunique() > 1).sum():,}"
        )
    if proofs.verified.any():
        line += f"; with a verified proof: {proofs.problem[proofs.verified].nunique():,}"
    lines = [line + "."]

    published = campaign.final[runs.reference_proven]
    if len(published):
        lines.append(
            f"Reference optima reached: {_reached(published):,} of {published.problem.nunique():,}."
        )
    subsets, recomputed = runs.value.notna().sum(), runs.recomputed.notna().sum()
    if subsets:
        line = f"Subsets valued again on the rebuilt graph: {recomputed:,} of {subsets:,}."
        if (runs.value.notna() & runs.recomputed.isna() & (runs.subset_fault == "")).any():
            line += " For the others the graph's source is missing here, or has changed."
        lines.append(line)
    return lines


def at_limit(campaign: Campaign) -> str:
    return f"at {duration(campaign.limit)}" if campaign.limit < math.inf else "with no limit"


def scope(runs: pd.DataFrame, campaign: Campaign) -> str:
    """What a comparison of these levelled runs covers."""
    return f"on {counted(runs.problem.nunique(), 'instance')}, {at_limit(campaign)}"


def beyond_the_ranking(campaign: Campaign) -> list[str]:
    """What the methods that had longer than the ranking's limit did with their time."""
    lines = []
    for label, runs in campaign.timed.groupby("label"):
        gained = runs.solved.sum() > campaign.levelled.solved[runs.index].sum()
        if gained or (runs.solved.any() and (runs.time_limit > campaign.limit).all()):
            limits = _limits(runs)
            under = "with no limit" if limits == "no limit" else f"at its own limit ({limits})"
            lines.append(
                f"{label} proved {count(solved_instances(runs, ['label']).sum())} of "
                f"{runs.problem.nunique():,} {under}, in at most "
                f"{rounded(runs.seconds[runs.solved].max())} s each."
            )
    return lines


def pace(campaign: Campaign, *, brief: bool = False) -> str:
    """How the machines compare, if runs of both sides of an `--against` are shown."""
    texts = set(campaign.runs.pace_brief if brief else campaign.runs.pace)
    return " ".join(sorted(texts - {""})) if len(texts) > 1 else ""


def warnings(campaign: Campaign) -> list[str]:
    timed, lines = campaign.timed, differences(campaign)
    supported = timed[timed.status != "unsupported"]
    if supported.time_limit.nunique() > 1:
        lines.append(
            f"The time limits differ ({_limits(supported)}). "
            f"Rankings are taken at {duration(campaign.limit)}."
        )
    return [*filter(None, [pace(campaign)]), *_kept_apart(campaign), *lines, *_coverage(campaign)]


def differences(campaign: Campaign) -> list[str]:
    """What differs among the runs, of all that should not, apart from their time limits."""
    runs = campaign.runs
    lines = []
    for name, graphs in runs.groupby("instance").graph.nunique().loc[lambda n: n > 1].items():
        lines.append(
            f"{graphs} different graphs are named {name}. They are kept apart, by their hashes."
        )
    lines += _other_setups(runs)
    sizes = sorted(runs.memory_limit.fillna(float("inf")).unique())
    # The default limit follows the number of jobs, which is no news unless it stopped a run.
    if len(sizes) > 1 and (runs.folder.nunique() > 1 or (runs.status == "memory_limit").any()):
        shown = (f"{size / 2**30:.3g} GiB" if size < float("inf") else "none" for size in sizes)
        lines.append(f"The memory limits differ: {listed(shown)}.")
    if suspect := suspect_timing(runs).sum():
        lines.append(
            f"CPU time and wall time disagree in {counted(suspect, 'run')}, "
            "so not every time can be trusted."
        )
    return lines


def _other_setups(runs: pd.DataFrame) -> list[str]:
    facets, lines = setups(runs), []
    for facet in facets.drop(columns="limit"):
        # Each method has a definition and a program of its own.
        groups = runs.spec if facet in ("definition", "program") else [""] * len(runs)
        for spec, texts in facets[facet].groupby(pd.Series(groups, runs.index)):
            if len(found := sorted(set(texts) - {""})) < 2:
                continue
            if facet == "machine":
                lines.append(
                    f"The machines differ, so times may not be comparable: {listed(found)}."
                )
            else:
                name = spec or str(facet).removeprefix("solver ")
                lines.append(f"The runs come from several versions of {name}: {listed(found)}.")
    return lines


def _kept_apart(campaign: Campaign) -> list[str]:
    runs = campaign.runs
    split = runs[runs.groupby("pooled").label.transform("nunique") > 1]
    if split.empty:
        return []
    return [
        "A method's runs under different versions, limits or machines are kept apart: "
        f"{listed(sorted(set(split.label)))}."
    ]


def _coverage(campaign: Campaign) -> list[str]:
    if not campaign.contests:
        return []
    timed, ranked = campaign.timed, campaign.contests[0]
    lines = []
    if ranked.problem.nunique() < timed.problem.nunique():
        lines.append(
            f"The ranking covers {ranked.problem.nunique():,} of the "
            f"{timed.problem.nunique():,} instances: those on which all of its methods ran."
        )
    if absent := set(timed.label[timed.status != "unsupported"]) - set(ranked.label):
        lines.append(f"Left out of the ranking for lack of runs: {listed(sorted(absent))}.")
    return lines


def _reached(runs: pd.DataFrame) -> int:
    """On how many instances a run that stands has the reference's value."""
    return len(
        {
            run.problem
            for run in runs.itertuples()
            if abs(run.value - run.reference) <= run.tolerance.slack(run.reference)
        }
    )


def _limits(runs: pd.DataFrame) -> str:
    return listed(duration(limit) for limit in sorted(runs.time_limit.unique()))
