"""Start one of our modules in a fresh interpreter, and tie processes to their parents."""

import ctypes
import json
import signal
import sys

from ksubgraph.own_packages import ROOT

PR_SET_PDEATHSIG = 1
PR_SET_CHILD_SUBREAPER = 36
_BOOT = (
    "import json, sys; sys.path[:] = json.loads(sys.argv.pop(1)); "
    "from ksubgraph.own_packages import claim_names; claim_names(); from {} import main; main()"
)


def command(module: str, *arguments: object) -> list[str]:
    """Call the module's `main` with our own import path, and with output unbuffered.

    Forking instead would hang after any threaded solve. Setting PYTHONPATH would reach external
    solvers too.
    """
    path = [*map(str, sys.path), *([] if ROOT in sys.path else [ROOT])]
    boot = _BOOT.format(module)
    return [sys.executable, "-uP", "-c", boot, json.dumps(path), *map(str, arguments)]


def adopt_orphans() -> None:
    """On Linux, keep every descendant in our tree, even one that detaches as a daemon."""
    _prctl(PR_SET_CHILD_SUBREAPER, 1)


def die_with_parent() -> None:
    _prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))
