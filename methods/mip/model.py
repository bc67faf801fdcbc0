"""A PuLP problem under construction, which keeps to the limits on time and size.

PuLP takes long to import, so it waits for the first model: declaring a formulation needs none.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.question import Question
from methods.mip.size import check_size

# PuLP's classes. An expression is a variable, a sum of them, or a number.
Variable = Any
Expression = Any
Row = Any

# What every reader of LP files takes. `x` is for the vertices, and `one` carries a constant.
_NAME = re.compile(r"(?!x[\d_]*$|one$)[A-Za-z]\w*", re.ASCII)


class WrongModel(Exception):
    """A formulation is not one of the problem. The message says what is wrong with it."""


class NoOptimum(WrongModel):
    """What a solver says. Only where constraints clash is it not the formulation's fault."""

    def __str__(self) -> str:
        return "it has no optimum: its rows allow no subset, or nothing limits its objective"


def constraint_rows(
    question: Question, x: Sequence[Variable], total: Callable[[Iterable[Variable]], Expression]
) -> Iterator[Row]:
    """The rows for the pairs and the groups, in the library whose sum is `total`."""
    for i, j in question.apart:
        yield x[i] + x[j] <= 1
    for group, (low, high) in zip(question.groups, question.quotas, strict=True):
        if low:
            yield total(x[i] for i in group) >= low
        if high < len(group):
            yield total(x[i] for i in group) <= high


class Model:
    """What a formulation fills with variables and rows. It maximises the sum of its gains.

    Variables are PuLP's, so sums and multiples of them compared by `<=`, `==` or `>=` are rows.

    Notes
    -----
    `x[i]` is 1 where vertex i is chosen, or 0..1 if `relaxed`.
    """

    def __init__(
        self,
        instance: Instance,
        relaxed: bool = False,
        check_time: Callable[[], None] = lambda: None,
    ) -> None:
        import pulp

        self.instance, self.relaxed, self.check_time = instance, relaxed, check_time
        self.problem = pulp.LpProblem("ksubgraph", pulp.LpMaximize)
        self.problem.setObjective(pulp.LpAffineExpression())
        self.x: list[Variable] = []
        self._pulp = pulp
        self._named: dict[str, Variable] = {}
        self._reserved = self._nonzeros = 0

    def choose(self) -> list[Variable]:
        """A binary for each vertex, of which k are 1, or at most k. The subset is read from them.

        The vertex weights are gained here, and the rows for pairs and groups added. A second call
        returns the same variables.
        """
        if not self.x:
            chosen, k = self.sum(self.vertices()), self.instance.k
            self.require(chosen <= k if self.instance.at_most else chosen == k)
        return list(self.x)

    def binary(self, letter: str = "b", *vertices: int) -> Variable:
        """A variable that is 0 or 1. In an exported file, `binary("y", 0, 4)` is named y1_5."""
        return self._variable(self._name(letter, vertices), 0, 1, integer=not self.relaxed)

    def continuous(
        self, letter: str = "v", *vertices: int, lower: float = 0, upper: float = np.inf
    ) -> Variable:
        """A variable within these limits, either of which may be infinite or None."""
        return self._variable(self._name(letter, vertices), lower, upper, integer=False)

    def sum(self, terms: Iterable[Expression]) -> Expression:
        """Add terms up. Python's own `sum` would take time in the square of their number."""
        return self._pulp.lpSum(terms)

    def gain(self, term: Expression) -> None:
        """Add a term to the objective."""
        if isinstance(term, self._pulp.LpConstraint):
            raise WrongModel("gain takes a term of the objective: a row goes to require")
        self.problem.objective.addInPlace(term)

    def require(self, row: Row) -> None:
        """Add a row, such as `y <= x[i]`."""
        self.check_time()
        if isinstance(row, bool | np.bool_):  # its sums were empty, so that it compared numbers
            row = self.sum([]) == int(not row)
        if not isinstance(row, self._pulp.LpConstraint):
            raise WrongModel("require takes one row: two sides compared by <=, == or >=")
        self._nonzeros += len(row)
        check_size(self._nonzeros)
        self.problem.addConstraint(row)

    @property
    def variables(self) -> list[Variable]:
        return list(self._named.values())

    @property
    def constant(self) -> float:
        """The part of the objective that PuLP hands to no solver, and writes to no file."""
        return self.problem.objective.constant

    def reserve(self, nonzeros: int) -> None:
        """Announce coefficients before building them, so that too many cost no memory."""
        self._reserved += nonzeros
        check_size(self._reserved)

    def vertices(self) -> list[Variable]:
        """The variables of `choose`, for a model whose own rows limit how many are 1."""
        n, padding = self.instance.n, self.instance.padding
        self.reserve(2 * n)
        self.x = x = [self._variable(f"x{i + 1}", 0, 1, not self.relaxed) for i in range(n)]
        self.gain(self.dot(self.instance.vertex_weights.tolist(), x))
        # Padding is interchangeable. Ordering it changes no bound, and spares the search copies.
        for i in range(n - padding, n - 1):
            self.require(x[i] >= x[i + 1])
        for row in constraint_rows(self.instance.question, x, self.sum):
            self.require(row)
        return x

    def dot(self, weights: Iterable[float], distinct: Iterable[Variable]) -> Expression:
        """A weighted sum, made without an expression for each term."""
        return self._pulp.LpAffineExpression(zip(distinct, weights, strict=True))

    def check_complete(self, thoroughly: bool) -> None:
        if not self.x:
            raise WrongModel("it never calls model.choose(), so no subset can be read from it")
        for terms in [self.problem.objective, *self.problem.constraints()] if thoroughly else []:
            self.check_time()
            for variable in terms.keys():  # noqa: SIM118
                if self._named.get(variable.name) is not variable:
                    raise WrongModel(
                        f"the variable {variable.name} was not made by this model's choose, "
                        "binary or continuous"
                    )

    def _name(self, letter: str, vertices: tuple[int, ...]) -> str:
        """Names count vertices from 1, as the papers do. One that is taken gets a number more."""
        if not (isinstance(letter, str) and _NAME.fullmatch(letter)):
            raise WrongModel(
                f"{letter!r} cannot name a variable: give a word such as 'y', and then any vertex "
                "numbers. The names x and one are taken"
            )
        name = letter + "_".join(str(i + 1) for i in vertices)
        while name in self._named:
            name += f"_{len(self._named) + 1}"
        return name

    def _variable(self, name: str, lower: float, upper: float, integer: bool) -> Variable:
        self.check_time()
        limits = (None if limit in (-np.inf, np.inf) else limit for limit in (lower, upper))
        kind = self._pulp.LpInteger if integer else self._pulp.LpContinuous
        self._named[name] = variable = self.problem.add_variable(name, *limits, kind)
        return variable
