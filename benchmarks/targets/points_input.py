"""Seconds and memory for large tables of points: reading alone, and `solve` with its picture.

The targets are 2 s to read a million points in the plane, 10 s and 1 GB to solve them, and 2 GB
for 100,000 x 384. Memory is the peak of the sum over the command's processes. Arguments name the
cases to run.
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from ksubgraph.formats import read_graph

POINTS = 1_000_000
# The header and a row of each table.
TABLES = {
    "plain": ("x,y", "{1},{2}"),
    "ids": ("id,x,y", "{0},{1},{2}"),
    "names": ("name,x,y", "site {0},{1},{2}"),
    "semicolons": ("x;y", "{1};{2}"),
}


def write(case: str, folder: Path) -> Path:
    chance = np.random.default_rng(0)
    if case == "embeddings":
        np.save(path := folder / "a.npy", chance.standard_normal((100_000, 384), np.float32))
        return path
    header, form = TABLES[case]
    places = chance.uniform(0, 100, (POINTS, 2)).tolist()
    text = "\n".join([header, *(form.format(i, *place) for i, place in enumerate(places))])
    (path := folder / "a.csv").write_text(text.replace(".", ",") if ";" in header else text)
    return path


def solve(*arguments: object) -> str:
    command = [sys.executable, "-m", "ksubgraph", "solve", *map(str, arguments), "--threads", "1"]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.05)
        status = process.stdout.read().decode().split()[1]
    return f"{status} in {time.perf_counter() - start:.1f} s and {peak >> 20:,} MB"


def main(cases: list[str]) -> None:
    for case in cases:
        with tempfile.TemporaryDirectory() as folder:
            path = write(case, Path(folder))
            metric, k = ("cosine", 20) if case == "embeddings" else ("euclidean", 100)
            start = time.process_time()
            read_graph(path, metric=metric)
            print(f"{case}: read in {time.process_time() - start:.2f} s of CPU", flush=True)
            flags = path, "--metric", metric, "--k", k, "--time-limit", 15
            print(f"  solve: {solve(*flags)}", flush=True)
            if case in ("plain", "embeddings"):
                print(f"  with --plot: {solve(*flags, '--plot', Path(folder, 'a.png'))}")


if __name__ == "__main__":
    main(sys.argv[1:] or [*TABLES, "embeddings"])
