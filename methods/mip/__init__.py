"""Models handed to a general solver: the linear formulations, and the plain quadratic one."""

from ksubgraph import Instance
from methods.mip.declaring import CONSTRAINTS, VARIANTS
from methods.mip.formulations import unweighted, weighted  # noqa: F401 (they declare themselves)
from methods.runtime.context import Context
from methods.runtime.protocol import method


def _warm_up_quadratic() -> None:
    import methods.mip.formulations.quadratic  # noqa: F401


@method(
    "miqp",
    family="quadratic",
    kind="exact",
    handles=VARIANTS + CONSTRAINTS,
    warm_up=_warm_up_quadratic,
)
def miqp(instance: Instance, context: Context, *, root: bool = False) -> None:
    """The plain quadratic model, handed to SCIP."""
    from methods.mip.formulations.quadratic import solve_quadratic

    solve_quadratic(instance, context, root)
