"""Run one method on one instance, in this process."""

import math
import os
import traceback
from collections.abc import Callable
from functools import cache, partial
from numbers import Integral, Real
from pathlib import Path
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from ksubgraph import Graph, InputError, Instance
from ksubgraph.core.errors import Infeasible, Unsupported
from ksubgraph.core.quantities import LARGEST_SEED
from ksubgraph.core.reductions import Reduction, reduce_to, restricted
from ksubgraph.core.statuses import Ending
from methods.runtime.alternatives import Alternatives
from methods.runtime.carrying import Smaller, carry_over
from methods.runtime.context import Abandoned, Context, Inconclusive, OutOfTime
from methods.runtime.ledger import Result
from methods.runtime.proving import prove_by_counting
from methods.runtime.registry import DEFAULT_METHOD, as_built_in
from methods.runtime.spec import Spec, parse_spec
from methods.runtime.trivial import trivial_optimum


class Exit(NamedTuple):
    """How and when a method stopped: the arguments of `Ledger.result`."""

    ending: Ending
    seconds: float
    message: str | None = None


def solve(
    instance: Instance,
    method: str | None = None,
    *,
    time_limit: float | None = 60,
    seed: int = 0,
    threads: int = 1,
    proof: str | os.PathLike[str] | None = None,
) -> Result:
    """Run a SPEC, such as `"mip1:solver=cbc"`, in this process, and return a `Result`.

    Without a SPEC, the method is `auto`. `time_limit` is in seconds, or `None` for no limit; here
    nothing stops a method that ignores it. `proof` names a file for evidence of the bound that can
    be checked without the solver. A method's failure is not raised: look at `status`.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve takes an Instance, not a {type(instance).__name__}")
    check_settings(time_limit, seed, threads)
    if method is None:
        method = as_built_in(DEFAULT_METHOD)
    spec = parse_spec(method)
    if proof and not spec.method.proves:
        raise InputError(f"{spec.method.name} writes no proofs; sdp-lowrank does")
    warm_up(spec)
    with threadpool_limits(threads):
        path = Path(proof) if proof else None
        context = Context(instance, time_limit, seed=seed, threads=threads, proof=path)
        return context.ledger.result(*execute(spec, instance, context))


def check_settings(time_limit: float | None, seed: int, threads: int) -> None:
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise InputError(f"the time limit is a positive number of seconds, not {time_limit!r}")
    if not (isinstance(seed, Integral) and 0 <= seed <= LARGEST_SEED):
        raise InputError(f"the seed is a whole number in 0..{LARGEST_SEED}, not {seed!r}")
    if not (isinstance(threads, Integral) and threads >= 1):
        raise InputError(f"threads is a whole number of at least 1, not {threads!r}")


def warm_up(spec: Spec) -> None:
    """Import and compile what the method needs. Only the first call in a process costs time."""
    if spec.method.warm_up:
        _once(spec.method.warm_up)


def execute(
    spec: Spec, instance: Instance, context: Context, smaller: Smaller | None = None
) -> Exit:
    """Reduce the instance and run the method, which reports to a context made just before."""
    try:
        if smaller:
            carry_over(smaller, context)
        if instance.question.top:
            Alternatives(partial(_run, spec), context, exact=spec.method.kind == "exact").find()
        elif smaller and context.proved:
            context.report_counters(nodes=0)
        else:
            _run(spec, instance, context)
    except OutOfTime:
        return Exit("time_limit", context.elapsed)
    except Inconclusive as reason:
        return Exit("finished", context.elapsed, str(reason))
    except Unsupported as reason:
        if isinstance(reason, Infeasible) and context.ledger.subset is not None:
            context.reject("it found a subset, and then said that there is none")
        return Exit("unsupported", context.elapsed, str(reason))
    except Abandoned as reason:
        return Exit("error", context.elapsed, str(reason))
    except (Exception, SystemExit) as error:
        seconds = context.elapsed
        traceback.print_exc()
        return Exit("error", seconds, f"{type(error).__name__}: {error}")
    return Exit("finished", context.elapsed)


def rehearse(*specs: str) -> None:
    """A warm-up: run each SPEC on a small graph, to load and compile all that it calls."""
    n = 12
    tails, heads = np.triu_indices(n, 1)
    edges = (tails * tails + 3 * heads * tails + heads) % 5 < 3
    instance = Instance(Graph.from_edges(n, tails[edges], heads[edges]), n // 2)
    for text in specs:
        _run(parse_spec(as_built_in(text)), instance, Context(instance, math.inf))


def _run(spec: Spec, instance: Instance, context: Context) -> None:
    start = restricted(instance)
    if (subset := trivial_optimum(start, spec.method)) is not None:
        _answer(subset, start, context)
        return
    reduction = reduce_to(spec.method.handles, start, context.check_time)
    while why := _attempt(spec, reduction, context):
        # The method's own subset may allow a higher floor, and so a smaller error.
        tamer = reduce_to(spec.method.handles, start, context.check_time, context.ledger.value)
        if tamer.floor <= reduction.floor / 2:
            raise Inconclusive(why)
        reduction = tamer
    if context.hopeless:
        raise Infeasible(Infeasible.BY_SEARCH)
    if instance.question.constrained and context.ledger.subset is None:
        raise Inconclusive("it found no subset that meets the constraints, though there may be one")


def _answer(subset: list[int], start: Reduction, context: Context) -> None:
    """Report a subset that is evidently best. No search has added up weights, or erred in it."""
    context.reduction, context.error = start, start.error
    context.report_solution(subset)
    context.report_bound(start.instance.value(subset) if subset else 0)
    context.report_counters(nodes=0)
    if context.proof:
        prove_by_counting(context)


def _attempt(spec: Spec, reduction: Reduction, context: Context) -> str | None:
    """Run the method. If it ended without the proof that it set out for, say why."""
    context.begin(reduction)
    try:
        spec.method.function(reduction.instance, context, **spec.options)
    except Inconclusive as reason:
        return None if context.proved else str(reason)
    value, bound, tolerance = context.ledger.value, context.ledger.bound, context.ledger.tolerance
    searched = spec.method.kind == "exact" and not spec.root_only and not context.out_of_time()
    if not searched or context.proved or value is None or bound is None:
        return None
    if not tolerance.counted(context.error, value):
        return None
    if context.rival is not None and tolerance.beats(context.rival, value):
        value = context.rival
    return (
        f"beside weights as large as {reduction.original.weights.largest_weight:.3g}, numerical "
        f"error leaves open whether a subset is better by up to {abs(bound - value):.3g}"
    )


@cache
def _once(function: Callable[[], object]) -> None:
    function()
