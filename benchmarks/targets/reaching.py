"""Time a method until it reaches a known value, which it never sees: a listener stops the run."""

from dataclasses import replace

from ksubgraph import Instance
from ksubgraph.core.tolerance import Tolerance
from methods import Context, OutOfTime, Result
from methods.runtime.execution import execute, warm_up
from methods.runtime.ledger import Event
from methods.runtime.spec import parse_spec


def seconds_to_reach(result: Result, instance: Instance, value: float) -> float:
    """When a run first had this value; infinite if it never did."""
    tolerance = Tolerance.of(instance)
    met = (p for p in result.trace if p.value is not None and not tolerance.beats(value, p.value))
    return next((point.seconds for point in met), float("inf"))


def race(instance: Instance, method: str, value: float, seed: int, limit: float) -> float:
    """The seconds that a run takes to reach `value`; infinite if it stops short of it."""

    def stop_when_reached(event: Event) -> None:
        if event.kind == "solution" and not ledger.tolerance.beats(value, ledger.value):
            raise OutOfTime

    spec = parse_spec(method)
    warm_up(spec)
    # A copy has none of the matrices that an earlier run left with the graph.
    instance = replace(instance, graph=replace(instance.graph))
    context = Context(instance, limit, seed=seed, listener=stop_when_reached)
    ledger = context.ledger
    return seconds_to_reach(ledger.result(*execute(spec, instance, context)), instance, value)
