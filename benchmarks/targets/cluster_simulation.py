"""Replay recorded trees on 16 to 1,000 simulated workers, under the real rules for lending nodes.

    python -m benchmarks.targets.cluster_simulation FOLDER [EXPRESSION...]

Each graph is solved once for k = n/4, and its tree kept in FOLDER. Larger trees are made by putting
copies of it below a complete binary tree. The replay assumes that the tree does not depend on the
order of its nodes, which holds once the best subset is known, and that no worker is lost.
"""

import heapq
import itertools
import json
import sys
import time
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import methods
from generators import rudy_graph
from ksubgraph import Instance
from methods.runtime.execution import warm_up
from methods.runtime.spec import parse_spec
from methods.search.expansion import Expansion, dive
from methods.search.frontier import Frontier, Node, OpenNodes
from methods.search.sharing import Portions
from methods.search.tree import MOST_OPEN_BYTES

GRAPHS = ["-rnd_graph 200 50 7002"]
WORKERS = (16, 64, 256, 1000)
# Each level above the recorded tree doubles it.
LEVELS = (0, 4, 8)
# Seconds of a turn: those that the command and the scheduler spend on it, one turn after another;
# those that its worker waits or prepares; and those for a byte on the command's 1 Gbit/s link.
SERIAL, LATENCY, PER_BYTE = 0.004, 0.010, 8e-9


class Step(NamedTuple):
    """A visit's CPU time, and the last step, bound and size in bytes of each child."""

    seconds: float
    children: list[tuple[int, float, int]]


Steps = dict[tuple[int, ...], Step]


def recorded(expression: str, folder: Path) -> Steps:
    path = folder / f"{expression.replace(' ', '_').lstrip('-')}.json"
    if not path.exists():
        rows, expand = [], Expansion.__call__

        def timed(self: Expansion, node: Node) -> Frontier:
            before = time.process_time()
            outcome = expand(self, node)
            children = [(child.path[-1], child.bound, child.size) for child in outcome.open]
            rows.append((node.path, time.process_time() - before, children))
            return outcome

        graph = rudy_graph(expression)
        warm_up(parse_spec("sdp-lowrank"))
        with patch.object(Expansion, "__call__", timed):
            methods.solve(Instance(graph, graph.n // 4), "sdp-lowrank", time_limit=None)
        path.write_text(json.dumps(rows))
    return {tuple(row[0]): Step(*row[1:]) for row in json.loads(path.read_text())}


class Replay:
    """`work` adds up the seconds of the visits. The first `levels` steps of a path pick a copy."""

    def __init__(self, steps: Steps, levels: int) -> None:
        self._steps, self._levels, self.work = steps, levels, 0.0

    def expand(self, node: Node) -> Frontier:
        seconds, children = self._steps[node.path[self._levels :]]
        if len(node.path) < self._levels:
            children = [(step, node.bound, size) for step, _, size in children]
        self.work += seconds
        made = (Node((*node.path, step), bound, size=size) for step, bound, size in children)
        return Frontier(tuple(made), visited=1)

    def turn(self, nodes: list[Node], seconds: float) -> tuple[Frontier, float]:
        began = self.work
        return dive(self.expand, nodes, lambda: self.work - began >= seconds), self.work - began


def simulate(replay: Replay, workers: int) -> tuple[float, float]:
    """The seconds that the search takes, and those in which the command is busy."""
    nodes, portions = OpenNodes([Node((), float("inf"))], MOST_OPEN_BYTES), Portions()
    out: list[tuple[float, int, list[Node], Frontier]] = []
    now, busy, tickets = 0.0, 0.0, itertools.count()
    while nodes or out:
        while nodes and len(out) < workers:
            count, seconds = portions.next(len(nodes), workers, len(out))
            lent = [nodes.take() for _ in range(count)]
            cost = handling(lent)
            now, busy = now + cost, busy + cost
            outcome, spent = replay.turn(lent, seconds)
            heapq.heappush(out, (now + LATENCY + spent, next(tickets), lent, outcome))
        back, _, lent, outcome = heapq.heappop(out)
        cost = handling(outcome.open)
        now, busy = max(now, back) + cost, busy + cost
        nodes.replace(lent, outcome.open)
        portions.learn(lent, outcome)
    return now, busy


def handling(nodes: list[Node] | tuple[Node, ...]) -> float:
    """Of one message. A node mostly travels without the sibling that shares its warm start."""
    return SERIAL / 2 + PER_BYTE * 2 * sum(node.size for node in nodes)


def longest_chain(steps: Steps, path: tuple[int, ...] = ()) -> float:
    seconds, children = steps[path]
    return seconds + max((longest_chain(steps, (*path, step)) for step, *_ in children), default=0)


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for expression in sys.argv[2:] or GRAPHS:
        steps = recorded(expression, folder)
        print(f"{expression}: {len(steps):,} nodes, longest chain {longest_chain(steps):.1f} s")
        for levels in LEVELS:
            cells = []
            for workers in WORKERS:
                seconds, busy = simulate(replay := Replay(steps, levels), workers)
                cells.append(f"{workers}: {replay.work / seconds:4.0f}x ({busy / seconds:4.0%})")
            print(
                f"  {2**levels:3} copies, {replay.work:7.0f} s   " + "   ".join(cells), flush=True
            )
    print("Workers: speed-up over one thread (share of the time in which the command is busy)")


if __name__ == "__main__":
    main()
