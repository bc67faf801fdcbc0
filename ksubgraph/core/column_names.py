"""The names that tell a column of whole numbers from a coordinate."""

import re

_IDENTIFIER = re.compile(r"(?:.* )?(?:id|uid|uuid|cid|pmid)|id .*|rowid|unnamed \d+|level \d+")
# These may also name a measurement, as in `quality index`, so their cells must all differ.
_COUNTER = re.compile(r"(?:.* )?(?:index|idx|no|nr|num|number|key|code|row|name)")
_CLASS = re.compile(r"class|label|target|outcome|cluster|group|fold|split")
_CATEGORY = re.compile(
    rf"(?:.* )?(?:{_CLASS.pattern}|category|type|kind|species|variety|cultivar|digit|region"
    r"|zip|zipcode|postcode|(?:zip|post|postal) code|timestamp|date)"
)


def words_of(name: object) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", str(name))]


def names_an_id(name: object, *, is_unique: bool) -> bool:
    text = " ".join(words_of(name))
    return bool(_IDENTIFIER.fullmatch(text) or (is_unique and _COUNTER.fullmatch(text)))


def names_a_class(name: object, metric: str) -> bool:
    """Under `hamming` and `tanimoto` categories are the coordinates, so fewer names count."""
    names = _CLASS if metric in ("hamming", "tanimoto") else _CATEGORY
    return bool(names.fullmatch(" ".join(words_of(name))))
