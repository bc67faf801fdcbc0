"""How often the heuristics reach a proven optimum, in the campaigns on small graphs."""

from collections.abc import Iterator

import pandas as pd

from benchmarks.findings.runs import NOTHING, code, markdown, published

HEURISTICS = ("greedy", "tabu", "memetic")
CAMPAIGNS = ("clique48", "clique30", "scaling")


def tables() -> Iterator[str]:
    rows = []
    for campaign in CAMPAIGNS:
        runs = published(campaign)
        rows.append([f"`{campaign}`", *(_reached(runs[runs.spec == name]) for name in HEURISTICS)])
    yield markdown(["Campaign", *code(HEURISTICS)], rows)


def _reached(runs: pd.DataFrame) -> str:
    if runs.empty:
        return NOTHING
    worst = (100 * (1 - runs.value / runs.optimum)).max()
    text = f"{(runs.value == runs.optimum).sum()} of {len(runs)}"
    return f"{text}, at worst {worst:.2f}% short" if worst else text
