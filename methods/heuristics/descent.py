"""The two-step greedy as a method: it reports as it goes, and keeps the time limit."""

import numpy as np

from ksubgraph import Instance
from methods.heuristics.greedy_steps import peel, swap_steps
from methods.heuristics.pacing import report_stride
from methods.heuristics.rows import flags_of
from methods.runtime.context import Context

# A swap looks at every vertex.
WORK_PER_VERTEX = 10


def descend(instance: Instance, context: Context) -> None:
    graph = instance.graph
    start = peel(graph, instance.k, context.out_of_time)
    context.report_solution(start.tolist())
    chosen, swaps = flags_of(graph.n, start), 0
    stride = report_stride(instance, WORK_PER_VERTEX * graph.n)
    try:
        context.check_time()
        for _ in swap_steps(graph, chosen):
            swaps += 1
            context.check_time()
            if swaps % stride == 0:
                context.report_solution(np.flatnonzero(chosen).tolist())
    finally:
        if swaps:
            context.report_solution(np.flatnonzero(chosen).tolist())
        context.report_counters(swaps=swaps)
