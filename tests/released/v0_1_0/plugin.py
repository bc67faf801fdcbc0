from ksubgraph import Instance
from methods import Context, method


@method("first")
def first(instance: Instance, context: Context, *, shift: int = 0) -> None:
    """Take consecutive vertices."""
    print("a line for the log")
    context.report_solution(range(shift, shift + instance.k))
