"""What the name of a column, or of an attribute, says about its content."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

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
_LIKELY_ENDS = re.compile(
    r"([a-z]+)1 \1[2]|([a-z]{3,})a \2b|u v|i j|start end|level0 level1|row col(?:umn)?"
    r"|(?:source|from|start)([a-z]+) (?:target|to|end)\3|([a-z]+)(?:source|from) \4(?:target|to)"
    r"|parent child|caller callee|follower followee|citing cited|winner loser|bait prey"
    r"|(?:tf|regulator) target(?:gene)?|query (?:subject|target|ref|reference)|ego alter"
    r"|subject object|home([a-z]*) away\5|exporter([a-z]*) importer\6"
)
_SERIES = re.compile(r"\[?,?([^\W\d]*)[ _.]*(\d{1,9})\]?")

# Cytoscape names an edge `A (interacts with) B`.
JOINED = re.compile(r"(.+?) \(([^()]*)\) (.+)")
WEIGHT = re.compile(
    r"weights?|w|wt|value|val|cost|distance|dist|length|score|strength|similarity|count|capacity"
    r"|frequency|freq|rating|gewicht|poids|peso"
)
IDENTIFIER = re.compile(r"ids?|[sug]?uid|uuid|(?:edge|row|pm)id|key|index|idx|no|row|unnamed|line")
CATEGORY = re.compile(r"label|name|type|kind|class|category|colou?r")
DATE = re.compile(
    r"year|month|day|date|datetime|timestamp|timeset|ts|epoch|unixtime|created|when|since"
)
_SIGNIFICANCE = re.compile(r"(?:adj|adjusted)?[pqe]val(?:ue)?s?(?:adj|adjusted)?")
MEASURE = re.compile(
    r"age|height|width|length|depth|mass|size|area|volume|price|income|salary|temperature|temp"
    r"|speed|population|elevation|altitude|(?:pc|dim|feature|feat|f|umap|tsne|comp|bit|pixel)\d+"
)
# The two ends of an edge may be people in two roles, but never a person and a thing.
PERSON = re.compile(
    r"(?:user|person|customer|client|member|author|actor|student|employee|player|reviewer|voter"
    r"|patient|buyer|seller|friend|follower|followee|following|followed|manager|contact|partner"
    r"|coauthor|colleague|neighbou?r|parent|child|caller|callee|rater|ratee|owner)s?|people"
)
THING = re.compile(
    r"(?:movie|film|item|product|book|song|track|artist|album|paper|article|event|group|course"
    r"|tag|business|game|anime|recipe|project|repo|order|store|disease|drug|gene|protein|word"
    r"|document|city|town|country|airport|station|company|team|species|node|vertex)s?"
)
# Each says how one end stands to another of its own kind.
ROLES = {"node", "vertex", "parent", "child", "neighbor", "neighbour", "partner"}
_LATITUDE = re.compile(r"lat|latitude|breitengrad")
_LONGITUDE = re.compile(r"lon|lng|long|longitude|längengrad")


def words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return re.findall(r"[^\W_]+", spaced.casefold())


def plain(name: str) -> str:
    """Without letter case, blanks and punctuation."""
    return "".join(words(name))


def has_word(name: str, *kinds: re.Pattern[str]) -> bool:
    return any(kind.fullmatch(word) for word in words(name) for kind in kinds)


def suggests_a_weight(name: str) -> bool:
    """A p-value has the word, but is seldom the weight if anything else could be."""
    return has_word(name, WEIGHT) and not _SIGNIFICANCE.fullmatch(plain(name))


def entity(name: str) -> str:
    """What a column of ids or names identifies: `movie` for movieId and for movie_title."""
    return re.sub(r"(?<=...)(?:id|name|title)$", "", plain(name))


def names_an_entity(name: str) -> bool:
    return bool(PERSON.fullmatch(entity(name)) or THING.fullmatch(entity(name)))


def are_person_and_thing(first: str, second: str) -> bool:
    kinds = entity(first), entity(second)
    are_both = any(map(PERSON.fullmatch, kinds)) and any(map(THING.fullmatch, kinds))
    return are_both and ROLES.isdisjoint(kinds)


def are_paired(first: str, second: str) -> bool:
    return _LIKELY_ENDS.fullmatch(f"{plain(first)} {plain(second)}") is not None


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose names say that they hold the ends, such as source and target."""
    keys = list(map(plain, names))
    for patterns in _ENDS:
        found = [[i for i, key in enumerate(keys) if end.fullmatch(key)] for end in patterns]
        if all(found):
            # Given `source` and `source_name`, the shorter.
            first, second = (min(columns, key=lambda i: len(keys[i])) for columns in found)
            return first, second
    return None


def likely_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Neighbouring columns with names that come as a pair, such as gene1 and gene2."""
    for i, (left, right) in enumerate(pairwise(map(plain, names))):
        # Beside two other columns, score1 and score2 are weights. But w1 and w2 may be words.
        if len(names) > 3 and len(stem := left[:-1]) > 1 and WEIGHT.fullmatch(stem):
            continue
        if _LIKELY_ENDS.fullmatch(f"{left} {right}"):
            return i, i + 1
        if _LIKELY_ENDS.fullmatch(f"{right} {left}"):
            return i + 1, i
    return None


def named_coordinates(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns of latitude and longitude, or of x and y."""
    for kinds in ((_LATITUDE, _LONGITUDE), (re.compile("x|easting"), re.compile("y|northing"))):
        found = [[i for i, name in enumerate(names) if has_word(name, kind)] for kind in kinds]
        if all(len(columns) == 1 for columns in found) and found[0] != found[1]:
            return found[0][0], found[1][0]
    return None


def series_stem(names: Sequence[str]) -> str | None:
    """`V` for V1, V2, V3, and an empty text for 0, 1, 2 or R's [,1]: names that only count."""
    parts = [part for name in names if (part := _SERIES.fullmatch(name))]
    if len(parts) < max(len(names), 2) or len({part[1] for part in parts}) > 1:
        return None
    first = int(parts[0][2])
    counts = first < 2 and all(int(part[2]) == i for i, part in enumerate(parts, first))
    return parts[0][1] if counts else None
