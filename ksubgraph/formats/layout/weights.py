"""Which column or attribute holds the weights."""

import re
from collections.abc import Sequence

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.layout import vocabulary
from ksubgraph.formats.layout.columns import Column, holds_numbers
from ksubgraph.formats.layout.vocabulary import CATEGORY, DATE, IDENTIFIER, WEIGHT, has_word

# Fewer rows than these may rise, or fall among the years, by chance.
FEWEST_TELLING = 5
_YEAR = re.compile(r"(?:19\d|20[0-3])\d")
# txid and order_number, but not paid or number_of_calls.
_SERIAL = re.compile(r".*(?:[^ ]{2}(?<!pa)(?<!b)(?<! a)id|. (?:number|num|nr|code))")
_UNITS = re.compile(
    r"^[$€£¥(]\s?|\s?[$€£¥)]$|(?<=\d)(?:\s?[a-z]{1,3}|\s[A-Z]{3})$|^[A-Z]{3}\s(?=\d+[.,])"
)


def find_weight(
    columns: Sequence[tuple[str, Sequence[str]]], where: str, advice: str, notes: list[str]
) -> int | None:
    """Which of these columns, each a name and some of its cells, holds the weights, if any."""
    names = [name for name, _ in columns]
    numeric = [i for i, (name, cells) in enumerate(columns) if _means_numbers(name, cells)]
    exact = [i for i, name in enumerate(names) if vocabulary.words(name) == ["weight"]]
    plausible = [i for i in numeric if not _is_no_weight(Column(*columns[i]))]
    chosen = (
        exact
        or [i for i in numeric if "weight" in vocabulary.words(names[i])]
        or [i for i in plausible if vocabulary.suggests_a_weight(names[i])]
        or plausible
        or [i for i in numeric if _measures_all_the_same(Column(*columns[i]))]
    )
    if len(chosen) > 1:
        listed = " or ".join(quoted(names[i]) for i in chosen[:4])
        raise InputError(f"{where}: the weight could be {listed}: {advice}")
    if chosen and (rival := other_meaning(Column(*columns[chosen[0]]))):
        name = quoted(names[chosen[0]])
        raise InputError(f"{where}: {name} could hold weights or {rival}: {advice}")
    if chosen and not exact and names[chosen[0]]:
        notes.append(f"the weights were taken from {quoted(names[chosen[0]])}")
    if numeric and not chosen:
        listed = ", ".join(quoted(names[i]) for i in numeric[:4])
        notes.append(f"every edge has weight 1, since {listed} did not look like a weight")
    return chosen[0] if chosen else None


def other_meaning(column: Column) -> str | None:
    """What else a column may well hold, if only its numbers make it the weight."""
    name = " ".join(vocabulary.words(column.name))
    if name == "edge betweenness":  # which Cytoscape adds to any network that it analyses
        return "a statistic of the network"
    if has_word(name, WEIGHT):
        return None
    if column.holds_times:
        return "times"
    if not all(map(str.isdecimal, column.cells)):
        return None
    if name in ("zip", "zip code", "postcode", "layer"):
        return "codes"
    if _SERIAL.fullmatch(name) and column.is_unique:
        return "ids"
    if len(column.cells) < FEWEST_TELLING or len(set(column.cells)) == 1:
        return None
    if column.counts_up and column.cells[0] == "0":
        return "ids"
    if all(map(_YEAR.fullmatch, column.cells)):
        return "years"
    return "times" if name == "t" or (name == "time" and column.only_rises) else None


def _means_numbers(name: str, cells: Sequence[str]) -> bool:
    """Cells such as 5 EUR or 12 km are not numbers, but they must not be passed over in silence."""
    cells = [cell for cell in cells if cell.lower() != "nan"]
    return holds_numbers([_UNITS.sub("", cell) for cell in cells]) or (
        has_word(name, WEIGHT) and any(re.search(r"\d", cell) for cell in cells)
    )


def _measures_all_the_same(column: Column) -> bool:
    """Whether a column only seems to hold ids or times, as day_count and jaccard_index do."""
    words = vocabulary.words(column.name)
    if column.holds_times and column.numbers:
        # Amounts near a billion pass for Unix times, but those seldom span decades.
        is_stamp = not words or has_word(column.name, DATE, IDENTIFIER, re.compile("t|at|.*time.*"))
        return not is_stamp and max(column.numbers) > 1.5 * min(column.numbers)
    is_rate = "per" in words or words[:2] == ["no", "of"]
    return bool(words) and (
        is_rate or has_word(words[-1], WEIGHT) or (words[-1] == "index" and column.is_fractional)
    )


def _is_no_weight(column: Column) -> bool:
    return has_word(column.name, IDENTIFIER, CATEGORY, DATE) or (
        column.holds_times and not has_word(column.name, WEIGHT)
    )
