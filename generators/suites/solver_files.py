"""A file of `[solvers.NAME]` tables, which declares programs apart from any suite."""

from pathlib import Path

from generators.suites.documents import read_document
from generators.suites.layout import SuiteFile, Table
from ksubgraph.core.errors import InputError
from ksubgraph.core.models import prefixed, read_model, read_value


def read_solvers(path: Path) -> dict[str, Table]:
    """A suite file will do too. Its other keys are not used."""
    with prefixed(path):
        document = read_document(path, "solvers file")
        if not document.get("solvers"):
            raise InputError("it declares no solver: begin a table with [solvers.NAME]")
        return solver_tables(read_model(SuiteFile, document))


def solver_tables(file: SuiteFile) -> dict[str, Table]:
    for name, solver in file.solvers.items():
        with prefixed(f"solvers.{name}"):
            read_value(solver, Table)
    return file.solvers
