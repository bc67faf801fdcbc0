"""Small samples of the sets on which the methods' speed on dense graphs is judged."""

import math
from statistics import geometric_mean

import numpy as np

from benchmarks.solving import (
    TIME_LIMIT,
    Timed,
    finish,
    load,
    published_optimum,
    search_figures,
    suite_instance,
)
from benchmarks.targets.lowrank_large import large_matrix
from benchmarks.targets.reaching import race
from generators import rudy_graph
from ksubgraph import Instance
from methods import solve

# One for each family of weights (0-1, 0..100 and -100..100), with a tree of some dozens of nodes.
SAMPLES = ["kcluster140_025_35_1", "weighted140_025_70_1", "signed140_075_70_1"]
WEIGHTS = {"0-1": "", "0..100": "-random 0 100 1", "-100..100": "-random -100 100 1"}
SEEDS = range(10)


class LowRank(Timed):
    params = (SAMPLES,)
    param_names = ("instance",)

    def setup_cache(self) -> None:
        load(["sdp-lowrank"])

    def setup(self, name: str) -> None:
        load(["sdp-lowrank"])
        self.instance = suite_instance(name)

    def time_prove(self, name: str) -> None:
        finish(self.instance, "sdp-lowrank")


class LowRankSearch:
    params = (SAMPLES,)
    param_names = ("instance",)

    def setup_cache(self) -> dict:
        return {name: search_figures(suite_instance(name), "sdp-lowrank") for name in SAMPLES}

    def track_nodes(self, figures: dict, name: str) -> int:
        return figures[name]["nodes"]

    def track_root_gap(self, figures: dict, name: str) -> float:
        return figures[name]["root_gap"]

    track_nodes.unit = "nodes"
    track_root_gap.unit = "percent"


class SmallK(Timed):
    """k from 3 to 6 on 150 vertices, at three densities."""

    params = (list(WEIGHTS),)
    param_names = ("weights",)

    def setup_cache(self) -> None:
        load(["sdp-lowrank"])

    def setup(self, weights: str) -> None:
        load(["sdp-lowrank"])
        self.instances = [
            Instance(rudy_graph(f"-rnd_graph 150 {density} 1 {WEIGHTS[weights]}"), k)
            for density in (25, 50, 75)
            for k in (3, 4, 5, 6)
        ]

    def time_prove_all(self, weights: str) -> None:
        for instance in self.instances:
            finish(instance, "sdp-lowrank")


def structured(kind: str) -> Instance:
    """One graph in whole weights, in hundredths and with an offset, and eight cliques of twins."""
    if kind == "twins":
        return Instance.from_matrix(np.kron(np.eye(8), 1 - np.eye(8)), k=28)
    W = rudy_graph("-rnd_graph 130 25 2").matrix()
    weights = {"integers": W, "decimals": W / 100, "offset": W + 100 * (1 - np.eye(130))}
    return Instance.from_matrix(weights[kind], k=65)


class Structure:
    params = (["integers", "decimals", "offset", "twins"],)
    param_names = ("kind",)

    def track_nodes(self, kind: str) -> int:
        return finish(structured(kind), "sdp-lowrank").nodes

    track_nodes.unit = "nodes"


class Large:
    """The gap after 5 s on 2,000 vertices, with MDG-a's weights and k = n/10."""

    def track_gap(self) -> float:
        instance = Instance.from_matrix(large_matrix(2000, 10, 1), k=200)
        return round(100 * solve(instance, "sdp-lowrank", time_limit=5).gap, 2)

    track_gap.unit = "percent"


class FirstAnswer:
    """The gap of `branch-and-cut` on 160 vertices after 2 s, which is before its first LP ends."""

    def track_gap(self) -> float:
        instance = suite_instance("kcluster160_050_40_1")
        return round(100 * solve(instance, "branch-and-cut", time_limit=2).gap, 2)

    track_gap.unit = "percent"


class Memetic:
    """The geometric mean, over nine published instances and ten seeds, of the time to the optimum.

    `race` compiles before it starts the clock.
    """

    def track_time_to_optimum(self) -> float:
        times = []
        for density in ("025", "050", "075"):
            for k in (40, 80, 120):
                instance = suite_instance(f"kcluster160_{density}_{k}_1")
                optimum = published_optimum(instance)
                for seed in SEEDS:
                    times.append(race(instance, "memetic", optimum, seed, TIME_LIMIT))
                    if math.isinf(times[-1]):
                        raise RuntimeError(f"memetic missed the optimum {optimum}, seed {seed}")
        return geometric_mean(times)

    track_time_to_optimum.unit = "seconds"
