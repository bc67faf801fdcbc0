"""A file as text, whatever its encoding, with the means to point at one of its lines."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.options import ReadOptions

# Text is split this much at a time, so that its words never all exist as Python objects.
CHUNK = 2**16

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook, not text",
    b"\xd0\xcf\x11\xe0": "an old or a locked Excel workbook: save it as xlsx or CSV",
    b"PAR1\x15": "a Parquet file: load it with pandas and pass the frame, or save it as CSV",
    b"%PDF-": "a PDF document, not a graph",
    b"version https://git-lfs": "a Git LFS pointer: fetch the file itself with 'git lfs pull'",
}
# Bytes that are not UTF-8 arrive as lone surrogates. Windows leaves five of them undefined.
_WINDOWS = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


@dataclass
class Source:
    """`text` has plain line feeds. Readers add to `notes` whatever they drop or assume.

    In `layout` they say which columns or attributes they used, and in `format` what a table turned
    out to be. `unit` is what messages call a line: None for a table in memory.
    """

    name: str
    text: str
    notes: list[str] = field(default_factory=list)
    options: ReadOptions = field(default_factory=ReadOptions)
    layout: str = ""
    format: str = ""
    unit: str | None = "line"

    def place(self, line: int) -> str:
        return f"{self.unit or 'row'} {line}"

    def at(self, line: int) -> str:
        return f"{self.name}, {self.place(line)}" if self.unit else self.name

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.at(line)}: {cause}")

    def line_of(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    @property
    def last_line(self) -> int:
        """The last line that is not blank."""
        return self.line_of(len(self.text.rstrip()))

    def skip_title(self, line: int, text: str) -> None:
        self.notes.append(f"{self.place(line)} was skipped as a title: {quoted(text)}")


def decode(data: bytes, name: str) -> Source:
    """Text from bytes: by byte-order mark, by XML declaration, as UTF-8, or as Windows-1252."""
    for magic, what in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"{name}: this is {what}")
    encoding = _encoding(data)
    source = Source(name, "")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        if encoding != "utf-8":
            raise source.error(line, f"the {encoding} text is damaged or cut short") from None
        if error.reason == "unexpected end of data" and not data[: error.start].isascii():
            raise source.error(line, "the file is cut short inside a character") from None
        # Byte by byte, so that a name is the same on lines that were saved in different ways.
        text = data.decode("utf-8", "surrogateescape").translate(_WINDOWS)
        source.notes.append(
            f"line {line} is not UTF-8, so Windows-1252 was assumed; "
            "if names look wrong, save the file as UTF-8"
        )
    # Marks turn up inside files that were joined, and DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    source.text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if source.text.startswith("```"):  # copied from a README with its fence
        source.text = re.sub(r"\A```\w*|(?<=\n)```\s*\Z", "", source.text)
    if (position := source.text.find("\0")) >= 0:
        raise source.error(source.line_of(position), "a NUL byte: this is binary data, not text")
    if not source.text or source.text.isspace():
        raise source.error(1, "the file is empty")
    return source


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if re.match(rb"(?:[^\0]\0){4}", data):
        return "utf-16-le"
    if re.match(rb"(?:\0[^\0]){4}", data):
        return "utf-16-be"
    if declared := re.match(rb"""<\?xml[^>]{0,40}encoding=["']([\w.-]{1,20})""", data):
        try:
            # The declaration was just read as ASCII, so one that disagrees with that is stale.
            if declared[0].decode(encoding := declared[1].decode()).startswith("<?xml"):
                return codecs.lookup(encoding).name
        except (LookupError, UnicodeError):
            pass
    return "utf-8"


def chunks(text: str, size: int = CHUNK) -> Iterator[str]:
    """Pieces of whole lines. Joined by line feeds, they give the text again."""
    start = 0
    while (end := text.find("\n", start + size)) >= 0:
        yield text[start:end]
        start = end + 1
    yield text[start:]
