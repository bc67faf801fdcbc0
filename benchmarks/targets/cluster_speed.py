"""Two local Dask workers against one. The target is 1.7 on trees of a minute or more.

    python -m benchmarks.targets.cluster_speed [EXPRESSION...]

It also prints the CPU time that a turn costs the command and the scheduler, which
cluster_simulation.py assumes.
"""

import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import psutil
from distributed import Client

from benchmarks.targets.long_runs import Cluster, solved, write_graph

GRAPHS = ["-rnd_graph 200 50 7002"]
# Its tree is just large enough to make every worker load the kernels.
WARM_UP = "-rnd_graph 120 50 11"


def cpu_seconds(*pids: int) -> float:
    return sum(sum(psutil.Process(pid).cpu_times()[:2]) for pid in pids)


def seconds_on(count: int, expression: str) -> float:
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        cluster = Cluster(Path(name), stack)
        workers = [cluster.add_worker().pid for _ in range(count)]
        with Client(scheduler_file=cluster.file) as client:
            client.wait_for_workers(count)
        solved(write_graph(WARM_UP, Path(name)), "--scheduler", cluster.file)
        scheduler, working = -cpu_seconds(cluster.scheduler.pid), -cpu_seconds(*workers)
        record = solved(write_graph(expression, Path(name)), "--scheduler", cluster.file)
        scheduler += cpu_seconds(cluster.scheduler.pid)
        working += cpu_seconds(*workers)
    assert record["status"] == "optimal"
    turns = record["counters"]["turns"]
    print(
        f"  {count} worker(s): {record['seconds']:6.1f} s, optimum {record['value']}, "
        f"{record['nodes']} nodes, {turns} turns. CPU seconds: workers {working:.1f}, "
        f"command {record['cpu_seconds']:.1f}, scheduler {scheduler:.1f}",
        flush=True,
    )
    return record["seconds"]


def main() -> None:
    for expression in sys.argv[1:] or GRAPHS:
        print(expression)
        print(f"  ratio {seconds_on(1, expression) / seconds_on(2, expression):.2f}")


if __name__ == "__main__":
    main()
