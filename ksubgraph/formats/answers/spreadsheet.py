"""A table as CSV in which a spreadsheet runs no formula, and turns no name into something else.

Quotes prevent neither, so such a cell gets an apostrophe in front. So does one that starts with an
apostrophe already, which lets a script take exactly one off.
"""

import csv
import io
import re
from pathlib import Path
from typing import Any

import pandas as pd

from ksubgraph.formats.answers.members import LABEL
from ksubgraph.formats.writing import store

# A spreadsheet keeps 15 digits.
_MOST_DIGITS = 15
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?")
_FORMULA = re.compile(r"['\t\r\n]|\s*[-+=@\uff0b\uff0d\uff1d\uff20]")
_NUMERAL = re.compile(r"\s*([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?\s*", re.IGNORECASE)
# In other columns these are what they seem. A name, such as that of the gene SEPT2, is not.
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t)?"
_NAME_AT_RISK = re.compile(
    rf"true|false|[0-9]+([-/:,][0-9]+)+|[0-9.]+%|-?[0-9]+\.[0-9]*0|-?[0-9.]{{17,}}"
    rf"|{_MONTH}[- ]?[0-9]{{1,4}}|[0-9]{{1,2}}[- ]?{_MONTH}",
    re.IGNORECASE,
)


def write_table(table: pd.DataFrame, path: Path) -> None:
    text = io.StringIO()
    # Text is quoted, so that a spreadsheet which splits at semicolons or tabs finds no cell in it.
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow([_cell(name, is_name=False) for name in table.columns])
    columns = [[_cell(one, name == LABEL) for one in table[name].tolist()] for name in table]
    writer.writerows(zip(*columns, strict=True))
    whole = text.getvalue().encode(errors="backslashreplace").decode()
    # Without the mark, Excel reads the file in the system's own encoding.
    store(iter(["\ufeff" * (not whole.isascii()), whole]), path)


def _cell(value: Any, is_name: bool) -> object:
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    if isinstance(value, float) or (isinstance(value, int) and abs(value) < 10**_MOST_DIGITS):
        return value
    text = str(value.tolist() if hasattr(value, "tolist") else value)
    changes = not _PLAIN_NUMBER.fullmatch(text) and (
        _FORMULA.match(text) or _NUMERAL.fullmatch(text)
    )
    return f"'{text}" if changes or (is_name and _NAME_AT_RISK.fullmatch(text)) else text
