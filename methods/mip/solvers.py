"""The values of the option `solver`, and the back end that each leads to."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, NamedTuple, Protocol

from ksubgraph.core.errors import Unsupported, unknown_name

if TYPE_CHECKING:
    from methods.mip.model import Model
    from methods.runtime.context import Context

SOLVERS = ("highs", "scip", "cbc")
# PuLP's names for the very programs that those three run.
SYNONYMS = {"SCIP_PY": "scip", "PULP_CBC_CMD": "cbc"}
ABSTRACT_ADAPTERS = ("LpSolver", "LpSolver_CMD", "SASsolver")


class BackEnd(Protocol):
    def check(self, parameters: Mapping[str, str]) -> None:
        """Raise `InputError` unless the solver takes these."""

    def solve(
        self, model: Model, context: Context, unit: float, parameters: Mapping[str, str]
    ) -> None:
        """Return only from a complete search, or a proof. `unit` is the true weight of a 1."""


class Package(NamedTuple):
    """A solver's own Python package, and the module and class of ours that call it."""

    name: str
    module: str
    library: str


_GUROBI = Package("gurobipy", "gurobi", "Gurobi")
_COPT = Package("coptpy", "copt", "Copt")
_XPRESS = Package("xpress", "xpress", "Xpress")
PACKAGES = {
    "highs": Package("highspy", "highs", "Highs"),
    **dict.fromkeys(["GUROBI", "GUROBI_CMD"], _GUROBI),
    **dict.fromkeys(["COPT", "COPT_DLL", "COPT_CMD"], _COPT),
    **dict.fromkeys(["XPRESS", "XPRESS_PY"], _XPRESS),
}


def solver_name(text: str) -> str:
    """One of our back ends, or PuLP's name for another solver, in any letter case."""
    if text.lower() in SOLVERS:
        return text.lower()
    import pulp

    # `pulp.listSolvers` would start each solver, and COPT would print its banner.
    adapters = {
        name.lower(): adapter.name
        for name, adapter in vars(pulp).items()
        if hasattr(adapter, "actualSolve") and adapter.name not in ABSTRACT_ADAPTERS
    }
    names = adapters | {name: name for name in SOLVERS}
    if text.lower() not in names:
        raise unknown_name("solver", text, dict.fromkeys(names.values()))
    return names[text.lower()]


def back_end(solver: str) -> BackEnd:
    from methods.mip.backends import cbc, library, other_solvers, scip_linear

    solver = SYNONYMS.get(solver, solver)
    if solver == "scip":
        return scip_linear
    if solver == "cbc":
        return cbc
    package = PACKAGES.get(solver)
    if package and find_spec(package.name):
        module = import_module(f"methods.mip.backends.{package.module}")
        return library.LibraryBackEnd(getattr(module, package.library))
    if not other_solvers.is_installed(solver):
        advice = f": pip install {package.name}" if package else ""
        raise Unsupported(f"PuLP does not find {solver} on this machine{advice}")
    return other_solvers.Adapter(solver)


@cache
def check_parameters(solver: str, parameters: tuple[tuple[str, str], ...]) -> None:
    """Refuse a wrong one before anything runs. Without the solver here, each run does so."""
    with suppress(Unsupported):
        back_end(solver).check(dict(parameters))
