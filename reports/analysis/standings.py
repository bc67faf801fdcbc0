"""The order of the methods in a contest."""

import numpy as np
import pandas as pd

from reports.analysis.averages import ratio_intervals, shifted_log, unshifted
from reports.analysis.contests import solved_instances


def standings(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each method of a contest, the best first."""
    terms = pd.DataFrame(
        {
            "solved": runs.solved,
            "log": shifted_log(runs.time),
            "gap_percent": 100 * runs.gap.clip(upper=1).where(np.isfinite(runs.gap)),
            "gapless": np.isinf(runs.gap),
            "distance_percent": 100 * runs.distance.clip(upper=1),
            "primal_integral_percent": 100 * runs.integral,
        },
        dtype=float,
    )
    instances = terms.groupby([runs.label.rename("method"), runs.problem]).mean()
    # Rounding lets equal sums of different fractions tie.
    rows = instances.groupby("method").mean().round(12)
    order = ["solved", "log", "gapless", "gap_percent", "distance_percent"]
    rows = rows.sort_values([*order, "primal_integral_percent"], ascending=[False] + [True] * 5)
    rows = rows.assign(
        solved=solved_instances(runs, ["label"]),
        found=solved_instances(runs.assign(solved=runs.distance == 0), ["label"]),
        instances=runs.problem.nunique(),
        runs=runs.groupby("label").size(),
        runs_solved=runs.solved.groupby(runs.label).sum(),
        no_gap=np.isinf(runs.gap).groupby(runs.label).sum(),
        unsupported=(runs.status == "unsupported").groupby(runs.label).sum(),
    )
    rows["seconds"] = unshifted(instances.log.groupby("method").mean())
    rows["ratio"] = rows.seconds / rows.seconds.iloc[0]
    logs = instances.log.unstack("method")[rows.index].to_numpy()
    rows["ratio_low"], rows["ratio_high"] = ratio_intervals(logs, base=0)
    # With nothing solved, a time would only repeat the limit.
    rows.loc[rows.runs_solved == 0, ["seconds", "ratio", "ratio_low", "ratio_high"]] = np.nan
    rows.loc[rows.index[0], ["ratio_low", "ratio_high"]] = np.nan
    return rows.reset_index()
