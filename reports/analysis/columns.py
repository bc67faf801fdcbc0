"""The frame that everything here reads: one row a run, and no surprises in a column's type.

Its columns are the fields of a record and these, which the harness adds:

- `folder`: where the record was read.
- `reference`, `reference_proven`, `reference_credit`: the published value, if there is one.
- `recomputed`: the value of the subset on the rebuilt graph, if it could be rebuilt.
- `subset_fault`: why the subset is not feasible, if it is not.
- `pace`, `pace_brief`: for a run of the campaign named by `--against`, how the machines compare.

`as_frame` adds each run's `question` and `tolerance`, and `wide_optimum`: see `older`.
Missing text is "", a missing number is NaN, and no time limit is an infinite one.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ksubgraph.core.question import Question
from ksubgraph.core.tolerance import Tolerance, optimal_by_wide_scale

TEXT = (
    "instance", "weights", "graph", "source", "suite", "method", "spec", "family", "kind",
    "status", "message", "log", "finished_at", "folder", "reference_credit", "subset_fault",
    "definition", "program", "pace", "pace_brief",
)  # fmt: skip
NUMBERS = (
    "density", "edges", "largest_weight", "time_limit", "memory_limit", "value", "bound",
    "root_bound", "seconds", "cpu_seconds", "peak_memory", "nodes", "reference", "recomputed",
    "smallest_weight", "unlisted_bound",
)  # fmt: skip
WHOLE_NUMBERS = ("n", "k", "granularity", "seed", "threads")
FLAGS = ("at_most", "minimize", "root", "reference_proven", "all_listed")
OBJECTS = ("trace", "command", "machine", "versions", "counters", "alternatives")


def as_frame(records: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """The frame of records, which may hold the added columns too."""

    def field(name: str) -> list[Any]:
        return [record.get(name) for record in records]

    columns: dict[str, Any] = {
        **{name: [_text(text) for text in field(name)] for name in TEXT},
        **{name: np.array(field(name), dtype=float) for name in NUMBERS},
        **{name: np.array([x or 0 for x in field(name)], dtype=int) for name in WHOLE_NUMBERS},
        **{name: np.array(field(name), dtype=bool) for name in FLAGS},
        **{name: pd.Series([x or () for x in field(name)], dtype=object) for name in OBJECTS},
    }
    columns["time_limit"][np.isnan(columns["time_limit"])] = math.inf
    # Points have a distance for every pair.
    columns["density"][np.isnan(columns["density"])] = 100
    columns["verified"] = [verdict is True for verdict in field("verified")]
    columns["proof_refused"] = [verdict is False for verdict in field("verified")]
    columns["wide_optimum"] = np.array([optimal_by_wide_scale(r) for r in records], dtype=bool)
    columns["question"] = pd.Series([Question.from_fields(r) for r in records], dtype=object)
    columns["tolerance"] = pd.Series([Tolerance.from_fields(r) for r in records], dtype=object)
    return pd.DataFrame(columns)


def _text(text: object) -> str:
    """A file's name can hold a lone surrogate, which pandas refuses where pyarrow is installed."""
    return str(text or "").encode(errors="backslashreplace").decode()
