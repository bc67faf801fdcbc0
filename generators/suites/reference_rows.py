"""The rows of a user's file of best known values, however a spreadsheet saved it."""

import csv
import io
import math
import re
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from generators.references import Reference
from ksubgraph.core.errors import InputError
from ksubgraph.core.models import prefixed
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.text.source import decode

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?")
_NO_VALUE = ("", "-", "na", "n/a", "nan")


class Row(NamedTuple):
    """It names an `instance` or has a `graph`'s hash. `stated` is what it says of the question."""

    line: int
    instance: str
    graph: str
    stated: dict[str, int | bool]
    reference: Reference


def read_rows(path: Path) -> list[Row]:
    """Columns with other names are passed over, and so are rows without a value."""
    try:
        text = decode(path.read_bytes(), "the file").text
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        lines = [(reader.line_num, [c.strip() for c in cells]) for cells in reader if any(cells)]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
    header = [name.lower() for name in lines[0][1]] if lines else []
    if "value" not in header or not {"instance", "graph"} & set(header):
        raise InputError("its first row must name the columns instance and value")
    rows = []
    for line, cells in lines[1:]:
        with prefixed(f"line {line}"):
            if any(cells[len(header) :]):
                raise InputError(f"it has {len(cells)} cells, and the first row {len(header)}")
            named = {name: cell for name, cell in zip(header, cells, strict=False) if cell}
            if named.get("value", "").lower() not in _NO_VALUE:
                rows.append(_row(line, named, path.name))
    return rows


def _row(line: int, cells: dict[str, str], credit: str) -> Row:
    stated: dict[str, int | bool] = {
        name: _truth(name, cells[name]) for name in ("at_most", "minimize") if name in cells
    }
    if "k" in cells:
        if not (whole := re.fullmatch(r"(\d{1,18})(\.0*)?", cells["k"])):
            raise InputError(f"k is a whole number, not {quoted(cells['k'])}")
        stated["k"] = int(whole[1])
    value, rounding = _value(cells["value"])
    proven = _truth("proven", cells.get("proven", "false"))
    reference = Reference(value, proven, cells.get("credit", credit), rounding)
    return Row(line, cells.get("instance", ""), cells.get("graph", ""), stated, reference)


def _value(text: str) -> tuple[int | float, float]:
    """The number, and half a unit of its last decimal, since papers round what they print."""
    if not _NUMBER.fullmatch(text) or not math.isfinite(float(text)):
        raise InputError(f"the value is a number such as 1234.5, not {quoted(text)}")
    if (place := int(Decimal(text).as_tuple().exponent)) >= 0:
        return int(Decimal(text)), 0.0
    return float(text), 10.0**place / 2


def _truth(name: str, text: str) -> bool:
    if text.lower() not in _TRUTH:
        raise InputError(f"{name} is true or false, not {quoted(text)}")
    return _TRUTH[text.lower()]
