"""From results folders to the frame that reports read, with references and recomputed values."""

import math
import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from generators import find_reference, rebuild
from harness.results.records import labels_hash
from harness.results.store import Record, identity, read_records
from ksubgraph import Graph, InputError
from reports.analysis.columns import NUMBERS, PROBLEM, WHOLE_NUMBERS, as_frame

Folder = str | os.PathLike[str]

_ABSENT = type(None)
# The types of the fields that reports compute with. The store checks only a run's identity.
FIELD_TYPES: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(NUMBERS, (int, float, _ABSENT)),
    **dict.fromkeys(["density", "seconds", "largest_weight"], (int, float)),
    **dict.fromkeys(WHOLE_NUMBERS, (int,)),
    **dict.fromkeys(["vertices", "trace", "command"], (list, _ABSENT)),
    **dict.fromkeys(["machine", "versions"], (dict, _ABSENT)),
    "instance": (str,),
    "labels": (str, _ABSENT),
}


def load_frame(folders: Iterable[Folder]) -> pd.DataFrame:
    """One row for each run in the folders. A run that was copied between them counts once."""
    runs: dict[tuple[Any, ...], Record] = {}
    for folder in folders:
        for record in records_of(folder):
            runs.setdefault(
                (*identity(record), record.get("finished_at"), record["seconds"]), record
            )
    return frame_of(list(runs.values()))


def records_of(folder: Folder) -> list[Record]:
    """A folder's records, each with the `folder` that it came from."""
    name = str(Path(folder))
    return [{**record, "folder": name} for record in checked_records(folder)]


def checked_records(folder: Folder) -> list[Record]:
    """A folder's records as they are stored, if a report can be made from them."""
    records = read_records(folder)
    for record in records:
        _check(record, folder)
    return records


def frame_of(records: Sequence[Record]) -> pd.DataFrame:
    """The frame of these records. It needs no method, and no graph that cannot be rebuilt."""
    rows = [dict(record) for record in records]
    by_problem, by_source = defaultdict(list), defaultdict(list)
    for row in rows:
        by_problem[tuple(row[field] for field in PROBLEM)].append(row)
        if row.get("vertices") is not None:
            # The hash leaves out the labels, so one graph's subsets differ from source to source.
            by_source[str(row.get("source") or ""), row["graph"], row.get("labels")].append(row)
    for problem, runs in by_problem.items():
        _add_reference(problem, runs)
    for origin, runs in by_source.items():
        _add_recomputed(_rebuilt(*origin), runs)
    return as_frame(rows)


def _check(record: Record, folder: Folder) -> None:
    faulty = [
        field
        for field, types in FIELD_TYPES.items()
        if not isinstance(value := record.get(field), types)
        or (isinstance(value, float) and not math.isfinite(value))
    ]
    if faulty or not all(map(_is_point, record.get("trace") or ())):
        raise InputError(
            f"in {folder}, the record of {record['spec']} on {record.get('instance')} "
            f"has no valid {[*faulty, 'trace'][0]!r}"
        )


def _is_point(point: object) -> bool:
    match point:
        case [int() | float(), int() | float() | None, int() | float() | None]:
            return True
    return False


def _add_reference(problem: tuple[Any, ...], runs: list[Record]) -> None:
    sources = sorted({str(run.get("source") or "") for run in runs})
    found = [one for source in sources if (one := find_reference(*problem, source=source))]
    if found:
        sense = -1 if runs[0]["minimize"] else 1
        best = max(found, key=lambda one: (one.proven, sense * one.value))
        for run in runs:
            run.update(
                reference=best.value, reference_proven=best.proven, reference_credit=best.credit
            )


def _rebuilt(source: str, graph_hash: str, labels: str | None) -> Graph | None:
    """None if the source is missing here, or no longer holds the graph that was solved."""
    try:
        graph = rebuild(source)
    except InputError:
        return None
    return graph if graph.hash == graph_hash and labels in (None, labels_hash(graph)) else None


def _add_recomputed(graph: Graph | None, runs: list[Record]) -> None:
    # Labels are matched as text, which is how a record holds those that JSON has no type for.
    places = {str(label): place for place, label in enumerate(graph.labels)} if graph else {}
    values: dict[frozenset[str], float] = {}
    for run in runs:
        labels = [str(label) for label in run["vertices"]]
        if fault := _infeasibility(run, labels, places if graph else None):
            run["subset_fault"] = fault
        elif graph:
            if (subset := frozenset(labels)) not in values:
                values[subset] = graph.value([places[label] for label in labels])
            run["recomputed"] = values[subset]


def _infeasibility(run: Record, labels: list[str], places: dict[str, int] | None) -> str | None:
    """Size and repeats can be checked without the graph."""
    if places is not None and (strangers := [x for x in labels if x not in places]):
        return f"its subset holds {strangers[0]}, which is not a vertex of the graph"
    if len(set(labels)) < len(labels):
        return "its subset repeats a vertex"
    if len(labels) > run["k"] or (len(labels) < run["k"] and not run["at_most"]):
        wanted = f"at most {run['k']}" if run["at_most"] else run["k"]
        return f"its subset has {len(labels)} vertices, not {wanted}"
    return None
