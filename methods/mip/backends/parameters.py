"""A solver's own parameters, as a SPEC gives them. None is ever ignored, or quietly changed."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, Protocol

from ksubgraph.core.errors import InputError, unknown_name
from methods.runtime.options import Option

# Any solver's words for what a run sets, and for whatever its bound rests on.
RESERVED = re.compile(
    r"time_?limit|limits/time|maxtime|seconds|time_?mode|clocktype|threads|seed|direction"
    r"|gap|tol(erance)?(target)?$|epsilon|cutoff|increment|mip(abs|rel)stop"
    r"|objective_bound|objective_target|best(obj|bd)stop|solve_relaxation",
    re.IGNORECASE,
)
STOPPED = "a limit among the solver's parameters stopped its search"


class Tunable(Protocol):
    def parameter_names(self) -> Iterable[str]: ...

    def get(self, name: str) -> Any:
        """The parameter's value, or None if there is no such parameter."""

    def set(self, name: str, value: Any) -> None: ...


def check_free(name: str) -> None:
    if RESERVED.search(name):
        raise InputError(
            f"the solver's parameter {name} cannot be set: the time limit, the threads and the "
            "seed are the run's, and gaps, cutoffs and tolerances decide what a bound proves"
        )


def set_parameters(solver: Tunable, parameters: Mapping[str, str]) -> None:
    for name, text in parameters.items():
        if (default := solver.get(name)) is None:
            raise unknown_name("solver parameter", name, solver.parameter_names())
        check_free(name)
        value = Option(f"param.{name}", type(default), default).parse(text)
        try:
            solver.set(name, value)
        except Exception as error:  # each solver has errors of its own
            raise InputError(f"the solver refuses {name}={text}: {error}") from None
        if (taken := solver.get(name)) != value:
            raise InputError(f"the solver refuses {name}={text}, and would use {taken}")
