"""The heaviest k-subgraph problem: solve it, and compare the methods for it.

    import ksubgraph as ks

    best = ks.solve(graph, k=10)

Each name is imported when it is first used, so that importing this costs next to nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ksubgraph.own_packages import own_packages

if TYPE_CHECKING:
    from ksubgraph.api.answer import Answer
    from ksubgraph.api.campaigns import load, report, run
    from ksubgraph.api.declaring import Context, Model, OutOfTime, formulation, method
    from ksubgraph.api.solving import solve
    from ksubgraph.core.errors import InputError, Unsupported
    from ksubgraph.core.graph import Graph
    from ksubgraph.core.instance import Instance
    from ksubgraph.core.points import Points

    __version__: str

_HOMES = {
    "Answer": "api.answer",
    "Context": "api.declaring",
    "Graph": "core.graph",
    "InputError": "core.errors",
    "Instance": "core.instance",
    "Model": "api.declaring",
    "OutOfTime": "api.declaring",
    "Points": "core.points",
    "Unsupported": "core.errors",
    "__version__": "version",
    "formulation": "api.declaring",
    "load": "api.campaigns",
    "method": "api.declaring",
    "report": "api.campaigns",
    "run": "api.campaigns",
    "solve": "api.solving",
}
__all__ = [
    "Answer",
    "Context",
    "Graph",
    "InputError",
    "Instance",
    "Model",
    "OutOfTime",
    "Points",
    "Unsupported",
    "formulation",
    "load",
    "method",
    "report",
    "run",
    "solve",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})


if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'ksubgraph' has no attribute {name!r}")
        with own_packages():
            globals()[name] = getattr(import_module(f"ksubgraph.{_HOMES[name]}"), name)
        return globals()[name]
