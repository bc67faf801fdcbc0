"""The report of 20,000 runs: under a minute to write, with a page that opens quickly.

The graphs and subsets are real, so that they are rebuilt and valued as a campaign's would be. The
times, bounds and traces are drawn at random.
"""

import itertools
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from generators import rebuild
from ksubgraph import Graph

LIMIT = 60.0
SIZES, DENSITIES, SHARES = (20, 40, 60, 80, 100), (25, 50, 75), (4, 2, 4 / 3)
WEIGHTS = ("", " -random 0 100 {seed}", " -random -100 100 {seed}")
FAMILIES = {
    "linear": ["mip1", "mip2", "mip2p", "mip3", "mip4", "mip5", "mip6", "mip-star"],
    "quadratic": ["miqp", "eigen", "eigen-plus", "qcr", "qcr:root=true"],
    "semidefinite": ["sdp", "sdp-lowrank"],
    "cutting": ["branch-and-cut", "natural-cuts"],
    "heuristic": ["greedy", "tabu", "memetic"],
}


def records() -> Iterator[dict[str, Any]]:
    random = np.random.default_rng(0)
    methods = [(family, spec) for family, specs in FAMILIES.items() for spec in specs]
    slowness = random.uniform(-3, 3, len(methods))
    for seed in itertools.count(1):
        for n, density, weights in itertools.product(SIZES, DENSITIES, WEIGHTS):
            source = f"rudy -rnd_graph {n} {density} {seed}{weights.format(seed=seed)}"
            graph = rebuild(source)
            for k in (round(n / share) for share in SHARES):
                subsets = sorted((random.permutation(n)[:k] for _ in range(3)), key=graph.value)
                for (family, spec), slow in zip(methods, slowness, strict=True):
                    needed = float(np.exp(n / 10 - 4 + slow + random.normal()))
                    yield {
                        **_description(graph, source, density, k, family, spec),
                        **_outcome(graph, subsets, family, spec, needed, random),
                    }


def _description(
    graph: Graph, source: str, density: int, k: int, family: str, spec: str
) -> dict[str, Any]:
    return {
        "format": 1,
        "instance": f"{graph.weight_family}_{graph.n}_{density}_{k}_{graph.hash[:4]}",
        "n": graph.n,
        "k": k,
        "density": density,
        "weights": graph.weight_family,
        "graph": graph.hash,
        "source": source,
        "at_most": False,
        "minimize": False,
        "largest_weight": graph.largest_weight,
        "granularity": graph.granularity,
        "method": spec,
        "spec": spec,
        "family": family,
        "root": spec.endswith("root=true"),
        "kind": "heuristic" if family == "heuristic" else "exact",
        "seed": 0,
        "threads": 1,
        "time_limit": LIMIT,
        "suite": "large",
    }


def _outcome(
    graph: Graph, subsets: list[Any], family: str, spec: str, needed: float, random: Any
) -> dict[str, Any]:
    values = [graph.value(subset) for subset in subsets]
    best, seconds = values[-1], min(needed, LIMIT)
    root_bound = best + (abs(best) + graph.largest_weight) * random.uniform(0.05, 2)
    last = 0 if needed < LIMIT else 1 - LIMIT / needed
    bounds = np.ceil(best + (root_bound - best) * np.linspace(1, last, 30)).tolist()
    status, found = "optimal" if needed < LIMIT else "time_limit", len(values)
    if family == "heuristic":
        status, bounds, found = "finished", [None] * 3, int(random.integers(2, 4))
    elif spec.endswith("root=true"):
        status, bounds = "finished", bounds[:1] * 3
    times = np.geomspace(seconds / 100, seconds, len(bounds))
    trace = [[times[i], values[min(i, found - 1)], bound] for i, bound in enumerate(bounds)]
    return {
        "status": status,
        "seconds": seconds,
        "cpu_seconds": seconds,
        "trace": trace,
        "value": values[found - 1],
        "bound": bounds[-1],
        "nodes": int(100 * seconds),
        "vertices": [graph.labels[vertex] for vertex in subsets[found - 1].tolist()],
        "root_bound": None if family == "heuristic" else root_bound,
    }


def seconds_to_open(page: Path, chromium: str) -> tuple[float, float]:
    """The wall time until the table of runs is drawn, and the CPU time of the page's thread."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=chromium).new_page()
        tab.screenshot()  # the browser's own start is not the page's
        tools = tab.context.new_cdp_session(tab)
        tools.send("Performance.enable")
        started = time.perf_counter()
        tab.goto(page.as_uri())
        tab.wait_for_selector("#table-runs tbody tr")
        wall = time.perf_counter() - started
        metrics = {m["name"]: m["value"] for m in tools.send("Performance.getMetrics")["metrics"]}
        return wall, metrics["ThreadTime"]


def main(runs: int = 20_000) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with (folder / "runs.jsonl").open("w") as file:
            file.writelines(json.dumps(one) + "\n" for one in itertools.islice(records(), runs))
        started = time.perf_counter()
        command = [sys.executable, "-m", "harness", "report", name, "--baseline", "mip1"]
        subprocess.run(command, check=True)
        wall, cpu = time.perf_counter() - started, sum(os.times()[2:4])
        print(f"report of {runs:,} runs: {wall:.1f} s, {cpu:.1f} s of CPU (target: 60 s)")
        page = folder / "report" / "index.html"
        print(f"page: {page.stat().st_size / 1e6:.1f} MB")
        if chromium := shutil.which("chromium"):
            print("opens in {:.2f} s ({:.2f} s of CPU)".format(*seconds_to_open(page, chromium)))


if __name__ == "__main__":
    main()
