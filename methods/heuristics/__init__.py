"""Heuristics: they find heavy subsets quickly, on dense and sparse graphs alike."""

from typing import Annotated

from ksubgraph import Instance, Points
from methods.runtime.context import Context
from methods.runtime.execution import rehearse
from methods.runtime.protocol import method


def _warm_up_memetic() -> None:
    from methods.heuristics.quotas import load_quota_walk
    from methods.heuristics.starts import load_sparse_starts
    from methods.points.start import load_kernels

    rehearse("memetic:generations=1", "memetic:bound=true:generations=1")
    load_sparse_starts()
    load_quota_walk()
    load_kernels()


@method(
    "greedy",
    family="heuristic",
    handles=("signed", "vertex_weights"),
    warm_up=lambda: rehearse("greedy"),
)
def greedy(instance: Instance, context: Context) -> None:
    """Drop the lightest vertex until k remain, then swap while that helps."""
    from methods.heuristics.descent import descend

    descend(instance, context)


@method(
    "tabu",
    family="heuristic",
    handles=("signed", "vertex_weights", "at_most"),
    warm_up=lambda: rehearse("tabu:cycles=1"),
)
def tabu(
    instance: Instance,
    context: Context,
    *,
    cycles: Annotated[int, 1] = 50,
    span: Annotated[int, 1] = 7,
    tenure: Annotated[int, 1] = 3,
) -> None:
    """Critical-event tabu search with strategic oscillation (Alidaee et al., 2007)."""
    from methods.heuristics.oscillation import oscillate

    oscillate(instance, context, cycles, span, tenure)


@method(
    "memetic",
    family="heuristic",
    handles=("signed", "vertex_weights", "at_most", "points", "apart", "groups"),
    warm_up=_warm_up_memetic,
)
def memetic(
    instance: Instance,
    context: Context,
    *,
    bound: bool = False,
    generations: Annotated[int | None, 1] = None,
    population: Annotated[int, 2] = 10,
    moves: Annotated[int | None, 1] = None,
) -> None:
    """A population of subsets, crossed and improved by a swap tabu search."""
    from methods.heuristics.constrained import evolve_constrained
    from methods.heuristics.evolution import evolve
    from methods.points.memetic import evolve_points

    on_graph = evolve_constrained if instance.question.constrained else evolve
    search = evolve_points if isinstance(instance.weights, Points) else on_graph
    search(instance, context, bound, generations, population, moves)
