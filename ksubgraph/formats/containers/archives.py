"""Zip archives, which workbooks and npz files are, opened within the limit on unpacking."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from ksubgraph.core.errors import InputError
from ksubgraph.formats.building import limits
from ksubgraph.formats.text.unpacking import BLOCK, check_expansion

MAGIC = b"PK\x03\x04"


@contextmanager
def opened(data: bytes, name: str) -> Iterator[zipfile.ZipFile]:
    """Python unpacks no more than the archive's directory states, so that is what is measured."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            limits.check_bytes(size, where=name)
            check_expansion(size, len(data), name)
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        cause = f"the workbook or archive is damaged, cut short or locked ({error})"
        raise InputError(f"{name}: {cause}") from None


def verify(archive: zipfile.ZipFile) -> None:
    """Another library may unpack past the stated sizes, unless their checksums show them true."""
    for member in archive.infolist():
        with archive.open(member) as stream:
            while stream.read(BLOCK):
                pass


def format_of(data: bytes, name: str) -> str:
    with opened(data, name) as archive:
        members = archive.namelist()
    if "xl/workbook.xml" in members:
        return "xlsx"
    if members and all(member.endswith(".npy") for member in members):
        return "npz"
    raise InputError(
        f"{name}: this is a zip archive, or a workbook that is not xlsx: "
        "unzip it, or save the sheet as CSV or xlsx"
    )
