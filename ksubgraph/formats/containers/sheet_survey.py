"""What calamine does not tell about a sheet, or tells too late, from the sheet's own XML.

It holds a sheet as a full rectangle, however few cells are filled, and gives an empty cell both for
an error such as #DIV/0! and for a formula that was never calculated.
"""

import posixpath
import re
import zipfile
from dataclasses import dataclass
from functools import cached_property
from xml.etree import ElementTree

from ksubgraph.core.errors import InputError
from ksubgraph.formats.building import limits

_PREFIX = rb"(?:\w+:)?"
_VALUE = re.compile(rb"<%s(?:v|t)\b[^>/]*>[^<]" % _PREFIX)
_FILLED = re.compile(rb'<%sc [^>]*?\br="([A-Z]{1,3})(\d+)"[^>/]*><(?!/)' % _PREFIX)
_FILLED_PLAIN = re.compile(rb'<c r="([A-Z]{1,3})(\d+)"[^>/]*><(?!/)')
_CELL = re.compile(rb"<%sc ([^>]*[^>/])>(.*?)</%sc>" % (_PREFIX, _PREFIX), re.DOTALL)
_SUSPECT = re.compile(rb't="e"|[<:]f[ >]')
_FORMULA = re.compile(rb"<%sf\b[^>]*>([^<]*)" % _PREFIX)
_RESULT = re.compile(rb"<%sv>([^<]+)" % _PREFIX)


@dataclass
class Survey:
    xml: bytes
    is_hidden: bool

    @property
    def has_data(self) -> bool:
        return _VALUE.search(self.xml) is not None

    def check_size(self, where: str) -> None:
        cells = _FILLED_PLAIN.findall(self.xml) or _FILLED.findall(self.xml)
        rows = max((int(row) for _, row in cells), default=0)
        columns = 1 + max(map(_column, {letters for letters, _ in cells}), default=0)
        if rows * columns > limits.MOST_CELLS:
            raise limits.TooLarge(
                f"{where}: its cells span {rows:,} rows and {columns:,} columns, past the limit of "
                f"{limits.MOST_CELLS:,} cells. Is there a stray cell far from the table?"
            )

    @cached_property
    def faults(self) -> dict[tuple[int, int], str]:
        """The text to put in each cell that has no value to give, by row and column from 0."""
        faults = {}
        for attributes, content in _CELL.findall(self.xml) if _SUSPECT.search(self.xml) else ():
            result, formula = _RESULT.search(content), _FORMULA.search(content)
            if result and b't="e"' in attributes:
                text = result[1]
            elif formula and not result and b't="str"' not in attributes:
                text = b"=" + formula[1]
            else:
                continue
            if place := re.search(rb'\br="([A-Z]{1,3})([1-9]\d*)"', attributes):
                faults[int(place[2]) - 1, _column(place[1])] = text.decode(errors="replace")
        return faults


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def survey_sheets(archive: zipfile.ZipFile, where: str) -> dict[str, Survey]:
    """The sheets by name, in their order."""
    try:
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
        surveys = {}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(
            ".//{*}sheet"
        ):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            path = posixpath.normpath(paths[link]).lstrip("/")
            xml = archive.read(path) if "chartsheets/" not in path else b""
            surveys[sheet.get("name", "")] = Survey(xml, sheet.get("state", "visible") != "visible")
    except (KeyError, StopIteration, ElementTree.ParseError) as error:
        raise InputError(f"{where}: the workbook is damaged ({error})") from None
    return surveys
