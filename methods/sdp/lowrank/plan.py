"""What is settled before the search, as a value that is sent to whoever expands its nodes."""

from dataclasses import dataclass

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.arrays import Integers
from methods.runtime.context import Context
from methods.sdp.lowrank.incumbent import Incumbent
from methods.sdp.lowrank.visitor import NodeVisitor
from methods.search.expansion import Expansion


@dataclass(frozen=True)
class Plan:
    """The search is among the vertices `kept`, and counting shows `bound` for all subsets."""

    kept: Integers
    bound: float
    heuristics: bool
    root_only: bool
    certify: bool
    brief: bool
    symmetric: bool

    def expansion(self, context: Context) -> Expansion:
        instance, kept = context.reduction.instance, self.kept
        incumbent = Incumbent(instance, context, self.heuristics)
        incumbent.kept = kept
        padding = int(np.count_nonzero(kept >= instance.n - instance.padding))
        core = Instance(instance.graph.induced(kept), instance.k, padding=padding)
        visitor = NodeVisitor(core, context, incumbent, self.bound, brief=self.brief)
        visit = visitor.whole_root if self.root_only else visitor.visit
        return Expansion(
            core, context, visit, incumbent.report, certify=self.certify, symmetric=self.symmetric
        )
