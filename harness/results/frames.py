"""From results folders to the frame that reports read, with references and recomputed values."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from generators import rebuild
from generators.references import Reference, reference_for, strongest
from harness.results.against import kept_against, kept_repeats
from harness.results.kept_references import kept_references
from harness.results.pace import pace
from harness.results.reading import RUNS_FILE, Folder, expanded, read_records, records_file
from harness.results.records import Record, labels_hash
from harness.results.stored_proofs import proof_loss
from ksubgraph import InputError
from ksubgraph.core.question import Question
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.core.weights import Weights
from reports.analysis.columns import as_frame

# A record's fields, with those that `reports.analysis.columns` lists as added.
Row = dict[str, Any]
_OF_ANY_COPY = ("lost_proof", "own_reference", "pace", "pace_brief")


def load_frame(folders: Iterable[Folder]) -> pd.DataFrame:
    return frame_of(load_rows(folders))


def load_rows(folders: Iterable[Folder], *, beside: bool = False) -> list[Row]:
    """One row for each run in the folders. A run that was copied between them counts once.

    `beside` adds those of a campaign that a folder is set against, on the folder's instances.
    """
    rows: dict[tuple[Any, ...], Row] = {}
    for folder in folders:
        own = list(_read(folder))
        for record, row in [*own, *(_beside(folder, [r for r, _ in own]) if beside else ())]:
            first = rows.setdefault((record.key, record.finished_at, record.seconds), row)
            first.update(
                {name: row[name] for name in _OF_ANY_COPY if name in row and name not in first}
            )
    return list(rows.values())


def _read(folder: Folder) -> Iterable[tuple[Record, Row]]:
    """A proof that is lost no longer counts as checked. A packed folder never had any."""
    records, file, name = read_records(folder), records_file(folder), str(expanded(folder))
    references = kept_references(file.parent)
    for record in records:
        row = {**record.fields(), "folder": name}
        if references and (own := references.get((record.graph, record.question))):
            row["own_reference"] = own
        if file.name == RUNS_FILE and (loss := proof_loss(record, file.parent)):
            run = f"{record.instance}: {record.method}, seed {record.seed}"
            row.update(verified=None, lost_proof=f"{run}: its proof {name}/{record.proof} {loss}")
        yield record, row


def _beside(folder: Folder, own: Sequence[Record]) -> Iterable[tuple[Record, Row]]:
    home = records_file(folder).parent
    if against := kept_against(home):
        full, brief = pace(against.name, against.records, kept_repeats(home))
        added = {"folder": against.name, "pace": full, "pace_brief": brief}
        problems = {(record.graph, record.question) for record in own}
        for record in against.records:
            if (record.graph, record.question) in problems:
                yield record, record.fields() | added


def frame_of(rows: Sequence[Row]) -> pd.DataFrame:
    """It adds to the rows, and needs no method, and no graph that cannot be rebuilt."""
    by_problem, by_source = defaultdict(list), defaultdict(list)
    for row in rows:
        by_problem[row["graph"], Question.from_fields(row)].append(row)
        if row["vertices"] is not None:
            # The hash leaves out the labels, so one graph's subsets differ from source to source.
            by_source[row["source"] or "", row["graph"], row["labels"]].append(row)
    for problem, runs in by_problem.items():
        _add_reference(*problem, runs)
    for origin, runs in by_source.items():
        _add_recomputed(_rebuilt(*origin), runs)
    return as_frame(rows)


def _add_reference(graph: str, question: Question, runs: list[Row]) -> None:
    sources = sorted({run["source"] or "" for run in runs})
    found = [reference_for(graph, question, source) for source in sources]
    if best := strongest([*found, *_own_references(question, runs)], question):
        for run in runs:
            run.update(
                reference=best.value, reference_proven=best.proven, reference_credit=best.credit
            )


def _own_references(question: Question, runs: list[Row]) -> list[Reference]:
    if not (given := {run["own_reference"]: None for run in runs if "own_reference" in run}):
        return []
    sense = question.sense
    values = [run["value"] for run in runs if run["value"] is not None]
    bounds = [run[key] for run in runs for key in ("bound", "root_bound") if run[key] is not None]
    best = max(values, key=lambda value: sense * value, default=None)
    tightest = min(bounds, key=lambda bound: sense * bound, default=None)
    return [reference.beside(best, tightest, sense) for reference in given]


def _rebuilt(source: str, graph_hash: str, labels: str | None) -> Weights | None:
    """None if the source is missing here, or no longer holds the graph that was solved."""
    try:
        weights = rebuild(source)
    except InputError:
        return None
    same = weights.hash == graph_hash and labels in (None, labels_hash(weights.labels))
    return weights if same else None


def _add_recomputed(weights: Weights | None, runs: list[Row]) -> None:
    # Labels are matched as text, which is how a record holds those that JSON has no type for.
    # Without the graph, the subsets' own labels are enough to check their sizes and repeats.
    text = str if weights else repr
    known = weights.labels if weights else [label for run in runs for label in run["vertices"]]
    places = {text(label): place for place, label in enumerate(known)}
    values: dict[frozenset[int], float] = {}
    for run in runs:
        if strangers := [label for label in run["vertices"] if text(label) not in places]:
            run["subset_fault"] = f"the subset holds {strangers[0]}, which is not a vertex"
            continue
        subset = [places[text(label)] for label in run["vertices"]]
        # Constraints go by the graph's own numbers.
        question = Question.from_fields(run if weights else {**run, "constraints": None})
        if fault := question.infeasibility(subset, len(known), known):
            run["subset_fault"] = fault
        elif weights:
            if (members := frozenset(subset)) not in values:
                values[members] = weights.value(subset)
            run["recomputed"] = values[members]
            if fault := _fault_in_list(run, weights, question, places):
                run["subset_fault"] = fault


def _fault_in_list(
    run: Row, weights: Weights, question: Question, places: dict[str, int]
) -> str | None:
    for place, listed in enumerate(run.get("alternatives") or (), 1):
        subset = [places.get(str(label), str(label)) for label in listed["vertices"]]
        if fault := question.infeasibility(subset, weights.n, weights.labels):
            return f"in place {place} of its list, {fault}"
        value = weights.value(subset)
        if abs(value - listed["value"]) > Tolerance.from_fields(run).slack(value):
            return (
                f"in place {place} of its list, the subset is worth {value}, not {listed['value']}"
            )
    return None
