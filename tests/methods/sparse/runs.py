"""Run one argument of `blocks` on its own."""

from itertools import islice

from ksubgraph.core.reductions import reduce_to
from methods.runtime.context import Context
from methods.runtime.registry import find_method
from methods.sparse import solver


def run_alone(instance, argument, proof, threads=1):
    """No heuristic helps it, so none can hide a bound that is too low."""
    context = Context(instance, proof=proof, threads=threads)
    context.begin(reduce_to(find_method("blocks").handles, instance))
    solver.solve(context.reduction.instance, context, arguments=[argument], heuristics=False)
    return context.ledger.result("finished", context.elapsed)


def for_turns(argument, count):
    """The argument, cut short as by a time limit, but at the same place on every machine."""

    class Shortened(argument):
        def turns(self):
            yield from islice(super().turns(), count)

    return Shortened
