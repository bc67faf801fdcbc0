"""A model without an optimum is either wrong, or has constraints that allow no subset."""

from ksubgraph import Graph, Instance
from ksubgraph.core.errors import Infeasible
from methods.mip.model import Model, NoOptimum
from methods.mip.solvers import back_end
from methods.runtime.context import Context, OutOfTime


def check_feasible(instance: Instance, solver: str, context: Context) -> None:
    """Raise `Infeasible` if the constraints alone have no solution, without a formulation's rows.

    Counting has shown that groups by themselves allow a subset, so only pairs can clash.
    """
    if not instance.question.apart:
        return
    # Some solvers fail on an empty objective.
    graph = Graph.from_edges(instance.n, [], [], vertex_weights=[1] * instance.n)
    bare = Instance.of(graph, instance.question)
    model = Model(bare, check_time=context.check_time)
    model.choose()
    inner = Context(
        bare, context.remaining, seed=context.seed, threads=context.threads, within=context
    )
    try:
        back_end(solver).solve(model, inner, 1.0, {})
    except NoOptimum:
        raise Infeasible(Infeasible.BY_SEARCH) from None
    if inner.ledger.subset is None:
        raise OutOfTime
