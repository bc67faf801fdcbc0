"""G. Rinaldi's graph generator rudy, with the same output byte for byte."""

from generators.rudy.expression import Expression
from ksubgraph.core.graph import Graph

__all__ = ["rudy_graph", "rudy_text"]


def rudy_text(expression: str) -> str:
    """What rudy prints for an expression such as `-rnd_graph 40 25 1 -random 0 100 1`."""
    return "".join(Expression.parse(expression.split()).evaluate().text())


def rudy_graph(expression: str) -> Graph:
    """The graph of an expression, with labels from 1, no loops, and a repeated edge once."""
    return Expression.parse(expression.split()).evaluate().graph()
