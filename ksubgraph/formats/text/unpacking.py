"""The bytes of a file or a pipe, unpacked, and measured before they are held in memory."""

import bz2
import gzip
import lzma
import re
import tempfile
import zlib
from collections.abc import Callable
from typing import IO, Any

from ksubgraph.core.errors import InputError
from ksubgraph.formats.building import limits

BLOCK = 2**18
# A stream is kept in memory up to this size while it is measured, and on disk beyond it.
MOST_SPOOLED = 2**25
# Lists of edges pack about fivefold, and XML thirtyfold. Only small files may pack far better.
MOST_EXPANSION = 200
SMALL_FILE = 2**28

_PACKINGS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_MAGIC_LENGTH = 10


class _Counted:
    """A stream whose first bytes were already taken from it, and a count of those read."""

    def __init__(self, start: bytes, stream: IO[bytes]) -> None:
        self.start, self.stream, self.count = start, stream, 0

    def read(self, size: int) -> bytes:
        data, self.start = self.start[:size], self.start[size:]
        data += self.stream.read(size - len(data))
        self.count += len(data)
        return data


def unpack(stream: IO[bytes], name: str, preview: Callable[[bytes], None]) -> bytes:
    """All the bytes. `preview` sees the first block of a longer stream, and may refuse it."""
    start = stream.read(_MAGIC_LENGTH)
    raw = _Counted(start, stream)
    opener = next((opener for magic, opener in _PACKINGS.items() if re.match(magic, start)), None)
    if opener is None and stream.seekable():
        origin = stream.tell() - len(start)
        _measure(raw, raw, name, preview, keep=len)
        stream.seek(origin)
        return stream.read()
    with tempfile.SpooledTemporaryFile(MOST_SPOOLED) as spool:
        _measure(opener(raw) if opener else raw, raw, name, preview, keep=spool.write)
        spool.seek(0)
        return spool.read()


def _measure(
    unpacked: Any,
    raw: _Counted,
    name: str,
    preview: Callable[[bytes], None],
    keep: Callable[[bytes], object],
) -> None:
    size = lines = 0
    while True:
        try:
            block = unpacked.read(BLOCK)
        except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
            if unpacked is raw:
                raise
            cause = "is cut short" if isinstance(error, EOFError) else f"is damaged ({error})"
            raise InputError(f"{name}, line {lines + 1}: the compressed file {cause}") from None
        if not block:
            return
        if not size and len(block) == BLOCK:
            preview(block)
        size += len(block)
        lines += block.count(b"\n") or block.count(b"\r")
        limits.check_bytes(size, where=name)
        if lines > limits.MOST_LINES:
            raise limits.TooLarge(
                f"{name}: it is past the limit of {limits.MOST_LINES:,} lines, which is room for "
                f"{limits.MOST_VERTICES:,} vertices and {limits.MOST_EDGES:,} edges"
            )
        check_expansion(size, raw.count, name)
        keep(block)


def check_expansion(size: int, packed: int, name: str) -> None:
    if size > max(SMALL_FILE, MOST_EXPANSION * packed):
        raise limits.TooLarge(
            f"{name}: it unpacks to over {SMALL_FILE >> 20} MB, past the limit of "
            f"{MOST_EXPANSION} times its packed size. If it really is a graph, save it unpacked"
        )
