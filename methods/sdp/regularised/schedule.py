"""How alpha and the tolerance fall, and when a node is given up. The figures are BiqCrunch's.

The authors have one set for 0-1 weights and one for integers up to 100. Here alpha is a multiple
of the largest weight, so that the two serve any magnitude.
"""

from dataclasses import dataclass, replace

from ksubgraph import Graph

FIRST_ALPHA = 0.1
ALPHA_FACTOR = 0.5
FIRST_TOLERANCE = 0.1
# A cut is added only if violated by this much: weaker ones cost more than they bring.
LEAST_VIOLATION = 0.05
# Alpha falls when a round adds fewer cuts than this, or after this many rounds at one value.
FEW_CUTS = 50
MOST_ROUNDS_AT_ONE_ALPHA = 50
# These limit the work at one node; what is left undone is left to its children.
MOST_ROUNDS = 100
MOST_CUTS = 10_000
# With 0-1 weights a node is given up when alpha is below this, a round has gained less than one
# edge, and the bound is still more than two edges above the incumbent.
HOPELESS_ALPHA = 1e-4
HOPELESS_GAP = 2

# The authors' weights are multiples of a hundredth of the largest, or coarser.
PUBLISHED_STEPS = 100
# With finer weights a nearly closed node goes on past the end of the schedule, and the tolerance
# then falls this fast. Faster would run L-BFGS-B into its limit before the node closes.
FINE_TOLERANCE_FACTOR = 0.25
# With less room below the cutoff than this share of the largest weight, branching is quicker.
FINEST = 1e-8


@dataclass(frozen=True)
class Schedule:
    """`evaluations` limits one call of L-BFGS-B, and a call that needs more ends the node.

    `fine` marks weights finer than the authors', for which the schedule may be continued.
    """

    least_alpha: float
    tolerance_factor: float
    least_tolerance: float
    cuts_a_round: int
    evaluations: int
    gives_up: bool
    fine: bool = False
    unit: float = 1.0


UNWEIGHTED = Schedule(5e-5, 0.95, 0.01, cuts_a_round=500, evaluations=2000, gives_up=True)
WEIGHTED = Schedule(3e-6, 0.98, 0.05, cuts_a_round=1000, evaluations=1000, gives_up=False)


def schedule_for(graph: Graph) -> Schedule:
    unit = float(graph.largest_weight)
    if graph.granularity == unit:
        return replace(UNWEIGHTED, unit=unit)
    return replace(WEIGHTED, unit=unit, fine=graph.granularity * PUBLISHED_STEPS < unit)
