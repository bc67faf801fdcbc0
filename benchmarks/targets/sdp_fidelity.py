"""`sdp` against its authors' solver, on the 45 published instances with n = 80.

    python -m benchmarks.targets.sdp_fidelity FOLDER BIQCRUNCH

FOLDER holds the graphs as n80_d025_1.rud and so on, and BIQCRUNCH is the executable. The target
is a proof of every instance, with trees near those in Table 1 of Krislock, Malick and Roupin, in
at most three times BiqCrunch's time. The two take turns on each instance, and times are CPU times.
"""

import resource
import sys
from pathlib import Path
from statistics import geometric_mean, mean
from typing import NamedTuple

from generators import find_reference
from ksubgraph import Instance
from ksubgraph.formats import read_graph
from methods import solve
from methods.runtime.execution import warm_up
from methods.runtime.spec import parse_spec

# Table 1: the mean number of nodes over five graphs, by k and density.
PUBLISHED_NODES = {
    (20, 25): 3.4, (20, 50): 7.4, (20, 75): 13.8,
    (40, 25): 1.4, (40, 50): 1.0, (40, 75): 6.6,
    (60, 25): 1.0, (60, 50): 1.0, (60, 75): 1.0,
}  # fmt: skip


class Run(NamedTuple):
    nodes: int
    seconds: float


def main(folder: Path, executable: str) -> None:
    warm_up(parse_spec("sdp"))
    print("         mean nodes                mean CPU seconds")
    print(" k   d   paper    sdp  BiqCrunch      sdp  BiqCrunch  ratio")
    pairs: list[tuple[Run, Run]] = []
    for (k, density), published in PUBLISHED_NODES.items():
        for index in range(1, 6):
            instance = Instance(read_graph(folder / f"n80_d{density:03}_{index}.rud").graph, k)
            pairs.append((prove(instance, "sdp"), prove(instance, f"biqcrunch:path={executable}")))
        print_row(f"{k} {density:3}", published, pairs[-5:])
    print_row("all   ", mean(PUBLISHED_NODES.values()), pairs)
    ratios = [ours.seconds / theirs.seconds for ours, theirs in pairs]
    print(
        f"both proved all {len(pairs)}; ratio of times by instance: least {min(ratios):.2f}, "
        f"geometric mean {geometric_mean(ratios):.2f}, most {max(ratios):.2f}"
    )


def prove(instance: Instance, spec: str) -> Run:
    # BiqCrunch is a child process. What it costs this one to follow its log is not its time.
    whose = resource.RUSAGE_SELF if spec == "sdp" else resource.RUSAGE_CHILDREN
    before = resource.getrusage(whose)
    result = solve(instance, spec, time_limit=None)
    after = resource.getrusage(whose)
    reference = find_reference(instance.hash, instance.k, False, False)
    assert reference and (result.status, result.value) == ("optimal", reference.value), result
    return Run(result.nodes, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def print_row(title: str, published: float, pairs: list[tuple[Run, Run]]) -> None:
    nodes, their_nodes = (mean(run.nodes for run in runs) for runs in zip(*pairs, strict=True))
    seconds, theirs = (mean(run.seconds for run in runs) for runs in zip(*pairs, strict=True))
    print(
        f"{title} {published:7.1f} {nodes:6.1f} {their_nodes:10.1f} "
        f"{seconds:8.2f} {theirs:10.2f} {seconds / theirs:6.2f}",
        flush=True,
    )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2])
