"""The supervisor's end of a worker. Nothing here can block on what the worker does."""

import json
import os
import pickle
import selectors
import shutil
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from harness.execution.isolation.launch import command
from harness.execution.isolation.log import Log
from harness.execution.isolation.usage import TreeUsage
from methods.external.process import THREAD_VARIABLES

# A whole pipe, so that one read takes all that was written before it.
READ_SIZE = 2**20
# Seconds for the warden to clear up, before we take it for stuck and do so ourselves.
WARDEN_PATIENCE = 10.0

Message = list[Any]


class WorkerProcess:
    """`status` is the worker's exit status once it has ended, if its warden lived to tell."""

    def __init__(self, threads: int, cores: Sequence[int]) -> None:
        self.status: int | None = None
        self._group: int | None = None
        self._folder: str | None = None
        self._unsent, self._unread = memoryview(b""), bytearray()
        their_tasks, self._tasks = os.pipe()
        self._messages, their_messages = os.pipe()
        self._output, their_output = os.pipe()
        try:
            self._warden = subprocess.Popen(
                command("harness.execution.isolation.warden", their_tasks, their_messages, *cores),
                stdin=subprocess.PIPE,
                stdout=their_output,
                stderr=their_output,
                pass_fds=(their_tasks, their_messages),
                # Ctrl-C is for the harness alone. A new session would do that too, but Linux
                # schedules by session, and `nice` would lose its effect.
                process_group=0,
                env=os.environ | dict.fromkeys(THREAD_VARIABLES, str(threads)),
            )
        except OSError:
            _close(self._tasks, self._messages, self._output)
            raise
        finally:
            _close(their_tasks, their_messages, their_output)
        self.usage = TreeUsage(self._warden.pid)
        self._selector = selectors.PollSelector()
        for descriptor in (self._tasks, self._messages, self._output):
            os.set_blocking(descriptor, False)
        for descriptor in (self._messages, self._output):
            self._selector.register(descriptor, selectors.EVENT_READ)

    @property
    def alive(self) -> bool:
        return self.status is None and self._warden.poll() is None

    def send(self, task: object) -> None:
        """Queue a task, which `receive` passes on as the worker takes it."""
        self._unsent = memoryview(pickle.dumps(task, pickle.HIGHEST_PROTOCOL))
        self._selector.register(self._tasks, selectors.EVENT_WRITE)

    def receive(self, log: Log, timeout: float) -> list[Message]:
        """The worker's new messages. What it printed before sending them goes to the log."""
        self._selector.select(timeout)
        if self._unsent:
            self._write()
        chunk = self._read(self._messages)
        log.add(self._read(self._output))
        self._unread += chunk
        if b"\n" not in chunk:
            return []
        *lines, self._unread = self._unread.split(b"\n")
        return [message for line in lines if (message := self._parse(line))]

    def interrupt(self) -> None:
        """Ask the worker to stop. Unless it has a checkpoint to save, that kills it."""
        if self._group and self.alive:
            with suppress(ProcessLookupError):
                os.kill(self._group, signal.SIGTERM)

    def end(self, log: Log) -> list[Message]:
        """Kill the worker and all that it started, and return what it had still sent."""
        assert self._warden.stdin
        self._warden.stdin.close()
        messages = []
        deadline = time.monotonic() + WARDEN_PATIENCE
        while self.alive and time.monotonic() < deadline:
            messages += self.receive(log, 0.01)
        messages += self.receive(log, 0)
        if self.status is None:
            self._do_wardens_work()
        self._warden.wait()
        self._selector.close()
        _close(self._tasks, self._messages, self._output)
        return messages

    def _do_wardens_work(self) -> None:
        self._warden.kill()
        if self._group:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._group, signal.SIGKILL)
        self.usage.kill()
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _write(self) -> None:
        try:
            self._unsent = self._unsent[os.write(self._tasks, self._unsent) :]
        except BlockingIOError:
            return
        except BrokenPipeError:
            self._unsent = memoryview(b"")
        if not self._unsent:
            self._unsent = memoryview(b"")
            self._selector.unregister(self._tasks)

    def _read(self, descriptor: int) -> bytes:
        try:
            chunk = os.read(descriptor, READ_SIZE)
        except BlockingIOError:
            return b""
        if not chunk and descriptor in self._selector.get_map():
            self._selector.unregister(descriptor)
        return chunk

    def _parse(self, line: bytearray) -> Message | None:
        try:
            message = json.loads(line)
        except ValueError:  # cut short by the worker's death
            return None
        match message:
            case ["spawned", group, folder]:
                self._group, self._folder = group, folder
            case ["exited", status]:
                self.status = status
            case [*_]:
                return message
        return None


def _close(*descriptors: int) -> None:
    for descriptor in descriptors:
        os.close(descriptor)
