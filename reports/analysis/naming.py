"""Give each problem and each method one name, and each run its place in the grid."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from reports.analysis.columns import PROBLEM
from reports.analysis.grouping import group_percentages

WEIGHT_ORDER = {"0-1": 0, "weighted": 1, "signed": 2}
FAMILY_ORDER = ("linear", "quadratic", "semidefinite", "cutting", "external", "heuristic")
# Enough of a hash to tell a user's graphs apart.
HASH_SHOWN = 8


def named(frame: pd.DataFrame) -> pd.DataFrame:
    """The runs in the order of their problems, with these columns added.

    - `problem`: a number for each graph, k and variant, and `name`, which no other problem has.
    - `category`: the weight family, with the variant if the frame holds several.
    - `label`: the method with its options and threads, and `solver`, the same without `root=true`.
    - `d` and `share`: the groups of density and of k/n in percent, each with a `_label`.
    """
    problems = _problems(frame)
    described = [column for column in problems if column in frame and column not in PROBLEM]
    runs = frame.drop(columns=described).merge(problems, on=PROBLEM)
    several = runs.threads.nunique() > 1
    suffixes = [f" ({t} threads)" if several and t > 1 else "" for t in runs.threads.tolist()]
    specs = list(zip(runs.spec.tolist(), suffixes, strict=True))
    runs["label"] = [spec + suffix for spec, suffix in specs]
    runs["solver"] = [spec.replace(":root=true", "") + suffix for spec, suffix in specs]
    return runs.sort_values(["problem", "label", "seed"], kind="stable", ignore_index=True)


def solvers_by_family(runs: pd.DataFrame) -> dict[str, list[str]]:
    """The methods in the order in which every table and legend lists them."""
    found: dict[str, list[str]] = {}
    for run in runs[["solver", "family"]].drop_duplicates("solver").itertuples():
        found.setdefault(run.family, []).append(run.solver)
    order = [*FAMILY_ORDER, *sorted(set(found) - set(FAMILY_ORDER))]
    return {family: sorted(found[family]) for family in order if family in found}


def variant(run: Any) -> str:
    """The problem's departures from a maximisation over exactly k vertices."""
    return ", ".join(["at most k"] * bool(run.at_most) + ["minimised"] * bool(run.minimize))


def _problems(frame: pd.DataFrame) -> pd.DataFrame:
    problems = frame.drop_duplicates(PROBLEM)[[*PROBLEM, "instance", "n", "density", "weights"]]
    rows = list(frame.loc[problems.index].itertuples())
    several = len({variant(row) for row in rows}) > 1
    densities = group_percentages((row.density, _is_nominal(row) or None) for row in rows)
    shares = group_percentages((_share(row), row.n) for row in rows)
    problems = problems.assign(
        name=_distinct_names(rows),
        category=[
            f"{row.weights}, {variant(row)}" if several and variant(row) else row.weights
            for row in rows
        ],
        d=[densities[row.density].centre for row in rows],
        d_label=[densities[row.density].label for row in rows],
        share=[shares[_share(row)].centre for row in rows],
        share_label=[shares[_share(row)].label for row in rows],
        order=[WEIGHT_ORDER.get(row.weights, len(WEIGHT_ORDER)) for row in rows],
    ).sort_values(["order", "category", "n", "d", "k", "name"])
    return problems.drop(columns=["order", "instance"]).assign(problem=np.arange(len(problems)))


def _share(run: Any) -> float:
    return 100 * run.k / max(run.n, 1)


def _is_nominal(run: Any) -> bool:
    """Whether the density was asked for. A round one is taken to be, even where it is met."""
    measured = 200 * run.edges / max(run.n * (run.n - 1), 1)
    return run.density % 5 == 0 or abs(run.density - measured) > 1e-9


def _distinct_names(problems: list[Any]) -> list[str]:
    """Each problem's name, followed by whatever tells it from others of that name."""
    names = [problem.instance for problem in problems]
    for detail in (
        lambda problem: f"graph {problem.graph[:HASH_SHOWN]}",
        lambda problem: f"k = {problem.k}",
        lambda problem: variant(problem),
    ):
        details = [detail(problem) for problem in problems]
        kinds = Counter(name for name, _ in set(zip(names, details, strict=True)))
        names = [
            f"{name} ({text})" if text and kinds[name] > 1 else name
            for name, text in zip(names, details, strict=True)
        ]
    return names
