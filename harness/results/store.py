"""Writing to a results folder: runs.jsonl, and the logs and proofs that its records name."""

import hashlib
import os
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from harness.results.reading import RUNS_FILE, scan
from harness.results.records import Key, Record
from harness.results.stored_proofs import PROOFS_FOLDER, proof_hash
from ksubgraph import InputError

LOCK_FILE = ".lock"
# Proofs are written here and moved when whole, so that no record names half of one.
PARTIAL_FOLDER = ".partial"


class Store:
    """The one writer of a results folder. `records` holds the latest record of each run."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.records: dict[Key, Record] = {}
        self._size = 0
        with ExitStack() as stack, self._writing():
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(_locked(folder))
            self._file = stack.enter_context((folder / RUNS_FILE).open("a+b", buffering=0))
            for record, self._size in scan(folder / RUNS_FILE):
                self.records[record.key] = record
            self._mend()
            _sync(folder)
            self._drop_partial_files()
            stack.callback(self._drop_partial_files)
            self.close = stack.pop_all().close

    def append(self, record: Record) -> None:
        """When this returns, the record survives a crash. If it raises, the file is as it was."""
        with self._writing():
            self._write(record.encode().encode() + b"\n")
        self.records[record.key] = record

    def save_log(self, name: str, text: bytes) -> str | None:
        """Keep a run's output, if it had any, and return its path within the folder."""
        relative = f"logs/{name}.log"
        path = self.folder / relative
        with self._writing():
            if not text:
                path.unlink(missing_ok=True)
                return None
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(text)
        return relative

    def save_file(self, name: str, content: bytes) -> None:
        with self._writing():
            replace_file(self.folder / name, content)

    def partial_proof(self, name: str) -> Path:
        """Where a run is to write its proof. Its method sees this, so the name is hidden."""
        hidden = hashlib.sha256(name.encode()).hexdigest()[:32]
        with self._writing():
            (self.folder / PARTIAL_FOLDER).mkdir(exist_ok=True)
        return (self.folder / PARTIAL_FOLDER / f"{hidden}.proof").absolute()

    def save_proof(self, name: str, written: Path) -> tuple[str, str]:
        """Move a whole proof to its place, and return its path within the folder and its hash."""
        relative = f"{PROOFS_FOLDER}/{name}.proof"
        path = self.folder / relative
        with self._writing():
            path.parent.mkdir(exist_ok=True)
            _sync(written)
            written.replace(path)
            _sync(path.parent)
            return relative, proof_hash(path)

    def _mend(self) -> None:
        """Cut off a torn last line, and end a whole one that lacks only its newline."""
        self._file.truncate(self._size)
        if self._size and os.pread(self._file.fileno(), 1, self._size - 1) != b"\n":
            self._write(b"\n")

    def _write(self, line: bytes) -> None:
        try:
            written = 0
            while written < len(line):
                written += self._file.write(line[written:])
            os.fsync(self._file.fileno())
        except OSError:
            with suppress(OSError):
                self._file.truncate(self._size)
            raise
        self._size += len(line)

    def _drop_partial_files(self) -> None:
        with suppress(OSError):
            for path in (self.folder / PARTIAL_FOLDER).iterdir():
                path.unlink()
            (self.folder / PARTIAL_FOLDER).rmdir()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            kept = ". Its records are safe, and the same command resumes" if self.records else ""
            raise InputError(unwritable(self.folder, error) + kept) from None


def replace_file(path: Path, content: bytes) -> None:
    """A reader finds the old file or the new one, and never half of either."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    try:
        partial.write_bytes(content)
        _sync(partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def unwritable(folder: Path, error: OSError) -> str:
    """Why a results folder cannot be written, as a message."""
    is_file = os.path.isfile(folder)  # noqa: PTH113 (Path.is_file raises where access is denied)
    return f"cannot write to the folder {folder}: {'it is a file' if is_file else error.strerror}"


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The system drops the lock when its holder dies, so it is never stale."""
    import fcntl

    with (folder / LOCK_FILE).open("a+b", buffering=0) as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            holder = os.pread(file.fileno(), 200, 0).decode(errors="replace").strip()
            raise InputError(
                f"another harness ({holder or 'just starting'}) is writing to {folder}: "
                "wait for it, or give another --out"
            ) from None
        file.truncate(0)
        file.write(f"process {os.getpid()} on {socket.gethostname()}\n".encode())
        try:
            yield
        finally:
            file.truncate(0)


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        with suppress(OSError):  # some network file systems cannot sync a folder
            os.fsync(descriptor)
    finally:
        os.close(descriptor)
