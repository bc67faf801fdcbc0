"""Choose methods and instances so that every method has run on every instance."""

import pandas as pd


def contests(runs: pd.DataFrame) -> list[pd.DataFrame]:
    """The runs of each fair comparison: none, one, or two where methods ran on different sets.

    The first holds the most comparisons, (methods - 1) x instances, that can be had by leaving out
    the methods with the fewest instances. The second holds every method, on what they all share.
    A method that supports none of a comparison's instances is no part of it.
    """
    runs = _without_idle_methods(runs)
    sets = {label: set(problems) for label, problems in runs.groupby("label").problem}
    labels = sorted(sets, key=lambda label: -len(sets[label]))
    candidates: list[tuple[list[str], set[int]]] = []
    for label in labels:
        chosen, shared = candidates[-1] if candidates else ([], sets[label])
        if shared & sets[label]:
            candidates.append(([*chosen, label], shared & sets[label]))
    if not candidates:
        return []
    largest = max(reversed(candidates), key=lambda c: (len(c[0]) - 1) * len(c[1]))
    found = (
        _without_idle_methods(runs[runs.label.isin(chosen) & runs.problem.isin(shared)])
        for chosen, shared in (
            [largest] if largest is candidates[-1] else [largest, candidates[-1]]
        )
    )
    return [weighted(contest) for contest in found if len(contest)]


def on_shared_instances(runs: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Within each group, the runs on the instances that all of its methods have run.

    Where they share none, methods are left out, those with the fewest instances first.
    """
    supported = (runs.status != "unsupported").groupby([runs[key] for key in [*by, "label"]])
    runs = runs[supported.transform("any")]
    if runs.empty:
        return runs
    methods = runs.groupby(by).label.transform("nunique")
    shared = runs.groupby([*by, "problem"]).label.transform("nunique") == methods
    barren = ~shared.groupby([runs[key] for key in by]).transform("any")
    rescued = [i for _, group in runs[barren].groupby(by) for i in contests(group)[-1].index]
    return runs[shared | runs.index.isin(rescued)]


def provers(runs: pd.DataFrame) -> list[str]:
    """The methods that are judged by their bounds: a heuristic is only if it has given one."""
    return list(runs.solver[(runs.kind != "heuristic") | runs.bound.notna()].unique())


def solved_instances(runs: pd.DataFrame, by: list[str]) -> pd.Series:
    """For each group, on how many instances every run is solved."""
    return runs.groupby([*by, "problem"]).solved.all().groupby(by).sum()


def weighted(runs: pd.DataFrame) -> pd.DataFrame:
    """Add `weight`: a method's runs on one instance share a weight of 1."""
    return runs.assign(weight=1 / runs.groupby(["label", "problem"]).seed.transform("size"))


def _without_idle_methods(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[runs.label.isin(runs.label[runs.status != "unsupported"].unique())]
