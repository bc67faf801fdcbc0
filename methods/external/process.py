"""Run a program within a run's time limit, and pass on its output line by line as it comes."""

import os
import select
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import cast

import psutil

from methods.runtime.context import Context, OutOfTime

# Libraries size their thread pools from these as they load.
THREAD_VARIABLES = (
    "BLIS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "NUMBA_NUM_THREADS",
    "NUMEXPR_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "RAYON_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
# How long a silent program is waited for between looks at the clock.
POLL_SECONDS = 0.02
# A program's output closes just before it ends. Waiting longer for that would add to its time.
SECONDS_TO_EXIT = 0.001
# Between SIGTERM and SIGKILL, for a program to print its best.
SECONDS_TO_STOP = 0.3
# What a finished program left unread takes far less; a child that it left running may never end.
SECONDS_TO_DRAIN = 0.3
READ_BYTES = 2**16
# Holds a subset of a million vertices. Longer lines are dropped, so that they cannot fill memory.
LONGEST_LINE = 2**24
QUOTED_CHARACTERS = 200


class ProgramFailed(Exception):
    """The program could not be started, or ended in failure."""


def find_program(name: str) -> str | None:
    """The executable of this path, or of this name on PATH."""
    return shutil.which(os.path.expanduser(name))  # noqa: PTH111 (Path would drop a leading ./)


def run_program(
    arguments: Sequence[str],
    folder: Path,
    context: Context,
    on_line: Callable[[str], None],
    *,
    threads: int,
    on_poll: Callable[[], None] = lambda: None,
    patience: float = 0.0,
    exit_codes: Collection[int] = (0,),
) -> None:
    """Run it in `folder`, without a shell, until it ends or `patience` seconds past the limit.

    Its standard output and error are read as one, and copied to our standard error. However this
    returns, the program is dead, and so are the descendants that it had not abandoned. It stays in
    our process group, so that the harness, which kills that group, gets those too.
    """
    context.check_time()
    deadline = time.monotonic() + context.remaining + patience
    reader, writer = _terminal()
    output = _Output(reader, on_line)
    try:
        try:
            child = _start(arguments, folder, writer, threads)
        finally:
            os.close(writer)
        family: list[psutil.Process] = [child]
        try:
            in_time = _follow(child, output, deadline, on_poll)
            if not in_time:
                family += _descendants(child)
                _signal(family, signal.SIGTERM)
                _follow(child, output, time.monotonic() + SECONDS_TO_STOP, on_poll)
        finally:
            _signal([*family, *_descendants(child)], signal.SIGKILL)
            status = cast(int, child.wait())
        output.drain()
        # From a program that was cut short, `bound 12` without its newline may be half of `125`.
        if status in exit_codes:
            output.end_line()
        on_poll()
    finally:
        os.close(reader)
    if not in_time:
        raise OutOfTime
    if status not in exit_codes:
        ending = f"died of signal {-status}" if status < 0 else f"exited with status {status}"
        quote = f" after printing {output.last!r}" if output.last else ""
        raise ProgramFailed(f"{arguments[0]} {ending}{quote}")


def _terminal() -> tuple[int, int]:
    """A pseudo-terminal: writing to a pipe, most programs hold their output back until they end."""
    import tty  # Windows has none, and must still be able to list the methods

    reader, writer = os.openpty()
    tty.setraw(writer)
    return reader, writer


def _start(arguments: Sequence[str], folder: Path, output: int, threads: int) -> psutil.Popen:
    environment = os.environ | dict.fromkeys(THREAD_VARIABLES, str(threads))
    environment |= {"TERM": "dumb", "NO_COLOR": "1"}
    try:
        return psutil.Popen(
            list(arguments),
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    except OSError as error:
        raise ProgramFailed(f"{arguments[0]} cannot be started: {error.strerror}") from None


def _follow(
    child: psutil.Popen, output: "_Output", deadline: float, on_poll: Callable[[], None]
) -> bool:
    """Read until the program ends, and say whether that was before the deadline."""
    while child.poll() is None:
        if time.monotonic() >= deadline:
            return False
        if not output.read(POLL_SECONDS):
            time.sleep(SECONDS_TO_EXIT)
        on_poll()
    return True


def _descendants(child: psutil.Popen) -> list[psutil.Process]:
    try:
        return child.children(recursive=True) if child.poll() is None else []
    except psutil.Error:
        return []


def _signal(processes: Sequence[psutil.Process], number: int) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.send_signal(number)


class _Output:
    """Cuts a stream into lines. `last` is the last that was not blank."""

    def __init__(self, descriptor: int, on_line: Callable[[str], None]) -> None:
        self.descriptor, self.on_line = descriptor, on_line
        self.unfinished, self.last = bytearray(), ""

    def read(self, timeout: float) -> bool:
        """Take what is there or comes within the timeout, and say whether there was any."""
        if not select.select([self.descriptor], [], [], timeout)[0]:
            return False
        try:
            data = os.read(self.descriptor, READ_BYTES)
        except OSError:  # how Linux says that a terminal's other end is closed
            data = b""
        if not data:
            return False
        print(data.decode(errors="replace"), end="", file=sys.stderr)
        *ends, rest = data.replace(b"\r", b"\n").split(b"\n")
        for end in ends:
            self.unfinished += end
            self.end_line()
        if len(self.unfinished) <= LONGEST_LINE:
            self.unfinished += rest
        return True

    def drain(self) -> None:
        deadline = time.monotonic() + SECONDS_TO_DRAIN
        while self.read(0) and time.monotonic() < deadline:
            pass

    def end_line(self) -> None:
        line = (
            self.unfinished.decode(errors="replace") if len(self.unfinished) <= LONGEST_LINE else ""
        )
        self.unfinished.clear()
        if line.strip():
            self.last = line.strip()[:QUOTED_CHARACTERS]
            self.on_line(line)
