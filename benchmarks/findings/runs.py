"""The published runs as a frame, and a table as Markdown.

Nothing here uses `reports`, so a figure that is in both places has been worked out twice.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import pandas as pd

from generators import find_reference
from ksubgraph import load

RESULTS = Path(__file__).parents[2] / "docs" / "results"
QUESTION = ["graph", "k", "at_most", "minimize"]
NOTHING = "\N{EN DASH}"


@cache
def published(campaign: str) -> pd.DataFrame:
    """A row for each run, with its instance's proven `optimum`, and `root_gap` in percent of it."""
    runs = load(RESULTS / campaign)
    runs["solved"] = runs.status == "optimal"
    proved = runs.value.where(runs.solved).groupby([runs[key] for key in QUESTION]).transform("max")
    references = [find_reference(*question) for question in runs[QUESTION].itertuples(index=False)]
    known = [found.value if found and found.proven else None for found in references]
    runs["optimum"] = proved.fillna(pd.Series(known, dtype=float))
    if runs.optimum.isna().any():
        raise ValueError(f"{campaign} has an instance whose optimum is not proved")
    whole_root = runs.root & runs.status.isin(["finished", "optimal"])
    runs["root_gap"] = (100 * (runs.root_bound / runs.optimum - 1)).clip(lower=0).where(whole_root)
    runs["name"] = runs.spec.str.removesuffix(":root=true")
    # The published graphs were drawn at these densities, and measure a few points off.
    runs["d"] = 25 * (runs.density / 25).round().astype(int)
    return runs


def root_gaps(runs: pd.DataFrame, by: list[str]) -> pd.Series:
    """The mean for each group of root runs, of which none may have been cut short."""
    roots = runs[runs.root]
    if roots.root_gap.isna().any():
        raise ValueError("a root bound is missing, so its group has no mean")
    return roots.groupby(by).root_gap.mean()


def proofs(campaign: str, spec: str) -> pd.DataFrame:
    """A method's runs, which must all have ended with a proof for their times to have a mean."""
    runs = published(campaign)
    runs = runs[runs.spec == spec]
    if not runs.solved.all():
        raise ValueError(f"{spec} did not prove every optimum of {campaign}")
    return runs


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def code(names: Iterable[str]) -> list[str]:
    return [f"`{name}`" for name in names]
