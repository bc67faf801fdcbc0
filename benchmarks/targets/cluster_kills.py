"""Kill Dask workers during one proof. It must end at the optimum, with a valid proof.

    python -m benchmarks.targets.cluster_kills [EXPRESSION]

One of two workers gets SIGKILL every few seconds, and a new one starts. Every third time both do.
"""

import random
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from subprocess import TimeoutExpired

from benchmarks.targets.long_runs import Cluster, record_of, solved, solving, write_graph

MOST_KILLS = 12
# Seconds between kills. A new worker takes two or three to begin its first turn.
PAUSES = 3, 8


def main(expression: str = "-rnd_graph 160 50 9851") -> None:
    rng, kills = random.Random(0), 0
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        graph, cluster = write_graph(expression, Path(name)), Cluster(Path(name), stack)
        workers = [cluster.add_worker(), cluster.add_worker()]
        whole = solved(graph, "--threads", 2)
        flags = "--scheduler", cluster.file, "--checkpoint", Path(name, "c")
        with solving(graph, *flags, "--proof", Path(name, "p")) as process:
            while kills < MOST_KILLS:
                with suppress(TimeoutExpired):
                    process.wait(rng.uniform(*PAUSES))
                    break
                for place in rng.sample(range(2), 2 if kills % 4 == 2 else 1):
                    workers[place].kill()
                    workers[place], kills = cluster.add_worker(), kills + 1
            last = record_of(process)
    for label, record in (("Two threads", whole), (f"{kills} workers killed", last)):
        print(f"{label}: {record['value']}, {record['nodes']} nodes, {record['seconds']:.1f} s")
    assert (last["status"], last["value"], last["verified"]) == ("optimal", whole["value"], True)
    print("The same optimum, and its proof verifies")


if __name__ == "__main__":
    main(*sys.argv[1:])
