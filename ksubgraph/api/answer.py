"""What `ks.solve` returns: a result that knows its instance, and shows itself."""

from __future__ import annotations

import html
import reprlib
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec import structs

from harness.campaign import saving
from harness.display.answer import describe_answer
from harness.display.terminal import in_notebook, printable
from harness.results.reading import Folder, expanded
from harness.results.records import Record
from ksubgraph.core.errors import InputError
from ksubgraph.core.instance import Instance
from ksubgraph.core.points import Points
from ksubgraph.own_packages import own_packages
from methods import Result
from methods.runtime.ranking import Alternative

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from harness.campaign.one_run import Solved

# More labels than this would bury the rest of the answer.
MOST_VERTICES_SHOWN = 100


@dataclass(frozen=True, repr=False)
class Answer(Result):
    """What `solve` returns: a `Result` that prints itself, in a notebook too.

    Attributes
    ----------
    instance
        The `Instance` that was solved.
    method
        The SPEC of the method that solved it.
    indices
        The places of `vertices` in the instance's `labels`, from 0.
    proof
        The path of the proof, if one was written and checked.
    pieces
        For a graph, the number of connected pieces of the subset.
    mean_distance
        For points, the mean distance over the chosen pairs.
    closest_pair
        For points, the labels of the two chosen ones that are nearest to each other.
    closest_distance
        The distance between those two.
    """

    instance: Instance
    method: str
    indices: list[int] | None
    proof: str | None
    pieces: int | None
    mean_distance: float | None
    closest_pair: tuple[Hashable, ...] | None
    closest_distance: float | None
    _lines: dict[str, str] = field(compare=False)
    _record: Record = field(compare=False)
    _chosen: saving.Chosen = field(compare=False)
    _inputs: dict[str, str] = field(compare=False)

    @classmethod
    def of(cls, solved: Solved, instance: Instance, inputs: dict[str, str]) -> Answer:
        """`instance` has the user's own labels, which the worker's may only have as text."""
        subset, record = solved.subset, solved.record
        vertices = None if subset is None else [instance.labels[vertex] for vertex in subset]
        brief = structs.replace(record, vertices=vertices and vertices[:MOST_VERTICES_SHOWN])
        lines = describe_answer(brief, interrupted=solved.outcome.cancelled)
        if (more := len(vertices or ()) - MOST_VERTICES_SHOWN) > 0:
            lines["vertices"] += f" and {more:,} more"
        own = dict(zip(record.vertices or (), vertices or (), strict=True))
        if listed := solved.outcome.result.alternatives:
            listed = [
                Alternative(one.value, [instance.labels[vertex] for vertex in members])
                for one, members in zip(listed, solved.subsets, strict=True)
            ]
        return cls(
            **{**vars(solved.outcome.result), "vertices": vertices, "alternatives": listed},
            instance=instance,
            method=record.spec,
            indices=subset,
            proof=record.proof if record.verified else None,
            pieces=record.pieces,
            mean_distance=record.mean_distance,
            closest_pair=tuple(own[label] for label in record.closest_pair or ()) or None,
            closest_distance=record.closest_distance,
            _record=record,
            _chosen=saving.Chosen(instance, solved.subsets),
            _inputs=inputs,
            _lines={
                name: printable(text) for name, text in {**lines, "method": record.spec}.items()
            },
        )

    @property
    def k(self) -> int:
        """The size that was asked for."""
        return self.instance.k

    @property
    def common(self) -> list[Hashable] | None:
        """The vertices that are in every one of the `alternatives`."""
        if not self.alternatives:
            return None
        shared = set.intersection(*(set(one.vertices) for one in self.alternatives))
        return [label for label in self.alternatives[0].vertices if label in shared]

    def value_of(self, labels: Iterable[Hashable]) -> float:
        """The value of any other subset, given by its labels."""
        return self.instance.value_of(labels)

    def rows(self) -> DataFrame:
        """A DataFrame of the chosen points, by label, with all the columns of their table."""
        if not isinstance(points := self.instance.weights, Points):
            raise InputError("only points have rows, and this is a graph: see `vertices`")
        if self.indices is None:
            raise InputError(f"there are no rows: the run ended {self.status}")
        return points.table_rows(self.indices)

    @own_packages()
    def table(self) -> DataFrame:
        """Each chosen `vertex` with what it `adds` to the value, and a point with its columns.

        With `top` it holds every listed subset, told apart by `rank`.
        """
        return saving.table([self._chosen], several=False)

    @own_packages()
    def save(self, path: Folder) -> Path:
        """Write the `table` as a `.csv`, or the best subset's subgraph as a `.graphml`."""
        return saving.save([self._chosen], expanded(path), self._inputs, several=False)[0]

    @own_packages()
    def plot(self, path: Folder | None = None) -> Figure:
        """Draw the subset among the rest, to a file or else with pyplot, and return the figure."""
        from reports.plots.subgraph import draw_subgraph

        if self.indices is None:
            raise InputError(f"there is no subset to draw: the run ended {self.status}")
        return drawn(partial(draw_subgraph, self.instance, self.indices), path)

    def __repr__(self) -> str:
        short = reprlib.Repr()
        short.maxlist = MOST_VERTICES_SHOWN
        why = f", message={self.message!r}" if self.message else ""
        return (
            f"Answer(status={self.status!r}, value={self.value}, bound={self.bound}, "
            f"vertices={short.repr(self.vertices)}{why})"
        )

    def __str__(self) -> str:
        width = max(map(len, self._lines))
        return "\n".join(f"{name:<{width}}  {text}" for name, text in self._lines.items())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        left = 'style="text-align: left; vertical-align: top"'
        rows = (
            f"<tr><th {left}>{name}</th><td {left}>{html.escape(text)}</td></tr>"
            for name, text in self._lines.items()
        )
        # The classes keep a notebook from reading a label's dollar signs as a formula.
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'


def drawn(draw: Callable[..., Figure], path: Folder | None) -> Figure:
    """`draw` takes a path, or None and a maker of figures."""
    if path is not None:
        return draw(expanded(path))
    from matplotlib import pyplot

    figure = draw(None, pyplot.figure)
    if in_notebook():
        pyplot.close(figure)  # or it would be shown twice: as the value, and as an open figure
    return figure
