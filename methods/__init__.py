"""Methods for the heaviest k-subgraph problem, and the protocol that they share.

The modules here are the protocol. Each subpackage is a family of methods: its `__init__` declares
them, and imports a solver only when one runs.
"""

from ksubgraph.core.errors import Unsupported
from methods.runtime.context import Context, OutOfTime
from methods.runtime.execution import solve
from methods.runtime.ledger import Result
from methods.runtime.protocol import method

__all__ = ["Context", "OutOfTime", "Result", "Unsupported", "method", "solve"]
