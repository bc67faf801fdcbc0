"""The attributes of a file's nodes or edges, and which of them is the weight.

Only the chosen attribute is ever converted, so the others may hold anything.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import islice

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building.listing import check_weights
from ksubgraph.formats.layout.vocabulary import CATEGORY, DATE, IDENTIFIER, WEIGHT, has_word
from ksubgraph.formats.layout.weights import find_weight
from ksubgraph.formats.text.cells import SAMPLE_ROWS
from ksubgraph.formats.text.numerals import is_number, parse_numbers
from ksubgraph.formats.text.source import Source

# What Cytoscape, Gephi and networkx add to the edges for their own use: numbers, but no weights.
_BOOKKEEPING = re.compile(r"(?i)suid|root_index|(networkx_|edge )?(id|key)|selected")
# Gephi's colour. An `r` alone is more likely a correlation.
_COLOUR = {"r", "g", "b"}
_DIGIT = re.compile(r"\d")


class Items:
    """Nodes or edges. `values[name]` holds an attribute by the numbers of the items that have it.

    `repeats[name]` holds the further values of items that have several, as over time. `truths` are
    the attributes that the file declares to be true or false.
    """

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.lines: list[int] = []
        self.values: dict[str, dict[int, str]] = defaultdict(dict)
        self.repeats: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self.defaults: dict[str, str] = {}
        self.truths: set[str] = set()

    def __len__(self) -> int:
        return len(self.lines)

    def add(self, line: int) -> int:
        self.lines.append(line)
        return len(self.lines) - 1

    def put(self, number: int, name: str, value: str) -> None:
        """An empty value is no value."""
        given = self.values[name]
        if value := value.strip():
            if number in given:
                self.repeats[name].append((number, value))
            else:
                given[number] = value

    def rename(self, names: Mapping[str, str]) -> None:
        """From the keys that values were put under, which a file may declare after their use."""
        values, repeats = self.values, self.repeats
        self.values, self.repeats = defaultdict(dict), defaultdict(list)
        for key, given in values.items():
            name, further = names.get(key, key), repeats.get(key, [])
            # networkx declares a name once for each type of its values.
            if self.values.setdefault(name, given) is not given:
                further = [*given.items(), *further]
            for number, value in further:
                self.put(number, name, value)

    def set_default(self, name: str, value: str) -> None:
        if value := value.strip():
            self.defaults[name] = value

    @property
    def names(self) -> list[str]:
        return [name for name in self.defaults | self.values if self.sample(name)]

    def find(self, wanted: str) -> str | None:
        """The attribute of this name, in this letter case if there is one."""
        alike = [name for name in self.names if name.lower() == wanted.lower()]
        return wanted if wanted in alike else next(iter(alike), None)

    def cells(self, name: str) -> dict[int, str]:
        """The values, with the default for the items that have none."""
        default = self.defaults.get(name)
        return (dict.fromkeys(range(len(self)), default) if default else {}) | self.values[name]

    def sample(self, name: str) -> list[str]:
        default = self.defaults.get(name)
        return [*islice(self.values.get(name, {}).values(), SAMPLE_ROWS), *filter(None, [default])]


def edge_weights(source: Source, edges: Items, *, guess: bool) -> tuple[Integers, Floats]:
    """Edge numbers and their weights. An edge with several weights is listed once for each.

    With `guess`, an attribute may be the weight without a name that says so.
    """
    name = None
    if len(edges) and source.options.weight is not None:
        name = _named(source, edges, source.options.weight)
    elif len(edges):
        name = _likely_weight(source, edges, guess)
    source.layout = "unweighted" if name is None else f"weights from {quoted(name)}"
    if name is None:
        return np.arange(len(edges)), np.ones(len(edges))
    return _numbers(source, edges, name, 1, "weight")


def vertex_weights(source: Source, nodes: Items) -> Floats | None:
    if source.options.vertex_weight is not None:
        name = _named(source, nodes, source.options.vertex_weight)
    elif (name := nodes.find("weight")) and not any(map(_DIGIT.search, nodes.cells(name).values())):
        source.notes.append(f"the nodes' {quoted(name)} holds no numbers, so it does not count")
        return None
    if name is None:
        return None
    source.layout += f", vertex weights from {quoted(name)}"
    numbers, weights = _numbers(source, nodes, name, 0, "vertex_weight")
    if len(differing := numbers[weights != weights[numbers]]):
        advice = source.options.spell("vertex_weight", "none")
        cause = f"this node has several weights; {advice} leaves them out"
        raise source.error(nodes.lines[differing[0]], cause)
    return weights[: len(nodes)]


def _named(source: Source, items: Items, wanted: str) -> str | None:
    if (name := items.find(wanted)) is None and wanted.lower() != "none":
        raise InputError(
            f"{source.name}: {unknown_name(f'{items.noun} attribute', wanted, items.names)}"
        )
    return name


def _likely_weight(source: Source, edges: Items, guess: bool) -> str | None:
    candidates: list[str] = []
    passed_over = []
    colour = _COLOUR if _COLOUR.issubset(edges.names) else ()
    for name in (name for name in edges.names if name not in colour):
        if _BOOKKEEPING.fullmatch(name) or any(_is_copy(edges, name, c) for c in candidates):
            continue
        if _could_weigh(edges, name, guess):
            candidates.append(name)
        elif any(map(is_number, edges.sample(name))):
            passed_over.append(name)
    option = source.options.spell("weight")
    samples = [(name, edges.sample(name)) for name in candidates]
    where, advice = source.at(edges.lines[0]), f"choose one with {option}"
    advice += f", or {source.options.spell('weight', 'none')}"
    if (chosen := find_weight(samples, where, advice, source.notes)) is not None:
        return candidates[chosen]
    if switch := next((name for name in passed_over if guess and _may_switch(edges, name)), None):
        flags = " or ".join(source.options.spell("weight", value) for value in (switch, "none"))
        cause = f"{quoted(switch)} holds only 0 and 1, which could be weights or marks"
        raise InputError(f"{where}: {cause}: say which with {flags}")
    if passed_over:
        listed = ", ".join(map(quoted, passed_over[:4]))
        source.notes.append(f"{listed} did not look like a weight; {option} can name it")
    return None


def _may_switch(edges: Items, name: str) -> bool:
    """Whether 0 could mean that an edge is absent, and 1, or no value, that it is there."""
    cells = edges.cells(name)
    values = set(cells.values()) | ({"1"} if len(cells) < len(edges) else set())
    is_mark = name in edges.truths or has_word(name, IDENTIFIER, CATEGORY, DATE)
    return values == {"0", "1"} and not is_mark


def _is_copy(edges: Items, name: str, other: str) -> bool:
    """Such as `Weight` beside `weight`, after a trip through two programs."""
    return name.lower() == other.lower() and edges.cells(name) == edges.cells(other)


def _could_weigh(edges: Items, name: str, guess: bool) -> bool:
    """A name such as `cost` excuses bad values, which are then refused. No other name does."""
    if name.lower() == "weight":
        return True
    cells = set(edges.cells(name).values())
    if has_word(name, WEIGHT):
        return any(map(_DIGIT.search, cells))
    if not guess or name in edges.repeats:
        return False
    # GML has no truth values, so programs write them as 0 and 1.
    return not cells <= {"0", "1"} and all(map(_DIGIT.search, cells))


def _numbers(
    source: Source, items: Items, name: str, default: int, key: str
) -> tuple[Integers, Floats]:
    """Each item's number and value, and after them the repeats. `key` is the option for it."""
    given, repeats, absent = items.cells(name), items.repeats.get(name, []), str(default)
    if missing := len(items) - len(given):
        source.notes.append(f"{counted(missing, items.noun)} without a weight got {default}")
    numbers = np.array([*range(len(items)), *(number for number, _ in repeats)], np.int64)
    cells = [given.get(number, absent) for number in range(len(items))]
    cells += (cell for _, cell in repeats)

    def place(index: int) -> str:
        return source.at(items.lines[numbers[index]])

    try:
        text = "\n".join(cell.replace("\n", " ") for cell in cells)
        weights = parse_numbers(text, place, cells=True, notes=source.notes)
        check_weights(weights, place)
    except InputError as error:
        advice = source.options.spell(key, "none")
        raise InputError(f"{error} (in {quoted(name)}; {advice} leaves that out)") from None
    return numbers, weights
