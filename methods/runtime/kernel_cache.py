"""Keep compiled kernels on disk, under a key that any change to their sources alters.

numba's own key covers the kernel's file alone, so a callee or a constant from another file would
stay as it was compiled, after an upgrade too. Ours covers every file of the project that the
kernel's file imports, however indirectly.

The folder is numba's choice: `NUMBA_CACHE_DIR`, else `__pycache__`, and the user's cache folder
where that cannot be written.
"""

import hashlib
import inspect
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

_ROOT = Path(__file__).parents[2]
# Only an import that is not indented can give a kernel its globals.
_IMPORT = re.compile(rb"^(?:from ([\w.]+) )?import (\([^)]*\)|.*)", re.MULTILINE)


class KernelCache(FunctionCache):
    """The key is in the files' names, since numba unpickles an index before it looks at its stamp.

    An older index may name classes that no longer exist.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        source = Path(inspect.getfile(function))
        self._prefix, self._key = f"{source.stem}.{function.__name__}-", sources_key(source)
        self._cache_file = IndexDataCacheFile(
            self.cache_path, f"{self._impl.filename_base}.{self._key}", self._key
        )

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """A full disk costs the next process its compiling, and this one nothing."""
        with suppress(OSError):
            for file in Path(self.cache_path).glob(f"{self._prefix}*.nb[ci]"):
                if self._key not in file.name:
                    file.unlink(missing_ok=True)
            super().save_overload(signature, compiled)


@cache
def sources_key(source: Path) -> str:
    """A hash of this file and of all that it imports from the project."""
    texts: dict[Path, bytes] = {}
    waiting = [source]
    while waiting:
        if (file := waiting.pop()) not in texts:
            texts[file], imported = _read(file)
            waiting += imported
    return hashlib.sha256(b"\0".join(sorted(texts.values()))).hexdigest()[:16]


@cache
def _read(file: Path) -> tuple[bytes, list[Path]]:
    text = file.read_bytes()
    return text, [path for name in _imported_names(text) for path in _files_of(name)]


def _imported_names(text: bytes) -> Iterator[str]:
    """Each dotted name that may be a module: after `from a import b`, both `a` and `a.b`."""
    for package, names in _IMPORT.findall(text):
        yield package.decode()
        for name in re.findall(rb"[\w.]+", names):
            yield (package + b"." + name).decode()


def _files_of(name: str) -> list[Path]:
    parts = [part for part in name.split(".") if part]
    if not parts or parts[0] not in ("ksubgraph", "methods"):
        return []
    stem = _ROOT.joinpath(*parts)
    return [path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()]
