"""Methods for the heaviest k-subgraph problem, and the protocol that they share.

The modules here are the protocol. Each subpackage is a family of methods: its `__init__` declares
them, and imports a solver only when one runs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ksubgraph.core.errors import Unsupported
from methods.runtime.context import Context, OutOfTime
from methods.runtime.execution import solve
from methods.runtime.ledger import Result
from methods.runtime.protocol import method

if TYPE_CHECKING:
    from methods.mip.declaring import formulation
    from methods.mip.model import Model
else:

    def __getattr__(name: str) -> Any:
        """These two come with a family of methods, which is loaded when it is first needed."""
        if name not in ("Model", "formulation"):
            raise AttributeError(f"module 'methods' has no attribute {name!r}")
        return getattr(import_module("methods.mip.declaring"), name)


__all__ = [
    "Context",
    "Model",
    "OutOfTime",
    "Result",
    "Unsupported",
    "formulation",
    "method",
    "solve",
]
