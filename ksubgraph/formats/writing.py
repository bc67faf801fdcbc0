"""From a graph to a file. The same graph gives the same bytes on every platform."""

import gzip
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

import numpy as np

from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import Graph
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.labels import whole_numbers
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.catalogue import find_writable
from ksubgraph.formats.text.numerals import written

# Lines are formatted this many at a time, so that they never all exist as Python objects.
BATCH = 2**16


def write_graph(
    graph: Graph, path: str | os.PathLike[str], format: str, *, k: int | None = None
) -> list[str]:
    """Write a file, packed if its name ends in `.gz`, and return notes on what it does not hold.

    Every weight and every isolated vertex is kept exactly, or the format is refused. Only `csv`
    holds labels, and only `mdplib` holds k.
    """
    name = find_writable(format).name
    if graph.has_vertex_weights and name != "dimacs":
        raise InputError(f"{path}: {name} cannot hold the vertex weights; the format dimacs can")
    if k is not None and not 0 <= k <= graph.n:
        raise InputError(f"k is {k}, outside 0..{graph.n}, the number of vertices")
    if name == "mdplib":
        if k is not None and k != int(k):
            raise InputError(f"k must be a whole number, not {k!r}")
        check_size(edges=graph.n * (graph.n - 1) // 2, where=f"{path} would list every pair")
    store(_WRITERS[name](graph, k), Path(path))

    notes = []
    numbers = range(graph.n) if name == "mdplib" else range(1, graph.n + 1)
    if name != "csv" and graph.labels != numbers and list(graph.labels) != list(numbers):
        notes.append(f"{name} holds no labels: the vertices count from {numbers.start}, in order")
    if name != "mdplib" and k is not None:
        notes.append(f"{name} does not hold k")
    return notes


def store(pieces: Iterator[str], path: Path) -> None:
    """A failure leaves the old file in place, and never half of a new one."""
    try:
        target = path.resolve()
        is_special = target.exists() and not target.is_file()
        draft = path if is_special else target.with_name(f".{os.getpid()}-{id(pieces)}.part")
        try:
            with ExitStack() as stack:
                stream: IO[bytes] | gzip.GzipFile = stack.enter_context(draft.open("wb"))
                if path.suffix.lower() == ".gz":
                    stream = stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0))
                for piece in pieces:
                    stream.write(piece.encode())
            if not is_special:
                draft.replace(target)
        finally:
            if not is_special:
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: it cannot be written: {error.strerror or error}") from None


def _lines(form: str, *columns: np.ndarray) -> Iterator[str]:
    for start in range(0, len(columns[0]), BATCH):
        cells: list[Any] = [column[start : start + BATCH].tolist() for column in columns]
        if columns[-1].dtype.kind == "f":
            cells[-1] = map(written, cells[-1])
        yield "".join(map(form.format, *cells))


def _rudy(graph: Graph, _: int | None) -> Iterator[str]:
    yield f"{graph.n} {graph.edge_count} \n"
    yield from _lines("{} {} {}\n", graph.tails + 1, graph.heads + 1, graph.weights)


def _mdplib(graph: Graph, k: int | None) -> Iterator[str]:
    yield f"{graph.n}\n" if k is None else f"{graph.n} {int(k)}\n"
    starts = np.searchsorted(graph.tails, np.arange(graph.n + 1))
    for i in range(graph.n - 1):
        row, own = np.zeros(graph.n), slice(starts[i], starts[i + 1])
        row[graph.heads[own]] = graph.weights[own]
        yield from _lines(f"{i} {{}} {{}}\n", np.arange(i + 1, graph.n), row[i + 1 :])


def _dimacs(graph: Graph, _: int | None) -> Iterator[str]:
    yield f"p edge {graph.n} {graph.edge_count}\n"
    if graph.has_vertex_weights:
        yield from _lines("n {} {}\n", np.arange(1, graph.n + 1), graph.vertex_weights)
    form = "e {} {}\n" if (graph.weights == 1).all() else "e {} {} {}\n"
    yield from _lines(form, graph.tails + 1, graph.heads + 1, graph.weights)


def _matrix_market(graph: Graph, _: int | None) -> Iterator[str]:
    field = "integer" if graph.has_exact_sums else "real"
    yield f"%%MatrixMarket matrix coordinate {field} symmetric\n"
    yield f"{graph.n} {graph.n} {graph.edge_count}\n"
    yield from _lines("{} {} {}\n", graph.heads + 1, graph.tails + 1, graph.weights)


def _csv(graph: Graph, _: int | None) -> Iterator[str]:
    cells = np.array(_cells(graph.labels), dtype=object)
    yield "source,target,weight\n"
    yield from _lines("{},{},{}\n", cells[graph.tails], cells[graph.heads], graph.weights)
    # A loop of weight 0 changes no value, and keeps an isolated vertex in the graph.
    isolated = np.ones(graph.n, bool)
    isolated[graph.tails] = isolated[graph.heads] = False
    yield from _lines("{0},{0},0\n", cells[isolated])


def _cells(labels: Sequence[object]) -> list[str]:
    names = [str(label) for label in labels]
    if not names:
        raise InputError("csv cannot hold a graph without vertices")
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(f"csv cannot tell apart the two labels that print as {quoted(name)}")
        if not name or name != name.strip() or re.search("[\0\r\n\ufeff\ud800-\udfff]", name):
            raise InputError(f"csv cannot hold the label {quoted(name)} unchanged")
        seen.add(name)
    if (wholes := whole_numbers(names)) and len(set(wholes)) < len(names):
        raise InputError("csv cannot tell apart two labels that spell one number, as 2 and 2.0 do")
    plain = re.compile(r"[\w.+-]+")
    return [
        name if plain.fullmatch(name) else '"' + name.replace('"', '""') + '"' for name in names
    ]


_WRITERS: dict[str, Callable[[Graph, int | None], Iterator[str]]] = {
    "rudy": _rudy,
    "mdplib": _mdplib,
    "dimacs": _dimacs,
    "csv": _csv,
    "mtx": _matrix_market,
}
