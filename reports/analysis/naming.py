"""Give each problem and each method one name, and each run its place in the grid."""

import hashlib
import re
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from ksubgraph.core.question import Question
from reports.analysis.grouping import group_percentages
from reports.analysis.setups import editions

WEIGHT_ORDER = {"0-1": 0, "weighted": 1, "signed": 2}
FAMILY_ORDER = ("linear", "quadratic", "semidefinite", "cutting", "external", "heuristic")
# Enough of a hash to tell a user's graphs apart.
HASH_SHOWN = 8
ROOT = ":root=true"


def named(frame: pd.DataFrame) -> pd.DataFrame:
    """The runs in the order of their problems, with these columns added.

    - `problem`: a number for each graph and question, and `name`, which no other problem has.
    - `category`: the weight family, with the variant if the frame holds several.
    - `pooled`: the method with its options and threads, and `edition`, its set-up if that matters.
    - `label`: the two together, and `solver`, the same without `root=true`.
      `unrenamed` stays the solver's name when a report gives it another.
    - `d` and `share`: the groups of density and of k/n in percent, each with a `_label`.
    """
    numbers: dict[tuple[str, Question], int] = {}
    keys = zip(frame.graph, frame.question, strict=True)
    frame = frame.assign(key=[numbers.setdefault(key, len(numbers)) for key in keys])
    problems = _problems(frame)
    described = [column for column in problems if column in frame]
    runs = frame.drop(columns=described).join(problems, on="key").drop(columns="key")
    runs = _labelled(runs)
    return runs.sort_values(["problem", "label", "seed"], kind="stable", ignore_index=True)


def solvers_by_family(runs: pd.DataFrame) -> dict[str, list[str]]:
    """The methods in the order in which every table and legend lists them."""
    found: dict[str, list[str]] = {}
    for run in runs[["solver", "family"]].drop_duplicates("solver").itertuples():
        found.setdefault(run.family, []).append(run.solver)
    order = [*FAMILY_ORDER, *sorted(set(found) - set(FAMILY_ORDER))]
    return {family: sorted(found[family], key=_by_number) for family in order if family in found}


def variant(question: Question) -> str:
    """The question's departures from a maximisation over any k vertices."""
    words = {"k": "", "at_most": "at most k", "minimize": "minimised"}
    words["constraints"] = question.constraints_in_words
    words["top"] = f"top {question.top}"
    stated = (name for name, value in question.fields().items() if value)
    return ", ".join(filter(None, (words.get(name, name.replace("_", " ")) for name in stated)))


def _labelled(runs: pd.DataFrame) -> pd.DataFrame:
    several = runs.threads.nunique() > 1
    threads = [f"{t} threads" if several and t > 1 else "" for t in runs.threads.tolist()]

    def labels(*details: list[str]) -> dict[str, list[str]]:
        texts = (", ".join(filter(None, parts)) for parts in zip(*details, strict=True))
        ends = [f" ({text})" if text else "" for text in texts]
        specs = list(zip(runs.spec.tolist(), ends, strict=True))
        return {
            "label": [spec + end for spec, end in specs],
            "solver": [spec.replace(ROOT, "") + end for spec, end in specs],
        }

    runs = runs.assign(**labels(threads))
    edition = editions(runs)
    runs = runs.assign(pooled=runs.label, edition=edition, **labels(threads, edition))
    return runs.assign(unrenamed=runs.solver)


def _problems(frame: pd.DataFrame) -> pd.DataFrame:
    """A row for each `key`."""
    rows = list(frame.drop_duplicates("key").itertuples())
    problems = frame.drop_duplicates("key").set_index("key")[["k", "n", "density", "weights"]]
    # An older record only has a stand-in for its smallest weight, which its value enters.
    informed = frame.sort_values(["smallest_weight", "value"]).drop_duplicates("key")
    variants = [variant(row.question) for row in rows]
    several = len(set(variants)) > 1
    densities = group_percentages((row.density, _is_nominal(row) or None) for row in rows)
    shares = group_percentages((_share(row), row.n) for row in rows)
    problems = problems.assign(
        name=_distinct_names(rows),
        tolerance=informed.set_index("key").tolerance,
        category=[
            f"{row.weights}, {text}" if several and text else row.weights
            for row, text in zip(rows, variants, strict=True)
        ],
        d=[densities[row.density].centre for row in rows],
        d_label=[densities[row.density].label for row in rows],
        share=[shares[_share(row)].centre for row in rows],
        share_label=[shares[_share(row)].label for row in rows],
        order=[WEIGHT_ORDER.get(row.weights, len(WEIGHT_ORDER)) for row in rows],
        by_number=lambda named: named.name.str.replace(r"\d+", _padded, regex=True),
    ).sort_values(["order", "category", "n", "d", "k", "by_number", "name"])
    return problems.drop(columns=["order", "by_number"]).assign(problem=np.arange(len(problems)))


def _by_number(name: str) -> str:
    """A key by which tenure=5 comes before tenure=10."""
    return re.sub(r"(?<==)\d+", _padded, name)


def _padded(digits: re.Match[str]) -> str:
    return digits[0].zfill(20)


def _digest(question: Question) -> str:
    return hashlib.sha256(repr(question.key).encode()).hexdigest()[:HASH_SHOWN]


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
        lambda problem: variant(problem.question),
        lambda problem: f"question {_digest(problem.question)}",
    ):
        details = [detail(problem) for problem in problems]
        kinds = Counter(name for name, _ in set(zip(names, details, strict=True)))
        names = [
            f"{name} ({text})" if text and kinds[name] > 1 else name
            for name, text in zip(names, details, strict=True)
        ]
    return names
