"""HiGHS, through highspy.

PuLP's adapter loads a model row by row with no eye on the clock, and ignores an option that HiGHS
refuses.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus as Status

from methods.mip.arrays import Arrays
from methods.mip.backends.library import Ending, Outcome, Progress, Settings

ENDINGS: dict[Status, Ending] = {
    Status.kOptimal: "complete",
    Status.kTimeLimit: "out_of_time",
    Status.kInterrupt: "interrupted",
    Status.kSolutionLimit: "stopped",
    Status.kIterationLimit: "stopped",
    Status.kInfeasible: "no_optimum",
    Status.kUnbounded: "no_optimum",
    Status.kUnboundedOrInfeasible: "no_optimum",
}


class Highs:
    def __init__(self) -> None:
        self._highs = highspy.Highs()
        set_options(self._highs, output_flag=False)

    def parameter_names(self) -> Iterable[str]:
        return [name for name in dir(self._highs.getOptions()) if not name.startswith("_")]

    def get(self, name: str) -> Any:
        status, value = self._highs.getOptionValue(name)
        return value if status == highspy.HighsStatus.kOk else None

    def set(self, name: str, value: Any) -> None:
        set_options(self._highs, **{name: value})

    def load(self, arrays: Arrays) -> None:
        rows = arrays.rows
        status = self._highs.passModel(
            rows.shape[1],
            rows.shape[0],
            rows.nnz,
            highspy.MatrixFormat.kRowwise,
            highspy.ObjSense.kMinimize,
            0.0,
            arrays.costs,
            arrays.lower,
            arrays.upper,
            arrays.row_lower,
            arrays.row_upper,
            rows.indptr[:-1],
            rows.indices,
            rows.data,
            arrays.integer.astype(np.int32),
        )
        if status == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS refused the model")
        self._x = arrays.x

    def write(self, path: Path) -> None:
        if self._highs.writeModel(str(path)) == highspy.HighsStatus.kError:
            raise OSError(f"cannot write a model to {path}")

    def configure(self, settings: Settings) -> None:
        # The pool of threads outlives a solve, and HiGHS refuses to run with another number.
        highspy.Highs.resetGlobalScheduler(True)
        set_options(
            self._highs,
            time_limit=settings.seconds,
            threads=settings.threads,
            random_seed=settings.seed,
            mip_rel_gap=0.0,
            mip_abs_gap=settings.gap,
            mip_feasibility_tolerance=settings.feasibility,
        )

    def search(self, progress: Progress) -> Outcome:
        def on_solution(event: highspy.HighsCallbackEvent) -> None:
            with progress.callback():
                progress.found(np.asarray(event.data_out.mip_solution)[self._x])

        def on_pause(event: highspy.HighsCallbackEvent) -> None:
            with progress.callback():
                progress.bounded(event.data_out.mip_dual_bound, event.data_out.mip_primal_bound)
                progress.counted(event.data_out.mip_node_count)
            if progress.should_stop:
                event.interrupt()

        self._highs.cbMipImprovingSolution.subscribe(on_solution)
        self._highs.cbMipInterrupt.subscribe(on_pause)
        self._highs.run()
        return self._outcome()

    def close(self) -> None:
        self._highs.clear()

    def _outcome(self) -> Outcome:
        highs = self._highs
        status, info = highs.getModelStatus(), highs.getInfo()
        if status not in ENDINGS:
            raise RuntimeError(f"HiGHS ended with status {highs.modelStatusToString(status)!r}")
        outcome = Outcome(
            ENDINGS[status], least_cost=info.mip_dual_bound, nodes=info.mip_node_count
        )
        # Without a subset HiGHS still hands out values: zeros.
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            levels = np.asarray(highs.getSolution().col_value)[self._x]
            outcome = outcome._replace(levels=levels, best_cost=info.objective_function_value)
        elif outcome.ending == "complete":  # an LP that is optimal before it is unscaled
            outcome = outcome._replace(best_cost=info.objective_function_value)
        return outcome


def set_options(highs: highspy.Highs, **options: object) -> None:
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refused the option {name}={value!r}")
