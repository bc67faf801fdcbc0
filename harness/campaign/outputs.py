"""The files that `solve` is to write. A long search must not end in one that cannot be written."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from generators.suites.problem import Problem
from ksubgraph import InputError


def for_size(path: Path, k: int) -> Path:
    """Where several sizes need a file each, `p.proof` becomes `p.k5.proof`."""
    return path.with_name(f"{path.stem}.k{k}{path.suffix}")


def input_files(graph: str | None, problem: Problem, others: Sequence[Path] = ()) -> dict[str, str]:
    """What each file that may have been read is, by its absolute path."""
    files = {str(path): "a file of methods" for path in others}
    files |= {str(problem.folder / name): "a file of constraints" for name in _side_files(problem)}
    files = {path: what for path, what in files.items() if os.path.isfile(path)}  # noqa: PTH113
    if graph is not None:
        files["/dev/stdin" if graph == "-" else graph] = "the graph's own file"
    return {os.path.realpath(path): what for path, what in files.items()}


def check_outputs(outputs: Sequence[tuple[str, Path, str]], inputs: Mapping[str, str]) -> None:
    """Each output is the option as the user gave it, its path, and what it is."""
    taken = dict(inputs)
    for option, path, what in outputs:
        real = Path(os.path.realpath(path))
        if clash := next((kind for other, kind in taken.items() if _same(real, other)), None):
            raise InputError(f"{option} would overwrite {clash}")
        taken[str(real)] = what
        if not real.parent.is_dir():
            raise InputError(f"{option}: there is no folder {path.parent}")
        if not os.access(real.parent, os.W_OK) or (real.exists() and not real.is_file()):
            raise InputError(f"{option}: a file cannot be written there")


def _side_files(problem: Problem) -> Iterator[str]:
    """Any text that may name one. A label that does not is harmless here."""
    for key, given in problem.conditions.constraints.items():
        for one in given if isinstance(given, list | tuple) else [given]:
            if isinstance(one, os.PathLike) or (
                isinstance(one, str) and key in ("apart", "groups")
            ):
                yield os.path.expanduser(one)  # noqa: PTH111 (which never raises)
            elif isinstance(one, str) and one.startswith("@"):
                yield os.path.expanduser(one[1:])  # noqa: PTH111


def _same(path: Path, other: str) -> bool:
    try:
        return str(path) == other or path.samefile(other)
    except OSError:
        return False
