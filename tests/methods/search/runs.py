"""`sdp-lowrank` in this process, with what the harness would give its context."""

from contextlib import ExitStack, closing

from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs import verify_proof
from methods.runtime.context import Context
from methods.runtime.execution import execute
from methods.runtime.spec import parse_spec
from methods.search.checkpoint import Checkpoint
from tests.methods.checks import assert_bounds_hold


def run(instance, checkpoint=None, *, proof=None, nodes=None, crew=None, **settings):
    """With `nodes`, its time runs out once it has visited so many more."""

    def listen(event):
        counters = context.ledger.counters
        if nodes and counters.get("nodes", 0) - counters.get("earlier_nodes", 0) >= nodes:
            context.ledger.time_limit = min(context.ledger.time_limit, event.seconds)

    with ExitStack() as stack:
        context = Context(instance, proof=proof, listener=listen, **settings)
        context.crew = crew
        if checkpoint:
            context.checkpoint = stack.enter_context(closing(Checkpoint(checkpoint, instance)))
        return context.ledger.result(*execute(parse_spec("sdp-lowrank"), instance, context))


def assert_sound(instance, result, proof, optimum):
    """Stopped or not, its bound and its proof hold."""
    assert result.status not in ("error", "invalid"), result.message
    assert_bounds_hold(instance, result, optimum)
    if result.value is not None:
        verdict, beats = verify_proof(instance, proof), Tolerance.of(instance).beats
        assert not beats(optimum, verdict.bound)
        assert not beats(verdict.bound, result.bound)
        assert result.status != "optimal" or not beats(optimum, verdict.value)
