"""The software that a run is made with."""

import json
import platform
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from ksubgraph.version import __version__

LIBRARIES = ("numpy", "scipy", "numba", "highspy", "pulp", "pyscipopt", "cvxpy")
OPTIONAL_SOLVERS = ("gurobipy", "coptpy", "xpress")


@cache
def describe_versions() -> dict[str, Any]:
    return {
        "ksubgraph": __version__,
        "commit": _commit(),
        "python": platform.python_version(),
        "libraries": {
            name: found for name in (*LIBRARIES, *OPTIONAL_SOLVERS) if (found := _version(name))
        },
    }


def _version(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None


def _commit() -> str | None:
    """The checkout's commit, marked if files differ from it, or the one that pip installed."""
    root = Path(__file__).parents[2]
    if (root / ".git").exists():
        # Unlike `describe --dirty`, these never write to the index.
        git = ["git", "--no-optional-locks", "-C", str(root)]
        with suppress(OSError, subprocess.SubprocessError):
            commit, changes = (
                subprocess.check_output([*git, *ask], stderr=subprocess.DEVNULL, timeout=10)
                for ask in (["rev-parse", "HEAD"], ["status", "--porcelain", "-uno"])
            )
            return commit.decode().strip() + ("-dirty" if changes else "")
    with suppress(metadata.PackageNotFoundError, KeyError, ValueError):
        origin = metadata.distribution("ksubgraph").read_text("direct_url.json")
        return json.loads(origin or "{}")["vcs_info"]["commit_id"]
    return None
