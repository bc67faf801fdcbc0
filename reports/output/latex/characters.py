"""Users' text as LaTeX that pdflatex takes whatever it holds, and how wide it will be set."""

import re
import unicodedata
from functools import lru_cache

from reports.text import NOTHING, printable

REPLACEMENTS = {
    **{character: "\\" + character for character in "#$%&_{}"},
    # Braces keep these from being read as an argument of the `\\` that ends the row before.
    **{character: "{" + character + "}" for character in "[]*"},
    **{
        character: rf"\text{name}{{}}"
        for character, name in {
            "\\": "backslash", "~": "asciitilde", "^": "asciicircum", "<": "less", ">": "greater",
            "|": "bar", '"': "quotedbl", "`": "asciigrave",
        }.items()
    },
    NOTHING: "--",
    # Each of these is matched only before another, with which it would form a ligature.
    "-": "-{}",
    ",": ",{}",
    "'": "'{}",
}  # fmt: skip
SPECIAL = re.compile(r"""[#$%&_{}\[\]*\\~^<>|"`]|([-,'])(?=\1)|[^ -~]""")
# Combining marks, and the commands that set them.
ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
                   "`'^~=u.\"rHvc", strict=True))  # fmt: skip
LETTERS = {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "ł": "l", "Ł": "L"}
# In points: a character's width in 10-point Computer Modern, or a little more.
WIDTHS = {
    character: size
    for characters, size in {
        "il.,:;!'[]|": 2.9, " ": 3.4, "fjrst()I": 4.0, "0123456789/acegoz*{}$?" + NOTHING: 5.05,
        "bdhknpquvxySJ": 5.6, "m%#": 8.4, "M": 9.2, "W": 10.3,
    }.items()
    for character in characters
}  # fmt: skip
OTHER_WIDTH, CODE_WIDTH = 7.9, 56.0
# For kerning, and the wider space after a full stop.
SLACK = 1.02
# In running text, a word may be broken after this many characters.
LONGEST_UNBROKEN = 16


@lru_cache(maxsize=4096)
def escaped(text: str) -> str:
    return SPECIAL.sub(lambda match: _replacement(match[0]), printable(text))


def running_text(text: str) -> str:
    """Escaped, with places at which a long name may be broken."""
    pieces = re.split(rf"(\S{{{LONGEST_UNBROKEN}}})(?=\S{{4}})", printable(text))
    return "".join(
        escaped(piece) + r"\allowbreak{}" * (place % 2) for place, piece in enumerate(pieces)
    )


def width(text: str) -> float:
    """Of printable text, in points."""
    return SLACK * sum(WIDTHS.get(character) or _rare_width(character) for character in text)


def broken(text: str, room: float) -> list[str]:
    """Lines of at most `room` points: parted at spaces, or within a word that is longer."""
    text = printable(text)
    if width(text) <= room:
        return [text]
    lines = [""]
    for word in text.split():
        if lines[-1] and width(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
            continue
        lines += [""] * bool(lines[-1])
        for character in word:
            if lines[-1] and width(lines[-1] + character) > room:
                lines.append("")
            lines[-1] += character
    return lines


def _rare_width(character: str) -> float:
    is_code = not character.isascii() and _replacement(character).startswith("(U+")
    return CODE_WIDTH if is_code else OTHER_WIDTH if character.isascii() else WIDTHS["W"]


def _replacement(character: str) -> str:
    if character in REPLACEMENTS:
        return REPLACEMENTS[character]
    if character in LETTERS:
        return rf"\{LETTERS[character]}{{}}"
    parts = unicodedata.normalize("NFD", character)
    letter, mark = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and mark in ACCENTS:
        return rf"\{ACCENTS[mark]}{{{letter}}}"
    # pdflatex stops at a character that its fonts lack.
    return f"(U+{ord(character):04X})"
