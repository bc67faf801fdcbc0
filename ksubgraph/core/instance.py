"""A graph, and the question asked of it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.graph import Graph
from ksubgraph.core.quantities import parse_k
from ksubgraph.core.question import CONSTRAINTS, FIELDS, Question
from ksubgraph.core.remainder import refuse_clash
from ksubgraph.core.weights import Weights

if TYPE_CHECKING:
    from ksubgraph.formats.options import ReadOptions


def _options(**given: Any) -> ReadOptions:
    from ksubgraph.formats.options import ReadOptions

    return ReadOptions.of(in_python=True, **given)


class _GraphOfWeights:
    """The field `graph`, which is given any `Weights` and lists their edges only when read."""

    def __set__(self, instance: Instance, weights: Weights) -> None:
        vars(instance)["weights"] = weights

    def __get__(self, instance: Instance | None, owner: type) -> Graph:
        if instance is None:
            raise AttributeError("graph")  # which tells `dataclass` that there is no default
        return instance.weights.as_graph()


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """A graph or points, and the question asked of them. It cannot be changed.

    The question is which k vertices have the largest sum of edge and vertex weights. An instance
    has no name, so that no method can recognise one.

    Attributes
    ----------
    graph
        The `Graph`. For points it lists every pair, which takes 5,000 points at most.
    k
        How many vertices to choose.
    at_most
        Whether fewer than k are allowed.
    minimize
        Whether the smallest sum is asked for.
    padding
        How many vertices a reduction added at the end. They are interchangeable, so a search should
        not branch on them.

    Notes
    -----
    Code that serves every kind of weights uses `weights`, `question` and `Instance.of`. Reading
    `graph`, as `dataclasses.replace` does, asks for every pair. `basis` is how `replace` keeps the
    constraints: the question is that one, with this instance's own k, `at_most` and `minimize`.
    """

    graph: _GraphOfWeights = _GraphOfWeights()
    k: int  # type: ignore[misc]
    _: KW_ONLY
    at_most: bool = False
    minimize: bool = False
    padding: int = 0
    basis: Question | None = None
    weights: Weights = field(init=False)
    question: Question = field(init=False)

    def __post_init__(self) -> None:
        question = Question(self.k, at_most=self.at_most, minimize=self.minimize)
        own = question.fields()
        if self.basis is not None:
            same = all(getattr(self.basis, name) == own[name] for name in own)
            question = self.basis if same else replace(self.basis, **own)
        if not 0 <= question.k <= self.n:
            raise InputError(f"k is {self.k}, outside 0..{self.n}, the number of vertices")
        if (last := question.last_vertex) >= self.n:
            raise InputError(f"a constraint names vertex {last}, outside 0..{self.n - 1}")
        vars(self).update(own, question=question, basis=question)

    @classmethod
    def of(cls, weights: Weights, question: Question, padding: int = 0) -> Instance:
        own: dict[str, Any] = {name: getattr(question, name) for name in FIELDS}
        return cls(weights, **own, padding=padding, basis=question)

    def asking(self, **changes: Any) -> Instance:
        """The same weights, with these fields of the question changed. Vertices go by number."""
        return Instance.of(self.weights, replace(self.question, **changes), self.padding)

    def constrained(
        self,
        *,
        require: Any = None,
        forbid: Any = None,
        apart: Any = None,
        groups: Any = None,
        per_group: Any = None,
    ) -> Instance:
        """With these constraints, which go by label as those of `ks.solve` do."""
        from ksubgraph.formats.constraints.side_files import Surroundings
        from ksubgraph.formats.constraints.stated import constrained

        given = dict(zip(CONSTRAINTS, (require, forbid, apart, groups, per_group), strict=True))
        around = Surroundings(warnings.warn, _options())
        question = constrained(self.question, given, self.weights, around)
        refuse_clash(question, self.labels)
        return Instance.of(self.weights, question)

    def __repr__(self) -> str:
        return f"Instance({self.weights!r}, {self.question!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._parts() == other._parts()

    def __hash__(self) -> int:
        return hash(self._parts())

    def _parts(self) -> tuple[Weights, Question, int]:
        return self.weights, self.question, self.padding

    # The readers are imported where they are used, so that a method pays nothing for them.

    @classmethod
    def from_file(
        cls,
        path: str | os.PathLike[str],
        k: int | str | None = None,
        *,
        at_most: bool = False,
        minimize: bool = False,
        **reading: Any,
    ) -> Instance:
        """From a file, or `-`, with the flags for reading as keywords.

        Without `k`, the file must state it. In each of these constructors k may also be a share
        such as `"25%"`. Different weights for one pair are refused unless `duplicates` is `sum`,
        `mean`, `min` or `max`, and whatever is dropped or assumed is reported as a `UserWarning`.
        """
        from ksubgraph.formats.reading import read_file

        file = read_file(path, _options(**reading))
        if (k := file.k if k is None else k) is None:
            raise InputError(f"{path}: the file does not state k, so pass one")
        return cls._noted(file.weights, k, at_most, minimize, file.notes)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        k: int | str,
        *,
        weight: str | None = "weight",
        vertex_weight: str | None = "weight",
        duplicates: str | None = None,
        at_most: bool = False,
        minimize: bool = False,
    ) -> Instance:
        """From any kind of networkx graph. Its nodes become the labels.

        `weight` and `vertex_weight` name attributes. Without them, an edge weighs 1 and a vertex 0.
        """
        from ksubgraph.formats.memory import objects

        options = _options(duplicates=duplicates)
        built, notes = objects.from_networkx(graph, weight, vertex_weight, options)
        return cls._noted(built, k, at_most, minimize, notes)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        k: int | str,
        *,
        labels: Sequence[Hashable] | None = None,
        vertex_weights: Any = None,
        duplicates: str | None = None,
        at_most: bool = False,
        minimize: bool = False,
    ) -> Instance:
        """From a square numpy array, scipy sparse matrix, DataFrame or list of rows.

        The diagonal is dropped. The labels are a frame's own, or else count from 0.
        `vertex_weights` follow the rows, or are a dict or a Series by label.
        """
        from ksubgraph.formats.memory import objects

        options = _options(duplicates=duplicates)
        built, notes = objects.from_matrix(matrix, labels, vertex_weights, options)
        return cls._noted(built, k, at_most, minimize, notes)

    @classmethod
    def from_pandas(
        cls,
        frame: Any,
        k: int | str,
        *,
        source: Hashable | None = None,
        target: Hashable | None = None,
        at_most: bool = False,
        minimize: bool = False,
        **reading: Any,
    ) -> Instance:
        """From a DataFrame with an edge in each row, with the flags for reading as keywords.

        Columns that are not named are found as in a CSV file. With `weight` given, a numeric `id`
        beside two other columns is a vertex, with a note.
        """
        from ksubgraph.formats.memory import objects

        built, notes = objects.from_pandas(frame, (source, target), _options(**reading))
        return cls._noted(built, k, at_most, minimize, notes)

    @classmethod
    def from_table(
        cls,
        table: Any,
        k: int | str,
        *,
        at_most: bool = False,
        minimize: bool = False,
        **reading: Any,
    ) -> Instance:
        """From a DataFrame, a stacked Series, an array, a sparse matrix or a list of rows.

        Whether it holds a matrix or an edge in each row is decided as it is for a file. With
        `metric`, the rows are points.
        """
        from ksubgraph.formats.memory import objects

        built, notes = objects.from_table(table, _options(**reading))
        return cls._noted(built, k, at_most, minimize, notes)

    @classmethod
    def _noted(
        cls, graph: Weights, k: int | str, at_most: bool, minimize: bool, notes: list[str]
    ) -> Instance:
        for note in notes:
            warnings.warn(note, stacklevel=3)
        size = parse_k(k, graph.n) if isinstance(k, str) else k
        return cls(graph, size, at_most=at_most, minimize=minimize)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.weights.n

    @property
    def labels(self) -> Sequence[Hashable]:
        """The input's own name for each vertex."""
        return self.weights.labels

    @property
    def vertex_weights(self) -> Floats:
        """An array with the weight of each vertex."""
        return self.weights.vertex_weights

    @property
    def hash(self) -> str:
        """Identifies the weights, but not k or the variant."""
        return self.weights.hash

    @property
    def sense(self) -> int:
        """1 when maximising and -1 when minimising: a larger `sense * value` is better."""
        return self.question.sense

    def edges(self) -> Iterator[tuple[int, int, float]]:
        """Each edge once, as (i, j, weight) with i < j."""
        return self.graph.edges()

    def matrix(self) -> Floats:
        """A new dense symmetric matrix of edge weights, with a zero diagonal."""
        return self.graph.matrix()

    def value(self, vertices: Iterable[int]) -> float:
        """The objective at these vertices, counted from 0."""
        return self.weights.value(list(vertices))

    def value_of(self, labels: Iterable[Hashable]) -> float:
        """The objective at the vertices with these labels, however many they are."""
        if isinstance(labels, str):
            raise InputError(f"give a list of labels, such as [{labels!r}]")
        places = {label: place for place, label in enumerate(self.labels)}
        chosen: dict[Hashable, int] = {}
        for label in labels:
            if label not in places:
                if alike := [known for known in places if str(known) == str(label)]:
                    raise InputError(f"unknown label {label!r}. Did you mean {alike[0]!r}?")
                raise unknown_name("label", str(label), map(str, places))
            if label in chosen:
                raise InputError(f"the subset repeats vertex {label!r}")
            chosen[label] = places[label]
        return self.value(chosen.values())

    def infeasibility(self, vertices: Sequence[object]) -> str | None:
        """Why these vertices are not a feasible subset, or None if they are one."""
        return self.question.infeasibility(vertices, self.n)
