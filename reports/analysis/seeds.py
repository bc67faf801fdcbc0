"""What the runs of one method on one instance amount to, over their seeds."""

import numpy as np
import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.contests import contests


def heuristic_runs(campaign: Campaign) -> pd.DataFrame:
    return campaign.levelled[campaign.levelled.kind == "heuristic"]


def heuristic_contests(campaign: Campaign) -> list[pd.DataFrame]:
    return contests(heuristic_runs(campaign))


def over_seeds(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each method and instance. Values are those of the runs that have one."""
    sense = np.where(runs.minimize, -1, 1)
    runs = runs.assign(
        percent=100 * runs.distance.clip(upper=1),
        hit=np.isfinite(runs.reached),
        sense=sense,
        merit=sense * runs.value,
        integral=100 * runs.integral,
    )
    rows = runs.groupby(["solver", "problem", "name"]).agg(
        runs=("hit", "size"),
        reached=("hit", "sum"),
        proven=("best_proven", "all"),
        sense=("sense", "first"),
        best_value=("merit", "max"),
        mean_value=("value", "mean"),
        deviation=("value", "std"),
        best_seed_percent=("percent", "min"),
        mean_percent=("percent", "mean"),
        worst_seed_percent=("percent", "max"),
        deviation_percent=("percent", "std"),
        primal_integral_percent=("integral", "mean"),
        fastest_seed_seconds=("reached", "min"),
        median_seconds=("reached", "median"),
        slowest_seed_seconds=("reached", "max"),
    )
    return rows.assign(
        best_value=rows.sense * rows.best_value, success_percent=100 * rows.reached / rows.runs
    ).reset_index()


def over_instances(instances: pd.DataFrame) -> pd.DataFrame:
    """A row for each method of `over_seeds`, the best first: means, but medians of the times."""
    rows = instances.groupby(instances.solver.rename("method")).agg(
        instances=("problem", "size"),
        runs=("runs", "sum"),
        reached=("reached", "sum"),
        **{key: (key, "mean") for key in instances if key.endswith("_percent")},
        **{key: (key, "median") for key in instances if key.endswith("_seconds")},
    )
    return rows.reset_index().sort_values(["mean_percent", "median_seconds"])
