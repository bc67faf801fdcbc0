"""Save answers as `--save` asks: one table for them all, or a subgraph for each size."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from harness.campaign.outputs import check_outputs, for_size
from ksubgraph import InputError, Instance

KINDS = (".csv", ".graphml")


class Chosen(NamedTuple):
    """The subsets of one run, best first and counted from 0. There may be none."""

    instance: Instance
    subsets: list[list[int]]


def files_for(path: Path, sizes: Sequence[int] | None) -> list[Path]:
    """Those that saving to `path` writes. `sizes` is None unless several were asked for."""
    if (kind := path.suffix.lower()) not in KINDS:
        raise InputError(f"{path}: end the name in .csv for a table, or .graphml for the subgraph")
    return [path] if kind == ".csv" or sizes is None else [for_size(path, k) for k in sizes]


def table(runs: Sequence[Chosen], *, several: bool) -> Any:
    """A DataFrame with a row for each chosen vertex."""
    import pandas as pd

    from ksubgraph.formats.answers.members import member_table

    tables = []
    for instance, subsets in runs:
        for rank, subset in enumerate(subsets, 1):
            first = {"k": instance.k} if several else {}
            first |= {"rank": rank} if instance.question.top else {}
            tables.append(member_table(instance.weights, subset, first))
    if not tables:
        raise InputError("there are no chosen vertices: the method found no subset")
    return pd.concat([one for one in tables if len(one)] or tables[:1], ignore_index=True)


def save(
    runs: Sequence[Chosen], path: Path, inputs: Mapping[str, str], *, several: bool
) -> list[Path]:
    """Returns the files written. None of them may be among the `inputs`."""
    from ksubgraph.formats.answers.spreadsheet import write_table
    from ksubgraph.formats.answers.subgraph import write_subgraph

    if not (runs := [run for run in runs if run.subsets]):
        raise InputError("there is nothing to save: the method found no subset")
    files = files_for(path, [run.instance.k for run in runs] if several else None)
    check_outputs([(f"saving {file}", file, "another file") for file in files], inputs)
    if path.suffix.lower() == ".csv":
        write_table(table(runs, several=several), path)
    else:
        for (instance, subsets), file in zip(runs, files, strict=True):
            write_subgraph(instance.weights, subsets[0], file)
    return files
