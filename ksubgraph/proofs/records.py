"""A proof file is a gzip stream of records: a line of JSON, then the arrays that it lists."""

import gzip
import json
import math
import os
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

# Format 1 is always a tree. In format 2 the header names the argument, and in 3 constraints too.
# Format 4 is of a list of subsets.
FORMATS = (1, 2, 3, 4)
Record = dict[str, Any]

_TYPES = {"int16": "<i2", "int32": "<i4", "float32": "<f4", "float64": "<f8"}
# The bytes of a record's line, and of all its arrays: room for a subset of the largest graph.
_LONGEST_LINE, _LARGEST_PAYLOAD = 2**20, 2**26


class ProofError(Exception):
    """The file does not prove its claim. The message says where it fails."""


class DamagedProof(ProofError):
    """The file cannot be read as a proof."""


def encode_record(record: Record) -> bytes:
    """One gzip member. Members written one after another make one stream."""
    arrays = {name: part for name, part in record.items() if isinstance(part, np.ndarray)}
    line = {name: part for name, part in record.items() if name not in arrays}
    line["arrays"] = [[name, part.dtype.name, part.shape] for name, part in arrays.items()]
    payload = [part.astype(_TYPES[part.dtype.name]).tobytes() for part in arrays.values()]
    # Multipliers do not repeat, so a search for repeats would triple the time and gain little.
    packer = zlib.compressobj(wbits=31, strategy=zlib.Z_HUFFMAN_ONLY)
    text = json.dumps(line, allow_nan=False).encode() + b"\n"
    return packer.compress(b"".join([text, *payload])) + packer.flush()


def read_records(path: str | os.PathLike[str]) -> Iterator[Record]:
    """Each record in turn, with its arrays under their names."""
    try:
        with gzip.open(path) as stream:
            while line := stream.readline(_LONGEST_LINE):
                record, room = json.loads(line), _LARGEST_PAYLOAD
                for name, kind, shape in record["arrays"]:
                    size = math.prod(map(int, shape)) * np.dtype(_TYPES[kind]).itemsize
                    if not 0 <= size <= room:
                        raise ValueError(f"its arrays claim more than {_LARGEST_PAYLOAD:,} bytes")
                    room -= size
                    record[name] = np.frombuffer(stream.read(size), _TYPES[kind]).reshape(shape)
                del record["arrays"]
                yield record
    except EOFError:
        raise DamagedProof(f"{path} is cut short") from None
    except (gzip.BadGzipFile, zlib.error, ValueError, LookupError, TypeError) as error:
        raise DamagedProof(f"{path} is damaged, or is not a proof file: {error}") from None
    except (OverflowError, RecursionError):
        raise DamagedProof(f"{path} is damaged: a record is malformed") from None
    except OSError as error:
        raise DamagedProof(f"cannot read {path}: {error.strerror}") from None


class Records:
    """A file's records, read one ahead.

    That tests a record's checksum before it is used: a damaged bound could cost a long search.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path, self._stream = path, read_records(path)
        self._next = next(self._stream, None)

    @property
    def next_kind(self) -> str | None:
        return None if self._next is None else str(self._next["record"])

    def expect(self, kind: str) -> Record:
        """The next record, which must be of this kind, and stays the next."""
        if self._next is None:
            raise DamagedProof(f"{self._path} ends before its claim: its run did not finish it")
        if self.next_kind != kind:
            raise DamagedProof(
                f"{self._path} is damaged: it has {self.next_kind!r} where {kind!r} belongs"
            )
        return self._next

    def take(self, kind: str) -> Record:
        record, self._next = self.expect(kind), next(self._stream, None)
        return record

    def skip_rest(self) -> None:
        for _ in self._stream:
            pass


def finite(number: Any) -> float:
    if not math.isfinite(number):
        raise ProofError(f"it holds the number {number}")
    return float(number)
