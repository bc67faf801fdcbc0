"""`tangent` on one thread against its prototype, on the instances of Spiers, Bui and Loxton.

    python -m benchmarks.targets.tangent_published PROTOTYPE.py published.csv FOLDER...

Each row whose file is in a folder is solved by both in turn, after compiling; the least CPU time of
a few turns counts. The targets are a proof of the published value or a better one, no later than
the prototype ends. That takes only coordinates, so it gets those of classical scaling for a matrix.
"""

import csv
import runpy
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from ksubgraph import Instance, Points
from ksubgraph.core.arrays import Floats
from methods import solve

# The published values were summed in single precision.
PRECISION = 1e-7
# Turns are repeated until they have taken this long, or been this many.
ENOUGH_SECONDS, MOST_TURNS = 1.0, 3


def coordinates(instance: Instance) -> Floats:
    if isinstance(instance.weights, Points):
        return instance.weights.coordinates
    squares = instance.matrix() ** 2
    means = squares.mean(axis=0)
    values, vectors = np.linalg.eigh((means + means[:, None] - squares - means.mean()) / 2)
    kept = values > 1e-5 * values[-1]
    return vectors[:, kept] * np.sqrt(values[kept])


def timed(run: Callable[[], Any]) -> tuple[Any, float]:
    times: list[float] = []
    while sum(times) < ENOUGH_SECONDS and len(times) < MOST_TURNS:
        began = time.process_time()
        outcome = run()
        times.append(time.process_time() - began)
    return outcome, min(times)


def main(prototype_path: Path, table: Path, *folders: Path) -> None:
    prototype, ratios = runpy.run_path(str(prototype_path))["solve"], []
    rows = np.random.default_rng(0).random((100, 10))
    prototype(rows, 10)
    solve(Instance(Points(rows), 10), "tangent")
    threadpool_limits(1)  # only now are all the libraries loaded
    for row in csv.DictReader(table.read_text().splitlines()):
        paths = [path for folder in folders for path in folder.glob(row["instance"] + ".*")]
        if not paths:
            continue
        instance, published = Instance.from_file(paths[0], k=int(row["k"])), float(row["value"])
        (value, bound, _), theirs = timed(partial(prototype, coordinates(instance), instance.k))
        result, ours = timed(partial(solve, instance, "tangent"))
        # That rounding puts brd14051's published value above the prototype's bound.
        assert result.value >= min(published, bound) * (1 - PRECISION), row
        ratios.append(theirs / ours)
        print(
            f"{row['instance']:17} k={instance.k:<6} {result.status} {result.value:<19.12g} "
            f"{result.value / published - 1:+.0e} on published   ours {ours:6.3f} s   prototype "
            f"{theirs:6.3f} s, gap {bound / value - 1:.0e}   ratio {ratios[-1]:.2f}",
            flush=True,
        )
    print(
        f"{len(ratios)} rows, {sum(ratio >= 1 for ratio in ratios)} no slower than the prototype; "
        f"geometric mean of the ratios {geometric_mean(ratios):.2f}, least {min(ratios):.2f}"
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(*map(Path, sys.argv[1:]))
