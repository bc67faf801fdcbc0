"""`auto`: let the chosen methods take turns, then end as the best of them would."""

import shutil
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from threadpoolctl import threadpool_limits

from ksubgraph import Instance
from ksubgraph.core.errors import Infeasible, Unsupported
from methods.auto.choice import entries_for
from methods.auto.compiling import kernels_off_the_clock
from methods.auto.stage import Stage
from methods.auto.turns import next_stage
from methods.runtime.context import Abandoned, Context, Inconclusive, OutOfTime
from methods.runtime.proving import ProofWriter

# An easy instance ends in the first exact method's first turn, and so a seed repeats its run.
FIRST_TURN, TURN = 1.0, 0.25
# No turn takes more than this share of a short limit.
MOST_OF_LIMIT = 0.2


def solve(instance: Instance, context: Context, *, root_only: bool = False) -> None:
    entries = entries_for(instance, proof=bool(context.proof))
    if context.proof:
        context.proof.unlink(missing_ok=True)
    with ExitStack() as stack:
        stack.enter_context(kernels_off_the_clock(context))
        if context.threads > 1:  # stages that change this limit may end in any order
            stack.enter_context(threadpool_limits(context.threads))
        folder = context.proof and Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stages = [
            Stage(entry, context, folder and folder / entry.spec, root_only) for entry in entries
        ]
        try:
            _take_turns(stages, context)
        finally:
            ended = [stage for stage in stages if stage.exit]
            leader = _stop(stages, context)
            _count(stages, context)
        _check_faults(stages)
        if context.proof and leader and leader.argument:
            shutil.move(leader.argument, context.proof)
            ProofWriter(context).finish()
    if root_only and context.ledger.bound is not None and not context.out_of_time():
        context.report_counters(nodes=1)
        if context.ledger.root_bound is None:  # counting closed the gap before any root was done
            context.report_root_bound(context.reduction.reduced_value(context.ledger.bound))
    elif not context.proved:
        raise OutOfTime if context.out_of_time() else _why_unproved(ended)


def _take_turns(stages: Sequence[Stage], context: Context) -> None:
    stage, opened = stages[0], False
    while True:
        seconds = FIRST_TURN if stage.bounds and not opened else TURN
        opened |= stage.bounds
        stage.take_turn(min(seconds, MOST_OF_LIMIT * context.ledger.time_limit))
        _count(stages, context)
        _check_faults([stage])
        waiting = [stage for stage in stages if not stage.exit]
        if not waiting or context.proved or context.out_of_time() or context.ledger.fault:
            return
        stage = next_stage(waiting, context.ledger)


def _stop(stages: Sequence[Stage], context: Context) -> Stage | None:
    """Gives the stage of the best bound. With a proof, no other may still pass it."""
    name = context.ledger.credits.get("bound_by")
    leader = next((stage for stage in stages if stage.name == name), None)
    if context.proof and not leader:  # its first bound may come as it ends
        leader = next((stage for stage in stages if stage.started and stage.bounds), None)
    for stage in sorted(stages, key=lambda stage: stage is leader):
        stage.stop(heard=stage is leader or not context.proof)
    return leader


def _count(stages: Sequence[Stage], context: Context) -> None:
    totals: dict[str, float] = defaultdict(int)
    for stage in stages:
        if stage.started:
            totals[f"seconds_{stage.entry.spec.replace('-', '_')}"] = round(
                stage.context.elapsed, 3
            )
        for name, count in dict(stage.context.ledger.counters).items():
            totals[name] += count
    context.report_counters(**totals)


def _check_faults(stages: Sequence[Stage]) -> None:
    for stage in stages:
        if stage.exit and stage.exit.ending == "error":
            raise Abandoned(f"{stage.name} failed: {stage.exit.message}")
        if stage.exit and Infeasible.said_by(stage.exit.ending, stage.exit.message):
            raise Infeasible(str(stage.exit.message).removeprefix(f"{Infeasible.PREFIX}: "))


def _why_unproved(ended: Sequence[Stage]) -> Exception:
    reasons = {stage: stage.exit.message for stage in ended if stage.exit and stage.exit.message}
    if all(stage.exit and stage.exit.ending == "unsupported" for stage in ended):
        return Unsupported(next(iter(reasons.values())))
    bounding = [stage for stage in ended if stage.bounds]
    if bounding and all(stage.entry.relaxed for stage in bounding):
        return Inconclusive("the methods that could bound it ignore the groups")
    said = [f"{stage.name}: {reasons[stage]}" for stage in bounding if stage in reasons]
    return Inconclusive(said[0] if said else "no method could close the gap")
