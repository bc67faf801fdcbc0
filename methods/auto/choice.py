"""Which methods `auto` runs on an instance, from its size, density, weights and constraints."""

from typing import NamedTuple

from ksubgraph import Graph, Instance
from ksubgraph.core.points import MOST_LISTED_POINTS
from methods.points.recognition import suits_tangent
from methods.sdp.lowrank.limits import MOST_BRANCHED, MOST_VERTICES

# In percent. Below this density `blocks` has structure to use, and goes before `sdp-lowrank`.
SPARSE = 15
# Up to this k the searches by counting may end at any moment, however little their bounds fall.
FEW = 22
# Cuts make `mip1` a match for `blocks` on graphs of this mean degree, such as grids and maps.
LOW_DEGREE = 10
# A model's first LP cannot be paused. With more edges than these it may take all of the time.
MODEL_EDGES, MODEL_EDGES_FOR_GROUPS = 20_000, 200_000
# Rough seconds until a method has something to show, for each entry of its matrix or each edge.
SECONDS_PER_ENTRY, SECONDS_PER_ROW, SECONDS_PER_EDGE = 4e-7, 2e-4, 2e-6


class Entry(NamedTuple):
    """A method with its `share` of the time, which begins once the others have had `wait` seconds.

    A `sudden` one is not judged by its bound. A `relaxed` one gets the instance without its groups.
    """

    spec: str
    share: float = 1.0
    wait: float = 0.0
    sudden: bool = False
    relaxed: bool = False


def entries_for(instance: Instance, *, proof: bool) -> list[Entry]:
    """The first has the first turn. With `proof`, all their bounds can be certified."""
    weights, question = instance.weights, instance.question
    n, edges, grouped = instance.n, weights.edge_count, bool(question.groups)
    constrained, sparse, few = question.constrained, weights.density < SPARSE, instance.k <= FEW
    matrix_wait = SECONDS_PER_ENTRY * min(n, MOST_VERTICES) ** 2

    lowrank = Entry("sdp-lowrank", 1, matrix_wait, few, grouped)
    memetic = Entry("memetic", 0.15 if sparse else 0.4, SECONDS_PER_EDGE * edges)
    if suits_tangent(instance):
        rivals = [memetic] * constrained + [lowrank._replace(share=0.5, wait=1 + matrix_wait)]
        return [Entry("tangent"), *(rivals if n <= MOST_BRANCHED else [])]
    if not isinstance(weights, Graph) and n > MOST_LISTED_POINTS:
        return [memetic]

    if sparse or n > MOST_VERTICES:
        exact = [Entry("blocks", 1, 0, few, grouped), lowrank]
    else:
        blocks = Entry("blocks", 0.7 if few else 0.2, 1 + matrix_wait, few, grouped)
        exact = [lowrank._replace(wait=0), blocks]
    if proof and n > MOST_VERTICES:  # if too many remain, it has a bound but no proof of it
        exact.remove(lowrank)
    if grouped and not question.minimize and n <= MOST_VERTICES:
        exact.insert(0, Entry("tangent", 0.3 if sparse else 1, matrix_wait))
    wanted = constrained or 2 * edges <= LOW_DEGREE * n
    if wanted and not proof and edges <= (MODEL_EDGES_FOR_GROUPS if grouped else MODEL_EDGES):
        exact.append(Entry("mip1", 1, SECONDS_PER_ROW * edges))
    # The exact methods begin with a good subset of their own, but may find none that is allowed.
    return [memetic, *exact] if constrained else [*exact, memetic]
