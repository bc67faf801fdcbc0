"""Load methods from a Python file that is not installed."""

import hashlib
import os
import sys
import traceback
from pathlib import Path
from types import ModuleType

from ksubgraph.core.errors import InputError
from methods.runtime.protocol import DECLARED
from methods.runtime.registry import load_built_in

# The text of each file when it was loaded, and the methods that it declared then.
_LOADED: dict[Path, tuple[bytes, list[str]]] = {}


def load_plugin(path: str | os.PathLike[str]) -> list[str]:
    """Run a plugin file, and return the names of the methods that it declares.

    A file is run again only if its text has changed. If it fails, nothing of it is registered.
    """
    file = Path(path).resolve()
    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"the plugin {path} cannot be read: {error.strerror}") from None
    earlier_source, earlier_names = _LOADED.get(file, (None, []))
    if source == earlier_source and all(name in DECLARED for name in earlier_names):
        return list(earlier_names)

    # Built-in names must be taken first, so that a clash is blamed on the plugin.
    load_built_in()
    before = dict(DECLARED)
    for name in earlier_names:
        DECLARED.pop(name, None)
    try:
        _execute(file, source)
        names = [name for name, method in DECLARED.items() if method is not before.get(name)]
        if not names:
            raise InputError("it declares no method: put @methods.method('name') on a function")
    except (Exception, SystemExit) as error:
        DECLARED.clear()
        DECLARED.update(before)
        raise InputError(f"the plugin {path} does not load: {cause_of(error, file)}") from error
    _LOADED[file] = source, names
    return list(names)


def _execute(file: Path, source: bytes) -> None:
    # Named after the whole path, so that it shadows no package and no other plugin.
    digest = hashlib.sha256(os.fsencode(file)).hexdigest()[:12]
    module = ModuleType(f"ksubgraph_plugin_{digest}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module  # dataclasses, pickle and numba look it up there
    # Compiled from the text, as a cached .pyc can miss an edit made within the same second.
    exec(compile(source, str(file), "exec", dont_inherit=True), module.__dict__)


def cause_of(error: BaseException, file: Path) -> str:
    """An error in a user's file, with the last line of that file that led to it."""
    if isinstance(error, SyntaxError) and error.filename == str(file):
        return f"line {error.lineno}: {type(error).__name__}: {error.msg}"
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(file)]
    return f"line {lines[-1]}: {cause}" if lines else cause
