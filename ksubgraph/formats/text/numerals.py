"""Numbers as programs and spreadsheets write them, in bulk."""

import math
import re
from collections.abc import Callable, Iterable

import numpy as np

from ksubgraph.core.arrays import Floats
from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.text.source import chunks

# A double holds every whole number below this.
EXACT_BELOW = 2.0**53

_NUMBER = re.compile(
    r"[-+\u2212]?(?:[$€£¥]?[.,]?\d++(?:[.,]\d++|[ '\u2019\xa0\u202f]\d{3})*+\.?"
    r"(?:[ed][-+]?\d+|\s?[%$€£¥])?|nan|inf|infinity)",
    re.IGNORECASE,
)
_MISSING = re.compile(r"#?n/?a|nan|<na>|null|none|[-?.\u2013\u2014]|#[a-z/0]+[!?]", re.IGNORECASE)

_GROUPING_SPACE = re.compile(r"(?<=\d)[ '\u2019\xa0\u202f](?=\d{3}(?!\d))")
_PERCENT = re.compile(r"(?<=\d)[^\S\n]?%")
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[-+]?\d)")
# In 1,234 and 1.234 the mark may be either a decimal mark or a thousands mark.
_EITHER_WAY = r"[-+]?[1-9]\d{0,2}[.,]\d{3}(?!\S)"


def _written_with(decimal: str, thousands: str) -> re.Pattern[str]:
    """Finds the numbers that can be read only with this decimal mark."""
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+(?:[{decimal}]\d*)?"
    return re.compile(
        rf"(?<!\S)(?!{_EITHER_WAY})[-+]?(?:{grouped}|\d*[{decimal}]\d+(?:[eE][-+]?\d+)?)(?!\S)"
    )


_DECIMAL_COMMA, _DECIMAL_POINT = _written_with(",", "."), _written_with(".", ",")


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, or holds one of the usual marks for a missing number."""
    return not cell or _MISSING.fullmatch(cell) is not None


def rough_value(cell: str) -> float:
    """A number, good enough to judge a table's layout by. NaN for anything else."""
    text = re.sub(r"[\s'$€£¥]", "", cell).replace("\u2212", "-").replace("%", "e-2")
    try:
        return float(re.sub(r"[.,](?=.*[.,])", "", text).replace(",", "."))
    except ValueError:
        return math.nan


def parse_numbers(
    text: str,
    place: Callable[[int], str],
    *,
    cells: bool = False,
    semicolons: bool = False,
    notes: list[str] | None = None,
) -> Floats:
    """The numbers in a text: one a word, or with `cells` one a line.

    `place(i)` names the file and line of number i. All the numbers together decide which mark is
    the decimal one. Where they leave it open, `semicolons` between the cells speak for the comma.
    """
    separator = "\n" if cells else None
    is_ascii = text.isascii()
    if not is_ascii:
        text = text.replace("\u2212", "-")
    if "d" in text or "D" in text:
        text = _FORTRAN_EXPONENT.sub("e", text)
    if cells and (" " in text or "'" in text or not is_ascii):
        text = _GROUPING_SPACE.sub("", text)
    notes = [] if notes is None else notes
    if cells and "%" in text:
        text = _PERCENT.sub("e-2", text)
        notes.append("percentages were read as fractions: 50% is 0.5")
    if cells:
        text = _without_currency(text, notes)
    if "," in text:
        text = _with_decimal_points(text, separator, place, semicolons)
    parts: list[Floats] = []
    for chunk in chunks(text):
        words = chunk.split(separator)
        try:
            if "_" in chunk:  # Python alone reads 1_0 as ten
                raise ValueError
            parts.append(np.fromiter(map(float, words), np.float64, len(words)))
        except ValueError:
            index = next(i for i, word in enumerate(words) if not _is_float(word))
            word = words[index].strip()
            cause = f"{quoted(word)} is not a number" if word else "the weight is missing"
            raise InputError(f"{place(sum(map(len, parts)) + index)}: {cause}") from None
    numbers = np.concatenate(parts)
    if (np.abs(numbers) >= EXACT_BELOW).any():
        notes += rounding_note(re.findall(r"(?<!\S)[-+]?(\d{16,100})(?:\.0*)?(?!\S)", text))
    return numbers


def _without_currency(text: str, notes: list[str]) -> str:
    """Excel saves amounts as it shows them. Those in two currencies cannot be compared."""
    signs = [sign for sign in "$€£¥" if sign in text]
    if len(signs) != 1:
        return text
    notes.append(f"the sign {signs[0]} was left out of the numbers")
    return re.sub(
        rf"(?m)^([-+]?)[{signs[0]}](?=[\d.,])|(?<=\d)[^\S\n]?[{signs[0]}] *$", r"\1", text
    )


def rounding_note(wholes: Iterable[str]) -> list[str]:
    """A note if a double cannot hold one of these whole numbers."""
    for whole in wholes:
        if (held := int(float(whole))) != int(whole):
            return [f"{whole} has too many digits for a double, and was rounded to {held}"]
    return []


def doubtful_points(text: str) -> list[str]:
    """A note if every point in these numbers could as well mark thousands, as in German."""
    if "," in text or "." not in text:
        return []
    if re.search(rf"(?<!\S)(?!{_EITHER_WAY})[^\s.]*+\.", text):
        return []
    first = re.findall(_EITHER_WAY, text[: text.index(".") + 4])[-1]
    return [f"{quoted(first)} was read with a decimal point; if it marks thousands, remove it"]


def _is_float(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return "_" not in word


def _with_decimal_points(
    text: str, separator: str | None, place: Callable[[int], str], semicolons: bool
) -> str:
    def refusal(match: re.Match[str], cause: str) -> InputError:
        before = text[: match.start()]
        index = before.count("\n") if separator else sum(len(c.split()) for c in chunks(before))
        return InputError(f"{place(index)}: {quoted(match[0])} {cause}")

    comma = _DECIMAL_COMMA.search(text)
    point = _DECIMAL_POINT.search(text) if "." in text or not comma else None
    if comma and point:
        first, second = sorted((comma, point), key=lambda match: match.start())
        raise refusal(second, f"and the earlier {quoted(first[0])} have different decimal marks")
    if not (comma or point or semicolons):
        if unclear := re.search(rf"(?<!\S)(?=\S*,){_EITHER_WAY}", text):
            raise refusal(
                unclear,
                "may hold a decimal comma or a thousands comma: "
                "save the numbers with decimal points and without thousands marks",
            )
        return text
    decimal, thousands = ".," if point else ",."
    if thousands in text:
        grouped = rf"(?<![^\s+-])[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+(?![^\s{decimal}])"
        text = re.sub(grouped, lambda match: match[0].replace(thousands, ""), text)
    return text.replace(decimal, ".")


def written(number: float) -> str:
    """The shortest text that reads back as this number, without a point if it is whole."""
    return repr(float(number) + 0.0).removesuffix(".0")
