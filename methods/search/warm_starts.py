"""Warm starts as bytes, which any other version of the code that made them drops unread."""

import hashlib
import inspect
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from methods.search.frontier import Node


def pack(start: Any) -> bytes:
    """`start` is a named tuple of arrays, numbers and more of the same, or is packed already."""
    if isinstance(start, bytes):
        return start
    return _edition(start.__class__) + msgspec.msgpack.encode(start, enc_hook=_plain)


def unpack(start: Any, kind: type) -> Any:
    """The warm start of this kind, packed or not, or None if it is of no use."""
    if not isinstance(start, bytes):
        return start
    if not start.startswith(edition := _edition(kind)):
        return None
    return msgspec.msgpack.decode(memoryview(start)[len(edition) :], type=kind, dec_hook=_array)


def packed(nodes: Sequence[Node]) -> tuple[Node, ...]:
    """The nodes as plain data. Siblings still share one start."""
    starts = {id(node.warm_start): node.warm_start for node in nodes if node.warm_start is not None}
    as_bytes = {key: pack(start) for key, start in starts.items()}
    return tuple(replace(node, warm_start=as_bytes.get(id(node.warm_start))) for node in nodes)


@cache
def _edition(kind: Any) -> bytes:
    """Kernels trust the layout of their arrays, and any file of their folder may change it."""
    sources = sorted(Path(inspect.getfile(kind)).parent.glob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).digest()


def _plain(part: np.ndarray | np.generic) -> Any:
    if isinstance(part, np.generic):
        return part.item()
    return part.dtype.str, part.shape, part.tobytes()


def _array(_: type, plain: Any) -> np.ndarray:
    dtype, shape, content = plain
    return np.frombuffer(content, dtype).reshape(shape).copy()
