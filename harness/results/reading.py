"""The records in a results folder."""

import gzip
import json
import os
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from harness.results.records import FORMATS, Impossible, Record
from ksubgraph import InputError

RUNS_FILE = "runs.jsonl"
# What `pack` writes. It is read only where there is no RUNS_FILE, and never added to.
PACKED_FILE = "runs.jsonl.gz"

Folder = str | os.PathLike[str]
Parsed = TypeVar("Parsed")


def expanded(given: Folder) -> Path:
    """With a leading ~ expanded, as the shell does not in `--out=~/x`, unless it names no user."""
    return Path(os.path.expanduser(given))  # noqa: PTH111 (Path.expanduser would raise)


def records_file(folder: Folder) -> Path:
    """The file of a folder's records. Such a file may also be named directly."""
    path = expanded(folder)
    if not path.exists():
        raise InputError(f"there is no results folder {path}")
    if not path.is_dir():
        return path
    for name in (RUNS_FILE, PACKED_FILE):
        if (path / name).exists():
            return path / name
    inner = sorted({str(file.parent) for file in path.glob(f"*/{RUNS_FILE}*")})
    hint = f". Did you mean {' or '.join(inner[:3])}?" if inner else ""
    raise InputError(f"{path} is not a results folder: it has no {RUNS_FILE}{hint}")


def read_records(folder: Folder) -> list[Record]:
    """The latest record of each run."""
    path = Path(folder)
    try:
        path = records_file(folder)
        return list({record.key: record for record, _ in scan(path)}.values())
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path} is not a whole gzip file: copy or pack it again") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def read_side_file(path: Path, version: int, parse: Callable[[Any], Parsed]) -> Parsed | None:
    """A JSON file that a folder may keep beside its records."""
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] == version:
            return parse(stored)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, LookupError, TypeError):
        raise InputError(
            f"{path} is damaged: delete it, and give its flag to `run` again"
        ) from None
    raise InputError(f"{path} is of a later version of ksubgraph: upgrade it")


def scan(path: Path) -> Iterator[tuple[Record, int]]:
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
                stored = json.loads(line)
            except ValueError:
                # A write that was cut short leaves its start, or after a power cut zeros.
                if not line.startswith((b"{", b"\0")):
                    raise InputError(f"line {number} of {path} is not a record") from None
                torn = number
                continue
            yield _record(stored, f"line {number} of {path}"), end


def _record(stored: object, place: str) -> Record:
    if not isinstance(stored, dict) or "format" not in stored:
        raise InputError(f"{place} is not a record")
    if stored["format"] not in FORMATS:
        raise InputError(
            f"{place} has format {stored['format']!r}, but this version of ksubgraph reads "
            f"formats up to {FORMATS[-1]}: upgrade it"
        )
    try:
        return Record.from_fields(stored)
    except Impossible as fault:
        raise InputError(f"the record on {place} {fault}: mend it or delete it") from None
