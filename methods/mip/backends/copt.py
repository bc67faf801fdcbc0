"""COPT, through coptpy. PuLP's adapter drops a gap of 0, and gives no bound."""

import ctypes
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import coptpy
import numpy as np
from coptpy import COPT
from scipy.sparse import csc_matrix

from ksubgraph.core.errors import Unsupported
from methods.mip.arrays import Arrays
from methods.mip.backends.library import Ending, Outcome, Progress, Settings

ENDINGS: dict[int, Ending] = {
    COPT.OPTIMAL: "complete",
    COPT.TIMEOUT: "out_of_time",
    COPT.INTERRUPTED: "interrupted",
    COPT.NODELIMIT: "stopped",
    COPT.INFEASIBLE: "no_optimum",
    COPT.UNBOUNDED: "no_optimum",
    COPT.INF_OR_UNB: "no_optimum",
}
OCCASIONS = COPT.CBCONTEXT_INCUMBENT | COPT.CBCONTEXT_MIPRELAX | COPT.CBCONTEXT_MIPNODE
# The code of an error that comes from the licence.
REFUSAL = 4


class Copt:
    def __init__(self) -> None:
        configuration = coptpy.EnvrConfig()
        configuration.set("nobanner", "1")
        try:
            with _printing_to_standard_error():
                self._environment = coptpy.Envr(configuration)
        except coptpy.CoptError as error:
            raise Unsupported(f"COPT gets no licence: {error.message}") from None
        self._model = self._environment.createModel()
        self._model.setParam("Logging", 0)

    def parameter_names(self) -> Iterable[str]:
        return [name for name in dir(COPT.Param) if not name.startswith("_")]

    def get(self, name: str) -> Any:
        try:
            return self._model.getParam(name)
        except (AttributeError, coptpy.CoptError):
            return None

    def set(self, name: str, value: Any) -> None:
        self._model.setParam(name, value)

    def load(self, arrays: Arrays) -> None:
        kinds = np.where(arrays.integer, COPT.INTEGER, COPT.CONTINUOUS).tolist()
        sides = (arrays.row_lower, arrays.row_upper, arrays.lower, arrays.upper)
        self._model.loadMatrix(arrays.costs, csc_matrix(arrays.rows), *sides, kinds)
        self._x = [self._model.getVar(column) for column in arrays.x.tolist()]

    def configure(self, settings: Settings) -> None:
        parameters = self._model.param
        parameters.TimeLimit = settings.seconds
        parameters.Threads = settings.threads
        parameters.RandSeed = settings.seed
        parameters.RelGap, parameters.AbsGap = 0.0, settings.gap
        parameters.IntTol = parameters.FeasTol = settings.feasibility

    def search(self, progress: Progress) -> Outcome:
        model, listener = self._model, _Listener(progress, self._x)
        if model.IsMIP:
            model.setCallback(listener, OCCASIONS)
        try:
            model.solve()
        except coptpy.CoptError as error:
            if error.retcode == REFUSAL:
                raise Unsupported(
                    f"COPT's licence refuses the model, of {model.Cols:,} variables and "
                    f"{model.Rows:,} rows; without a licence it takes only small ones"
                ) from None
            raise
        return self._outcome()

    def close(self) -> None:
        self._model.dispose()
        self._environment.dispose()

    def _outcome(self) -> Outcome:
        model = self._model
        if model.status not in ENDINGS:
            raise RuntimeError(f"COPT ended with status {model.status}")
        outcome = Outcome(ENDINGS[model.status])
        if model.HasSol:
            outcome = outcome._replace(levels=[x.x for x in self._x], best_cost=model.objval)
        if model.IsMIP:
            outcome = outcome._replace(least_cost=model.BestBnd, nodes=model.NodeCnt)
        return outcome


class _Listener(coptpy.CallbackBase):
    """COPT tells a callback no count of nodes."""

    def __init__(self, progress: Progress, x: list[coptpy.Var]) -> None:
        super().__init__()
        self._progress, self._x = progress, x

    def callback(self) -> None:
        with self._progress.callback():
            if self.where() == COPT.CBCONTEXT_INCUMBENT:
                self._progress.found(self.getIncumbent(self._x))
            else:
                least, best = self.getInfo(COPT.CbInfo.BestBnd), self.getInfo(COPT.CbInfo.BestObj)
                self._progress.bounded(least, best)
        if self._progress.should_stop:
            self.interrupt()


@contextmanager
def _printing_to_standard_error() -> Iterator[None]:
    """COPT prints its search for a licence on standard output, which is for results."""
    flush = ctypes.CDLL(None if os.name == "posix" else "ucrtbase").fflush
    flush(None)
    usual = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        flush(None)
        os.dup2(usual, 1)
        os.close(usual)
