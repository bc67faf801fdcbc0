"""Which named column, or attribute, holds the ends of an edge, and which its weight."""

import re
import unicodedata
from collections.abc import Sequence

from ksubgraph.core.errors import InputError, unknown_name
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.text.numerals import is_missing, is_number

CHOOSE_WEIGHT = "choose one with --weight"

_FILLER = r"(?:node|vertex|id|name|label)*"
_ENDS = [
    (re.compile(f"{_FILLER}(?:{first}){_FILLER}"), re.compile(f"{_FILLER}(?:{second}){_FILLER}"))
    for first, second in (
        ("source|src|from", "target|tgt|dst|dest|destination|to|sink"),
        ("origin", "destination|dest"),
        ("tail", "head"),
        ("sender", "receiver|recipient"),
    )
]
# Such names may as well be vertices, or other data: node1 and node2, u and v.
_LIKELY_ENDS = re.compile(r"([a-z]+)1 \1[2]|([a-z]{3,})a \2b|u v|i j|start end")

_WEIGHT_WORDS = re.compile(
    r"weights?|w|wt|value|val|cost|distance|dist|length|score|strength|similarity|count|capacity"
    r"|frequency|freq|gewicht|poids|peso"
)
_OTHER_WORDS = re.compile(
    r"id|ids|key|index|idx|no|row|unnamed|label|name|type|kind|class|category|colou?r|year|month"
    r"|day|date|datetime|timestamp|timeset|line"
)


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return re.findall(r"[^\W_]+", spaced.casefold())


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose names say that they hold the ends, such as source and target."""
    plain = ["".join(_words(name)) for name in names]
    for patterns in _ENDS:
        found = [[i for i, name in enumerate(plain) if end.fullmatch(name)] for end in patterns]
        if all(found):
            # Given `source` and `source_name`, the shorter.
            first, second = (min(columns, key=lambda i: len(plain[i])) for columns in found)
            return first, second
    return None


def likely_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Neighbouring columns with names that come as a pair, such as gene1 and gene2."""
    plain = ["".join(_words(name)) for name in names]
    for i in range(len(plain) - 1):
        # Beside two other columns, score1 and score2 are weights. But w1 and w2 may be words.
        if len(plain) > 3 and len(stem := plain[i][:-1]) > 1 and _WEIGHT_WORDS.fullmatch(stem):
            continue
        if _LIKELY_ENDS.fullmatch(f"{plain[i]} {plain[i + 1]}"):
            return i, i + 1
        if _LIKELY_ENDS.fullmatch(f"{plain[i + 1]} {plain[i]}"):
            return i + 1, i
    return None


def find_ends(
    names: Sequence[str], cells: Sequence[Sequence[str]], weight: int | None = None
) -> tuple[int, int] | None:
    """By name, or else the first two columns that are not a row number, a date or the weight.

    `cells` holds some cells of each column. `weight` is the column that the user has named as
    such. It changes the ends only if it would have been one of them.
    """
    ends = _guess_ends(names, cells)
    if ends and weight in ends:
        return _guess_ends(["" if i == weight else name for i, name in enumerate(names)], cells)
    return ends


def _guess_ends(names: Sequence[str], cells: Sequence[Sequence[str]]) -> tuple[int, int] | None:
    if ends := named_ends(names) or likely_ends(names):
        return ends
    columns = [i for i, name in enumerate(names) if _words(name)[:1] not in ([], ["unnamed"])]
    columns = [i for i in columns if _words(names[i]) != ["weight"]]
    if len(columns) > 2:
        columns = [i for i in columns if not _has_word(names[i], _WEIGHT_WORDS)]
    if len(timeless := [i for i in columns if not _is_time(names[i])]) > 1:
        columns = timeless
    if len(columns) > 2 and _words(names[columns[0]]) in (["id"], ["index"], ["edge", "id"]):
        # In id,friend,minutes the id is a vertex. Numbers beside two columns of names are not.
        numeric = [holds_numbers(cells[i]) for i in columns[:3]]
        ids, neighbours = (cells[i] for i in columns[:2])
        is_vertex = numeric == [False, False, True] and not set(ids).isdisjoint(neighbours)
        if (len(columns) > 3 and not is_vertex) or numeric == [True, False, False]:
            del columns[0]
    return (columns[0], columns[1]) if len(columns) > 1 else None


def _is_time(name: str) -> bool:
    return "".join(_words(name)) in ("date", "time", "datetime", "timestamp", "year")


def names_a_weight(name: str) -> bool:
    return _has_word(name, _WEIGHT_WORDS)


def _has_word(name: str, words: re.Pattern[str]) -> bool:
    return any(map(words.fullmatch, _words(name)))


def holds_numbers(cells: Sequence[str]) -> bool:
    """Whether a column is meant to be numeric: a few bad cells are errors, not another type."""
    filled = [cell for cell in cells if not is_missing(cell)]
    return bool(filled) and 2 * sum(map(is_number, filled)) >= len(filled)


def named_weight(wanted: str, names: Sequence[str], noun: str, where: str) -> int:
    """Which of these columns or attributes is the one that the user asked for."""
    if not wanted or wanted not in names:
        raise InputError(f"{where}: {unknown_name(noun, wanted, filter(None, names))}")
    if names.count(wanted) > 1:
        raise InputError(f"{where}: more than one {noun} is called {quoted(wanted)}")
    return names.index(wanted)


def find_weight(
    columns: Sequence[tuple[str, Sequence[str]]], where: str, advice: str, notes: list[str]
) -> int | None:
    """Which of these columns, each a name and some of its cells, holds the weights, if any."""
    names = [name for name, _ in columns]
    # Cells such as $5 or 12 km are not numbers, but they must not be passed over in silence.
    numeric = [
        i
        for i, (name, cells) in enumerate(columns)
        if holds_numbers([re.sub(r"^[$€£¥(]|[$€£¥%)]$|(?<=\d) ?[a-z]{1,3}$", "", c) for c in cells])
        or (_has_word(name, _WEIGHT_WORDS) and any(re.search(r"\d", cell) for cell in cells))
    ]
    exact = [i for i, name in enumerate(names) if _words(name) == ["weight"]]
    plausible = [i for i in numeric if not _has_word(names[i], _OTHER_WORDS)]
    chosen = (
        exact
        or [i for i in numeric if "weight" in _words(names[i])]
        or [i for i in plausible if _has_word(names[i], _WEIGHT_WORDS)]
        or plausible
    )
    if len(chosen) > 1:
        listed = " or ".join(quoted(names[i]) for i in chosen[:4])
        raise InputError(f"{where}: the weight could be {listed}: {advice}")
    if chosen and not exact:
        notes.append(f"the weights were taken from {quoted(names[chosen[0]])}")
    if numeric and not chosen:
        listed = ", ".join(quoted(names[i]) for i in numeric[:4])
        notes.append(f"every edge has weight 1, since {listed} did not look like a weight")
    return chosen[0] if chosen else None
