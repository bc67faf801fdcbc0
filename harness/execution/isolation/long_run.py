"""In the worker: give a run's context the checkpoint and the cluster that its task names."""

import signal
from contextlib import ExitStack, closing

from harness.execution.interruption import deferred_interrupts
from harness.execution.isolation.task import Task
from methods.runtime.context import Context


class LongRun:
    """Opens them before the clock starts, and leaves it to `stack` to close them."""

    def __init__(self, task: Task, stack: ExitStack) -> None:
        self._checkpoint, self._crew, self._interrupted = None, None, None
        if task.checkpoint:
            from methods.search.checkpoint import Checkpoint

            checkpoint = Checkpoint(task.checkpoint, task.instance)
            self._checkpoint = stack.enter_context(closing(checkpoint))
            # The supervisor asks for a last save with the signal that a batch system sends to all.
            self._interrupted = stack.enter_context(deferred_interrupts([signal.SIGTERM]))
        if task.scheduler is not None:
            from harness.execution.cluster.crew import DaskCrew

            self._crew = stack.enter_context(closing(DaskCrew(task.scheduler)))

    def equip(self, context: Context) -> None:
        context.checkpoint, context.crew = self._checkpoint, self._crew
        context.interrupted = self._interrupted or context.interrupted
