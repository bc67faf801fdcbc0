"""A file of numbered blobs and one state, which changes by whole commits or not at all.

Certificates can take gigabytes, so a commit does not write the file again. It appends what is new,
syncs that, and only then changes the first line, which says where the file ends. Once most of the
file is dead, a copy without the dead part takes its place. docs/long-proofs.md gives the layout.
"""

import fcntl
import gzip
import json
import os
import re
import time
import zlib
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from ksubgraph import InputError

FORMAT = 1
NAME = b"ksubgraph-checkpoint"
HEAD = re.compile(NAME + rb" 1 (\d{16}) (\d{16}) ([0-9a-f]{8})\n")
HEAD_BYTES = len(NAME) + 46
# Seconds to wait for a run that was just killed to let go of the file.
LOCK_PATIENCE = 3.0
CHUNK = 2**22


class Journal:
    """Holds a lock on the file until it is closed. A file that is absent starts with `fresh`."""

    def __init__(self, path: Path, fresh: Any) -> None:
        self._name, self._path = path, Path(os.path.realpath(path))
        self._draft = self._path.with_name(f".{self._path.name}.new")
        self._places: dict[int, tuple[int, int]] = {}
        self._end, self._checksum, self._next = HEAD_BYTES, 0, 0
        if not self._path.exists():
            self._rewrite(fresh, ())
            self._file.close()
        self._file: BinaryIO = self._locked(self._path)
        try:
            self.state = self._load()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._file.close()

    def add(self, blob: bytes) -> int:
        """Its number. It lasts only as long as commits list it."""
        self._next += 1
        self._places[self._next] = self._append(blob), len(blob)
        return self._next

    def read(self, number: int) -> bytes:
        start, size = self._places[number]
        return os.pread(self._file.fileno(), size, start)

    def commit(self, state: Any, blobs: Collection[int], *, tidy: bool = True) -> None:
        """Without `tidy`, the time taken does not depend on the size of the file."""
        live = sum(self._places[number][1] for number in blobs)
        if tidy and self._end > 2 * live:
            with self._file as old:
                self._rewrite(state, blobs, old)
        else:
            self._seal(state, blobs)

    def _rewrite(self, state: Any, blobs: Collection[int], old: BinaryIO | None = None) -> None:
        self._file = self._locked(self._draft, os.O_CREAT)
        self._end, self._checksum = HEAD_BYTES, 0
        try:
            for number in sorted(blobs):
                assert old
                start, size = self._places[number]
                self._places[number] = self._append(os.pread(old.fileno(), size, start)), size
            self._seal(state, blobs)
            self._draft.replace(self._path)
            _sync_folder(self._path.parent)
        except BaseException:
            self._draft.unlink(missing_ok=True)
            raise

    def _seal(self, state: Any, blobs: Collection[int]) -> None:
        self._places = {number: self._places[number] for number in sorted(blobs)}
        index = [[number, *place] for number, place in self._places.items()]
        text = json.dumps({"blobs": index, "state": state}, allow_nan=False)
        start = self._append(gzip.compress(text.encode(), compresslevel=1, mtime=0))
        self._file.truncate(self._end)
        self._sync()
        checksum = _with_places(self._checksum, start, self._end)
        self._file.seek(0)
        self._file.write(b"%s %d %016d %016d %08x\n" % (NAME, FORMAT, start, self._end, checksum))
        self._sync()

    def _append(self, content: bytes) -> int:
        start = self._file.seek(self._end)
        self._file.write(content)
        self._file.flush()
        self._end, self._checksum = start + len(content), zlib.crc32(content, self._checksum)
        return start

    def _sync(self) -> None:
        self._file.flush()
        os.fsync(self._file.fileno())

    def _load(self) -> Any:
        """What lies beyond the end that the first line gives is a commit that was never made."""
        size, first = os.fstat(self._file.fileno()).st_size, self._file.read(HEAD_BYTES)
        if not (head := HEAD.fullmatch(first)):
            raise self._refusal(_fault_of_head(first))
        start, self._end, self._checksum = int(head[1]), int(head[2]), 0
        if size < self._end:
            raise self._refusal(f"is damaged: it is cut short, at {size:,} of {self._end:,} bytes")
        for place in range(HEAD_BYTES, self._end, CHUNK):
            chunk = self._file.read(min(CHUNK, self._end - place))
            self._checksum = zlib.crc32(chunk, self._checksum)
        if _with_places(self._checksum, start, self._end) != int(head[3], 16):
            raise self._refusal("is damaged: its checksum does not match")
        last = json.loads(gzip.decompress(os.pread(self._file.fileno(), self._end - start, start)))
        self._places = {number: (start, size) for number, start, size in last["blobs"]}
        self._next = max(self._places, default=0)
        return last["state"]

    def _refusal(self, cause: str) -> InputError:
        return InputError(
            f"the checkpoint {self._name} {cause}. It is left as it is: name another file to "
            "start afresh"
        )

    def _locked(self, path: Path, flags: int = 0) -> BinaryIO:
        deadline = time.monotonic() + LOCK_PATIENCE
        while time.monotonic() < deadline:
            file = os.fdopen(os.open(path, os.O_RDWR | flags, 0o666), "r+b")
            # Its holder may have put another file in its place meanwhile.
            if (
                _lock(file)
                and path.exists()
                and path.stat().st_ino == os.fstat(file.fileno()).st_ino
            ):
                return file
            file.close()
            time.sleep(0.05)
        raise InputError(f"the checkpoint {self._name} is in use by another run")


def _lock(file: BinaryIO) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # the file systems of some clusters have no locks, and must serve
        return not isinstance(error, BlockingIOError)
    return True


def _sync_folder(folder: Path) -> None:
    """Or a power cut could undo a rename, and with it every later commit."""
    with suppress(OSError):  # not every file system can
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _with_places(checksum: int, start: int, end: int) -> int:
    return zlib.crc32(b"%016d %016d" % (start, end), checksum)


def _fault_of_head(first: bytes) -> str:
    if not first:
        return "is empty"
    if not first.startswith(NAME[: len(first)]):
        return "is damaged, or is some other kind of file"
    if (version := re.match(NAME + rb" (\d+) ", first)) and int(version[1]) != FORMAT:
        return f"has format {int(version[1])}, and this release reads up to {FORMAT}"
    return "is damaged: its first line is broken"
