"""A postfix expression of rudy's: checked and sized as a whole, and only then built."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from generators.basics.arguments import SMALLEST_INTEGER, real_number, whole_number
from generators.basics.sizes import require_size
from generators.rudy.multigraph import Multigraph
from generators.rudy.sizes import Size
from generators.rudy.spin_glasses import SpinGlass
from generators.rudy.words import SPIN_GLASSES, WEIGHT_OPERATORS, WORDS
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.models import prefixed

# The original's limits, kept so that what works here also works there.
MOST_STACKED = 10
MOST_DIMENSIONS = 91


class Step(NamedTuple):
    word: str
    values: list[float]
    text: str


@dataclass(frozen=True)
class Expression:
    """`vertices` is None where only building the graph tells."""

    steps: list[Step]
    vertices: int | None

    @classmethod
    def parse(cls, arguments: Sequence[str]) -> Expression:
        steps = _steps(arguments)
        sizes: list[Size] = []
        for step in steps:
            with prefixed(step.text):
                if step.word in SPIN_GLASSES and len(steps) > 1:
                    raise InputError("a spin glass must be the whole expression")
                operands = _pop(sizes, WORDS[step.word].graphs)
                _require_vertices([size.vertices for size in operands if size.counted])
                size = WORDS[step.word].size(*operands, *step.values)
                require_size(size.vertices, size.fewest_edges)
                sizes.append(size)
                if len(sizes) > MOST_STACKED:
                    raise InputError(f"at most {MOST_STACKED} graphs may wait for an operator")
        if not sizes:
            raise InputError("give an expression, such as -rnd_graph 40 25 1")
        if len(sizes) > 1:
            raise InputError(f"{len(sizes)} graphs are left at the end: combine them by +, x or :")
        return cls(steps, sizes[0].vertices if sizes[0].counted else None)

    @property
    def density(self) -> float | None:
        """The density that was asked for, if the expression asks for one."""
        first, *rest = self.steps
        if any(step.word not in WEIGHT_OPERATORS for step in rest):
            return None
        if first.word == "-rnd_graph":
            return first.values[1]
        return 100.0 if first.word == "-clique" else None

    def evaluate(self) -> Multigraph | SpinGlass:
        graphs: list[Any] = []
        for step in self.steps:
            with prefixed(step.text):
                operands = _pop(graphs, WORDS[step.word].graphs)
                _require_vertices([graph.n for graph in operands])
                graphs.append(WORDS[step.word].build(*operands, *step.values))
        return graphs[0]


def _steps(arguments: Sequence[str]) -> list[Step]:
    steps: list[Step] = []
    at = 0
    while at < len(arguments):
        word = arguments[at]
        if word not in WORDS:
            if steps and word.lstrip("+-.")[:1].isdigit():
                raise InputError(f"{word} is one argument too many: {_usage(steps[-1].word)}")
            raise unknown_name("word", word, WORDS)
        names = WORDS[word].arguments.split()
        texts = arguments[at + 1 : at + 1 + len(names)]
        if len(texts) < len(names) or any(text in WORDS for text in texts):
            raise InputError(f"an argument is missing: {_usage(word)}")
        text = " ".join([word, *texts])
        with prefixed(text):
            values = [_value(word, *named) for named in zip(names, texts, strict=True)]
        steps.append(Step(word, values, text))
        at += 1 + len(names)
    return steps


def _usage(word: str) -> str:
    return f"{word} takes {WORDS[word].arguments or 'none'}"


def _value(word: str, name: str, text: str) -> float:
    match name:
        case "density":
            return real_number(name, text, 100)
        case "percent":
            return whole_number(name, text, 0, 100)
        case "seed":
            return whole_number(name, text, SMALLEST_INTEGER if word in SPIN_GLASSES else 0)
        case "d":
            return whole_number(name, text, 1, MOST_DIMENSIONS)
    return whole_number(name, text, SMALLEST_INTEGER if word in WEIGHT_OPERATORS else 1)


def _pop(stack: list[Any], count: int) -> list[Any]:
    if len(stack) < count:
        raise InputError(f"it needs {'a graph' if count == 1 else 'two graphs'} before it")
    return [stack.pop() for _ in range(count)][::-1]


def _require_vertices(counts: list[int]) -> None:
    if 0 in counts:
        raise InputError("it cannot apply to a graph without vertices")
