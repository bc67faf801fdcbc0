"""What stands between the cells of a table."""

import re

from ksubgraph.formats.layout.vocabulary import likely_ends, named_ends
from ksubgraph.formats.text.numerals import is_missing, is_number

# The characters of each line from which the separator is judged.
LINE_START = 500
# Titles and export details above a table may take this many rows.
MOST_TITLES = 30

# An empty cell, or a space between thousands, shows that only tabs separate.
_TABBED = re.compile(r"^\t|\t *\t|^\S+\t\S+\t.*\d[ \xa0\u202f]\d{3}\b")
# RAxML puts a blank between the names, and a tab before their distance.
_RAXML_PAIR = re.compile(r"\S+ \S+ \t [\d.]+")
_MARKS = "\t;,|"
# Text in quotes, and R's [1,] and [,1].
_QUOTED = re.compile(r'(?:"[^"]*")+|\[\d*,\d*\]')
# Where vertices have names, #python may be one of them.
SPACED_COMMENT = re.compile(r"[#%](?<!\S.)(?![^\s#%]).*")
# With one comma or with groups of three, a word may be a number and not several cells.
_ONE_NUMBER = re.compile(r"[^,]*,[^,.]*|[^,.]*(?:,\d{3})+(?:\.\d*)?")


def find_separator(lines: list[str]) -> str | None:
    """The mark, or None for blanks."""
    lines = [_QUOTED.sub("q", _start_of(line)) for line in lines if line.strip()]
    # A header settles it, even if some column is full of another separator.
    for mark in ",;":
        is_usual = 2 * sum(mark in line for line in lines) > len(lines)
        if is_usual and any(named_ends(line.split(mark)) for line in lines[:MOST_TITLES]):
            return mark
    if _has_spaced_header(lines) or (lines and all(map(_RAXML_PAIR.fullmatch, lines))):
        return None
    has_tabbed_cells = any(map(_TABBED.search, lines)) or _has_spaced_names(lines)
    # The titles above a short table must not outvote it.
    lines = lines[min(len(lines) // 2, MOST_TITLES) :]
    lines = [SPACED_COMMENT.sub("", line) if " #" in line else line for line in lines]
    if not has_tabbed_cells and all(_is_spaced(line) for line in lines):
        return None
    shares = {mark: sum(mark in line for line in lines) for mark in _MARKS}
    mark = max(shares, key=shares.__getitem__)
    if 2 * shares[mark] < len(lines) or (mark == "|" and all(map(_has_bars_in_names, lines))):
        return None
    if _cuts_off_numbers(mark, lines) or all(_is_numbers(line.split(mark)) for line in lines):
        return mark
    # The most frequent mark may belong to the names.
    for other in _MARKS:
        if len({line.count(other) for line in lines}) == 1 and _cuts_off_numbers(other, lines):
            return other
    is_spaced = all(mark not in line.split()[-1] for line in lines if line.strip())
    return (
        None if shares[mark] < len(lines) and is_spaced and _cuts_off_numbers(" ", lines) else mark
    )


def _cuts_off_numbers(mark: str, lines: list[str]) -> bool:
    """Whether each line has a number or NA as a cell of its own, after at least two others."""
    return all(
        any(is_number(cell.strip()) or cell == "NA" for cell in line.split(mark)[2:])
        for line in lines
    )


def _is_numbers(cells: list[str]) -> bool:
    return all(is_number(cell) or is_missing(cell) for cell in map(str.strip, cells))


def _has_spaced_header(lines: list[str]) -> bool:
    """Whether the first line is `source target` or the like, and the others have as many words."""
    names = lines[0].split() if lines and not set(lines[0]) & set(_MARKS) else []
    is_header = named_ends(names) or likely_ends(names)
    extra = {len(line.split()) - len(names) for line in lines[1:]}
    return bool(is_header) and extra in ({0}, {1}) and not any("\t" in line for line in lines)


def _has_spaced_names(lines: list[str]) -> bool:
    """Whether a header such as `Site 1<tab>Site 2` stands above numbers between tabs."""
    tabs = lines[-1].count("\t") if lines else 0
    return tabs > 1 and any(
        line.count("\t") == tabs and re.search(r"[^\W\d] \w", line) for line in lines[:MOST_TITLES]
    )


def _start_of(line: str) -> str:
    """Of a long line, the first characters, without a number that they would cut in two."""
    if len(line) <= LINE_START:
        return line
    start = line[:LINE_START]
    cut = max(start.rfind(" "), start.rfind("\t"))
    return start[:cut] if cut > LINE_START - 50 else start


def _is_spaced(line: str) -> bool:
    """Whether blanks separate the cells, although there may be tabs or decimal commas."""
    words = line.split()
    if "," not in line and all(map(is_number, words)):
        return True
    return (
        (len(words) > 2 or sum("," in word for word in words) == 2)
        and not re.search(r"[\t;|]", line)
        and all(is_number(word) and _ONE_NUMBER.fullmatch(word) for word in words if "," in word)
    )


def _has_bars_in_names(line: str) -> bool:
    """As in `sp|P04637|P53 sp|Q00987|MDM2 0.9`, or in such a name before a row of numbers."""
    words = line.split()
    names = [word for word in words if not is_number(word)]
    is_whole = all("|" in name.strip("|") for name in names)
    return len(words) > 2 and is_whole and is_number(words[-1]) and len(names) <= 2
