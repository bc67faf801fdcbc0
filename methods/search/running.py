"""Run a search to its end: here or on the context's crew, and saved if it has a checkpoint."""

from collections.abc import Callable

from methods.runtime.context import Context
from methods.runtime.proving import ProofWriter
from methods.search.checkpoint import SavedSearch
from methods.search.expansion import Expansion
from methods.search.saving import saving
from methods.search.sharing import Job, spread
from methods.search.tree import Tree


def run_search(
    context: Context,
    expansion: Callable[[Context], Expansion],
    search: SavedSearch,
    bound: float,
    *,
    root_only: bool = False,
) -> None:
    """Go on with `search`, or begin it at a root for which counting shows `bound`.

    `expansion` must pickle, to be sent to workers. Raises `OutOfTime` if cut short.
    """
    expand, checkpoint = expansion(context), context.checkpoint
    if checkpoint and search in checkpoint.searches:
        with context.off_the_clock():
            start = checkpoint.frontier(search)
        context.report_counters(earlier_nodes=start.visited)
    else:
        start = expand.root(bound)
    tree = Tree(context, start, hold_leaves=checkpoint is not None)
    tree.report()

    def grow() -> None:
        if context.crew is None or root_only:
            tree.grow(expand, context.threads, once=root_only)
            return
        if not tree.visited:  # the root gives the root bound, and often closes
            tree.grow(expand, once=True)
        if not tree.done:
            spread(tree, Job(context.reduction, context.seed, expansion), context.crew, context)

    if checkpoint is None:
        grow()
    else:
        with saving(tree, checkpoint, search, context):
            grow()
        if context.proof and not context.interrupted():
            with context.off_the_clock():
                for leaves in checkpoint.closed_leaves(search):
                    ProofWriter(context).add(leaves)
    tree.conclude()
