"""The heaviest k-subgraph problem: graphs, instances and their files."""

from ksubgraph.core.errors import InputError
from ksubgraph.core.graph import Graph
from ksubgraph.core.instance import Instance
from ksubgraph.core.points import Points

__all__ = ["Graph", "InputError", "Instance", "Points"]
