"""A results folder: runs.jsonl, and the logs and proofs that its records name."""

from __future__ import annotations

import gzip
import hashlib
import json
import os
import socket
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from ksubgraph import InputError

FORMAT = 1
RUNS_FILE = "runs.jsonl"
# What `pack` writes. It is read only where there is no RUNS_FILE, and never added to.
PACKED_FILE = "runs.jsonl.gz"
LOCK_FILE = ".lock"
# Proofs are written here and moved when whole, so that no record names half of one.
PARTIAL_FOLDER = ".partial"
IDENTITY = ("graph", "k", "at_most", "minimize", "spec", "seed", "threads")

Record = dict[str, Any]
Identity = tuple[Any, ...]


def identity(record: Record) -> Identity:
    """What makes two records records of the same run."""
    return tuple(record[field] for field in IDENTITY)


def encode(record: Record) -> str:
    """One line of strict JSON. A label that JSON has no type for is written as text."""
    return json.dumps(record, allow_nan=False, separators=(",", ":"), default=_plain)


def _no_results(folder: Path) -> InputError:
    inner = sorted({str(file.parent) for file in folder.glob(f"*/{RUNS_FILE}*")})
    hint = f". Did you mean {' or '.join(inner[:3])}?" if inner else ""
    return InputError(f"{folder} is not a results folder: it has no {RUNS_FILE}{hint}")


def read_records(folder: str | os.PathLike[str]) -> list[Record]:
    """The latest record of each run in a folder, or in a file of records named directly."""
    path = Path(folder)
    try:
        if not path.exists():
            raise InputError(f"there is no results folder {path}")
        if path.is_dir():
            path /= RUNS_FILE if (path / RUNS_FILE).exists() else PACKED_FILE
            if not path.exists():
                raise _no_results(path.parent)
        return list({identity(record): record for record, _ in _scan(path)}.values())
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path} is not a whole gzip file: copy or pack it again") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


class Store:
    """The one writer of a results folder. `records` holds the latest record of each run."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.records: dict[Identity, Record] = {}
        self._size = 0
        with ExitStack() as stack, self._writing():
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(_locked(folder))
            self._file = stack.enter_context((folder / RUNS_FILE).open("a+b", buffering=0))
            for record, self._size in _scan(folder / RUNS_FILE):
                self.records[identity(record)] = record
            self._mend()
            _sync(folder)
            self._drop_partial_files()
            stack.callback(self._drop_partial_files)
            self.close = stack.pop_all().close

    def append(self, record: Record) -> None:
        """When this returns, the record survives a crash. If it raises, the file is as it was."""
        with self._writing():
            self._write(encode(record).encode() + b"\n")
        self.records[identity(record)] = record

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

    def partial_proof(self, name: str) -> Path:
        """Where a run is to write its proof. Its method sees this, so the name is hidden."""
        hidden = hashlib.sha256(name.encode()).hexdigest()[:32]
        with self._writing():
            (self.folder / PARTIAL_FOLDER).mkdir(exist_ok=True)
        return (self.folder / PARTIAL_FOLDER / f"{hidden}.proof").absolute()

    def save_proof(self, name: str, written: Path) -> str:
        """Move a whole proof to its place, and return its path within the folder."""
        relative = f"proofs/{name}.proof"
        with self._writing():
            (self.folder / "proofs").mkdir(exist_ok=True)
            _sync(written)
            written.replace(self.folder / relative)
            _sync(self.folder / "proofs")
        return relative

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


def unwritable(folder: Path, error: OSError) -> str:
    """Why a results folder cannot be written, as a message."""
    is_file = os.path.isfile(folder)  # noqa: PTH113 (Path.is_file raises where access is denied)
    return f"cannot write to the folder {folder}: {'it is a file' if is_file else error.strerror}"


def output_folder(given: str | os.PathLike[str]) -> Path:
    """With a leading ~ expanded, as the shell does not in `--out=~/x`, unless it names no user."""
    return Path(os.path.expanduser(given))  # noqa: PTH111 (Path.expanduser would raise)


def _scan(path: Path) -> Iterator[tuple[Record, int]]:
    """Each record with the offset of its end. Only the last line may be torn."""
    end, torn = 0, None
    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
        for number, line in enumerate(file, 1):
            end += len(line)
            if not line.strip():
                continue
            if torn:
                raise InputError(f"line {torn} of {path} is damaged: mend it or delete it")
            try:
                record = json.loads(line)
            except ValueError:
                # A write that was cut short leaves its start, or after a power cut zeros.
                if not line.startswith((b"{", b"\0")):
                    raise InputError(f"line {number} of {path} is not a record") from None
                torn = number
                continue
            _check(record, number, path)
            yield record, end


def _check(record: object, number: int, path: Path) -> None:
    if not isinstance(record, dict) or "format" not in record:
        raise InputError(f"line {number} of {path} is not a record")
    if record["format"] != FORMAT:
        raise InputError(
            f"line {number} of {path} has format {record['format']!r}, but this version of "
            f"ksubgraph reads format {FORMAT}: upgrade it"
        )
    for field in (*IDENTITY, "status"):
        if not isinstance(record.get(field), str | int):
            raise InputError(f"the record on line {number} of {path} has no valid {field!r}")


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


def _plain(label: Any) -> Any:
    return label.item() if hasattr(label, "item") else str(label)
