"""The method to use when none is named."""

from ksubgraph import Instance
from methods.points.recognition import suits_tangent

# Up to this size `sdp-lowrank` either proves the optimum or gives a far better bound than the
# heuristic's, and its subsets are as good.
MOST_VERTICES = 300
# A choice of this few vertices can be proved on larger graphs.
FEW, MOST_VERTICES_FOR_FEW = 8, 1000
# Of the exact methods for graphs only the models take groups, and they prove only small ones.
MOST_EDGES_IN_MODEL = 1000


def choose_method(instance: Instance, *, proof: bool = False) -> str:
    """The SPEC of the exact method where a proof is wanted or plausible, else of the heuristic."""
    if suits_tangent(instance):
        return "tangent"
    if instance.question.groups:
        return (
            "mip1" if instance.weights.edge_count <= MOST_EDGES_IN_MODEL else "memetic:bound=true"
        )
    n, k = instance.n, instance.k
    padded = n + k * instance.at_most
    if proof or n <= MOST_VERTICES or (k <= FEW and padded <= MOST_VERTICES_FOR_FEW):
        return "sdp-lowrank"
    return "memetic:bound=true"
