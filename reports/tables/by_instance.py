"""The wide tables of papers: a row for each instance, and a group of columns for each method."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real

import numpy as np
import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.seeds import heuristic_runs, over_seeds
from reports.tables.table import Column, Table
from reports.text import count, duration, exact, listed, mean_value, rounded

KEYS = (
    Column("instance", "Instance"),
    Column("n", "n", count),
    Column("k", "k", count),
    Column("best", "Best known", exact),
)
SOLVED = Column("solved", "Solved", count, of="runs")
PROOF = (
    Column("seconds", "Time (s)", rounded),
    Column("gap_percent", "Gap (%)", rounded),
    Column("nodes", "Nodes", count),
)
ROOT_GAP = Column("root_gap_percent", "Root gap (%)", rounded)
VALUE, BEST = Column("best_value", "Value", exact), Column("best_value", "Best", exact)
MEAN = Column("mean_value", "Mean", mean_value)
TARGET = Column("median_seconds", "Time to target (s)", rounded)
OVER_SEEDS = (
    BEST,
    MEAN,
    Column("deviation", "SD", rounded),
    Column("reached", "Success", count, of="runs"),
    TARGET,
    Column("primal_integral_percent", "Primal integral (%)", rounded),
)

# A method's columns, their numbers by problem, and its total as shown.
Group = tuple[Sequence[Column], pd.DataFrame, str]


def by_instance(campaign: Campaign) -> Table:
    runs = campaign.timed[campaign.timed.status != "unsupported"]
    roots = campaign.roots[campaign.roots.status != "unsupported"]
    numbers = _numbers(runs, roots, campaign.counters)
    counters = [Column(f"counter {name}", name, _counter) for name in campaign.counters]
    is_heuristic = (runs.kind == "heuristic").groupby(runs.solver).all()
    groups = {}
    for solver, rows in numbers.groupby("solver"):
        own = rows.droplevel("solver")
        columns, total = _columns(own, is_heuristic.get(solver, False))
        groups[str(solver)] = [*columns, ROOT_GAP, *counters], own, total
    note = (
        f"Each run is under its own limit ({listed(map(duration, sorted(set(runs.time_limit))))}). "
        if len(runs)
        else ""
    ) + (
        "Time is that of a proof, and a mean over the seeds that gave one. The time to target is "
        "the median over seeds, and all else is a mean. The last row counts the instances that "
        "every run solved, or for a heuristic the runs that reached the best known value."
    )
    offered = sorted({name for each in runs.counters for name in each} - set(campaign.counters))
    hint = f"--counters adds any of these as columns: {listed(offered, 40)}." if offered else ""
    return _wide(campaign, "by-instance", "Every method on every instance", note, groups, hint)


def heuristics_by_instance(campaign: Campaign) -> list[Table]:
    runs = heuristic_runs(campaign)
    rows = over_seeds(runs[runs.status != "unsupported"])
    if not (rows.runs > 1).any():
        return []
    groups = {
        str(solver): (OVER_SEEDS, own.set_index("problem"), _share(own.reached, own.runs))
        for solver, own in rows.groupby("solver")
    }
    note = (
        "At the ranking's limit. The best, mean and sample deviation of the values are over the "
        "seeds that found a subset. A run succeeds if it reaches the best known value, and the "
        "time to that target is the median. The last row counts the successes."
    )
    return [_wide(campaign, "heuristics-by-instance", "Heuristics over seeds", note, groups)]


def _numbers(runs: pd.DataFrame, roots: pd.DataFrame, counters: Sequence[str]) -> pd.DataFrame:
    """A row for each method and problem."""
    keys = ["solver", "problem"]
    terms = runs[[*keys, "nodes"]].assign(
        seconds=runs.time.where(runs.solved),
        gap_percent=100 * runs.gap.replace(np.inf, np.nan),
        **{f"counter {name}": [_number(c, name) for c in runs.counters] for name in counters},
    )
    means = terms.groupby(keys).mean()
    tally = runs.assign(gapless=np.isinf(runs.gap)).groupby(keys)[["solved", "gapless"]].sum()
    parts = [
        means.assign(gap_percent=means.gap_percent.mask(tally.gapless > 0, np.inf)),
        tally,
        over_seeds(runs).set_index(keys),
        (100 * roots.groupby(keys).root_gap.max()).rename(ROOT_GAP.key),
    ]
    return pd.concat(parts, axis=1)


def _columns(own: pd.DataFrame, is_heuristic: bool) -> tuple[list[Column], str]:
    seeded = (own.runs > 1).any()
    if is_heuristic:
        return [*([BEST, MEAN] if seeded else [VALUE]), TARGET], _share(own.reached, own.runs)
    ran = own[own.runs.notna()]
    total = _share(ran.solved == ran.runs, ran.runs > 0) if len(ran) else ""
    # A method that proved everything needs no column of zeros.
    columns = [c for c in PROOF if c.key != "gap_percent" or (ran.gap_percent != 0).any()]
    return [SOLVED] * bool(seeded) + columns, total


def _wide(
    campaign: Campaign,
    name: str,
    title: str,
    note: str,
    groups: Mapping[str, Group],
    hint: str = "",
) -> Table:
    problems = campaign.runs.drop_duplicates("problem").set_index("problem")
    problems = problems[
        problems.index.isin([p for _, own, _ in groups.values() for p in own.index])
    ]
    data = {column.key: problems[column.key] for column in KEYS} | {"instance": problems.name}
    totalled = (
        "Reached" if TARGET in own else "Solved" for own, _, total in groups.values() if total
    )
    label = " or ".join(sorted(set(totalled), reverse=True)).capitalize()
    columns, footer = list(KEYS), [label] + [""] * (len(KEYS) - 1)
    for solver in _best_first(campaign, groups):
        offered, own, total = groups[solver]
        for column in (column for column in offered if own[column.key].notna().any()):
            keys = {key: f"{solver}: {key}" for key in (column.key, column.of) if key}
            data |= {new: own[key].reindex(problems.index) for key, new in keys.items()}
            of = keys.get(column.of, "")
            columns.append(column._replace(key=keys[column.key], of=of, group=solver))
            footer.append(total)
            total = ""
    totals = tuple(footer) if any(footer[1:]) else ()
    return Table(name, title, note, columns, pd.DataFrame(data), totals, hint)


def _best_first(campaign: Campaign, solvers: Iterable[str]) -> list[str]:
    """As they were asked for, or else as they rank."""
    ranked = list(campaign.standings[0].method) if campaign.contests else []
    places = {} if campaign.listing else {solver: place for place, solver in enumerate(ranked)}
    return sorted(campaign.in_order(solvers), key=lambda solver: places.get(solver, len(places)))


def _share(parts: pd.Series, wholes: pd.Series) -> str:
    return f"{count(parts.sum())}/{count(wholes.sum())}"


def _number(counters: dict[str, object], name: str) -> float:
    number = dict(counters).get(name)
    return float(number) if isinstance(number, Real) else np.nan


def _counter(number: float) -> str:
    """Most counters count, but some are times or gaps."""
    return count(number) if float(number).is_integer() else rounded(number)
