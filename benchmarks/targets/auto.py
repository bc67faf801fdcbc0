"""In 30 s `auto` proves all that one method does in 10 s, or has at most 1.5 times the best gap.

    python -m benchmarks.targets.auto DATA FOLDER [--again] [PART_OF_A_NAME ...]

Each run is kept in FOLDER and not repeated, but for those of `auto` with `--again`. The single
methods run until one proves the instance. If none does, the best gets 30 s too, for its gap.
"""

import argparse
import json
import math
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import ksubgraph as ks
from generators.recipes.catalogue import parse_recipe
from ksubgraph import Instance
from ksubgraph.formats.options import ReadOptions
from ksubgraph.formats.reading import read_file

SINGLE_LIMIT, AUTO_LIMIT, MOST_RATIO = 10, 30, 1.5
LOWRANK, BLOCKS, TANGENT, MIP = "sdp-lowrank", "blocks", "tangent", "mip1"
SINGLES = (LOWRANK, BLOCKS, TANGENT, MIP, "memetic:bound=true")
FEWER, LEAST = {"at_most": True}, {"minimize": True}

# A recipe or a file of DATA, k, the single method to try first, and the rest of the question.
# `groups` and `apart` say how many to draw.
CASES: dict[str, tuple[str, int, str, dict[str, Any]]] = {
    "random80": ("gnp n=80 density=50 seed=801", 20, LOWRANK, {}),
    "random100_sparse": ("gnp n=100 density=10 seed=802", 25, LOWRANK, {}),
    "random110_weighted": ("gnp n=110 density=50 seed=803 weights=0..100", 55, LOWRANK, {}),
    "random400_few": ("gnp n=400 density=30 seed=804 weights=1..100", 7, LOWRANK, {}),
    "random500": ("rudy -rnd_graph 500 50 1", 125, LOWRANK, {}),
    "random2000": ("gnp n=2000 density=2 seed=805", 500, LOWRANK, {}),
    "regular_ring": ("rudy -circuit 600 -random 1 100 806", 150, MIP, {}),
    "planar200": ("rudy -planar 200 90 807", 50, LOWRANK, {}),
    "planar1000_weighted": ("rudy -planar 1000 60 808 -random 1 100 808", 100, BLOCKS, {}),
    "grid_spinglass": ("rudy -spinglass2pm 30 30 50 1", 300, MIP, {}),
    "grid_weighted": ("rudy -grid_2D 25 25 -random 1 100 809", 200, MIP, {}),
    "torus100": ("rudy -toroidal_grid_2D 10 10", 30, LOWRANK, {}),
    "torus800": ("formats/G11", 400, MIP, {}),
    "planted300": ("planted n=300 density=50 size=24 seed=810", 24, LOWRANK, {}),
    "planted3000": ("planted n=3000 density=1 size=40 inside=70 seed=811", 40, BLOCKS, {}),
    "brock200": ("formats/brock200_2.clq", 12, LOWRANK, {}),
    "grqc": ("formats/CA-GrQc.txt", 100, BLOCKS, {}),
    "dblp": ("networks/DBLP.edges.gz", 20, BLOCKS, {}),
    "condmat": ("networks/CA-CondMat.txt.gz", 50, BLOCKS, {}),
    "wiki_vote": ("networks/Wiki-Vote.txt.gz", 50, BLOCKS, {}),
    "communities": ("communities n=10000 edges=40000 weights=1..100 seed=812", 50, BLOCKS, {}),
    "square": ("points uniform n=100000 seed=813", 100, TANGENT, {}),
    "clusters": ("points clustered n=2000 dimensions=5 metric=manhattan seed=814", 20, TANGENT, {}),
    "sphere": ("points sphere n=300 dimensions=20 seed=815", 15, TANGENT, {}),
    "matrix_gkd": ("mdplib/GKD-c_2_n500_m50.txt", 50, TANGENT, {}),
    "matrix_si175": ("points/si175.tsp", 20, TANGENT, {}),
    "matrix_som": ("mdplib/SOM-b_1_n100_m10.txt", 10, LOWRANK, {}),
    "signed80": ("gnp n=80 density=50 seed=816 weights=-100..100", 40, LOWRANK, {}),
    "signed_at_most": ("gnp n=60 density=80 seed=817 weights=-100..100", 30, LOWRANK, FEWER),
    "grid_at_most": ("rudy -spinglass2g 20 20 818", 250, MIP, FEWER),
    "random_minimize": ("gnp n=70 density=70 seed=819 weights=1..100", 20, LOWRANK, LEAST),
    "planar_minimize": ("rudy -planar 300 80 820", 170, MIP, LEAST),
    "points_minimize": ("points uniform n=120 seed=821", 12, LOWRANK, LEAST),
    "random_apart": ("gnp n=70 density=50 seed=822", 18, LOWRANK, {"apart": 40}),
    "network_apart": ("teams n=1000 teams=1000 seed=823", 30, BLOCKS, {"apart": 3000}),
    "random_groups": ("gnp n=40 density=50 seed=824", 12, TANGENT, {"groups": 4}),
    "network_groups": ("teams n=500 teams=400 seed=825", 30, MIP, {"groups": 10}),
    "dense_groups": ("gnp n=200 density=50 seed=826 weights=1..100", 40, TANGENT, {"groups": 5}),
    "points_groups": ("points uniform n=5000 seed=827", 40, TANGENT, {"groups": 8}),
}


def instance_of(name: str, data: Path) -> Instance:
    source, k, _, asked = CASES[name]
    is_recipe = " " in source
    weights = (
        parse_recipe(source).build()
        if is_recipe
        else read_file(data / source, ReadOptions()).weights
    )
    n, rng, asked = weights.n, np.random.default_rng(0), dict(asked)
    if count := asked.get("groups"):
        group_of = rng.integers(count, size=n)
        asked["groups"] = [np.flatnonzero(group_of == group).tolist() for group in range(count)]
        asked["per_group"] = k // count, k // count + 1
    if count := asked.get("apart"):
        asked["apart"] = [rng.choice(n, 2, replace=False).tolist() for _ in range(count)]
    return Instance(weights, k).asking(**asked)


def run(
    instance: Instance, spec: str, limit: int, stem: Path, again: bool = False
) -> dict[str, Any]:
    path = stem.with_name(f"{stem.name}.{spec.partition(':')[0]}.{limit}.json")
    if again or not path.exists():
        answer = ks.solve(instance, method=spec, time_limit=limit, threads=1, progress=False)
        names = "method status value bound gap seconds subset_by bound_by counters message"
        draft = path.with_suffix(".part")
        draft.write_text(json.dumps({name: getattr(answer, name) for name in names.split()}))
        draft.replace(path)
    return dict(json.loads(path.read_text()))


def gap(result: dict[str, Any]) -> float:
    if result["status"] == "optimal":
        return 0
    return math.inf if result["gap"] is None else result["gap"]


def singles(instance: Instance, first: str, stem: Path) -> Iterator[dict[str, Any]]:
    for spec in dict.fromkeys([first, *SINGLES]):
        yield (result := run(instance, spec, SINGLE_LIMIT, stem))
        if not gap(result):
            return


def main(data: Path, folder: Path, again: bool, parts: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    names = [name for name in CASES if not parts or any(part in name for part in parts)]
    missed, ratios, provable = [], [], 0
    for name in names:
        instance, stem = instance_of(name, data), folder / name
        best = min(singles(instance, CASES[name][2], stem), key=gap)
        if quick := not gap(best):
            provable += 1
        else:
            best = min(best, run(instance, best["method"], AUTO_LIMIT, stem), key=gap)
        auto = run(instance, "auto", AUTO_LIMIT, stem, again)
        if not quick and gap(best):
            ratios.append(gap(auto) / gap(best))
        if gap(auto) > MOST_RATIO * gap(best):
            missed.append(name)
        print(
            f"{name:20} {best['method']:12} gap {gap(best):8.3%} {best['seconds']:5.1f} s | "
            f"auto gap {gap(auto):8.3%} {auto['seconds']:5.1f} s, subset by {auto['subset_by']}, "
            f"bound by {auto['bound_by']}{'  MISSED' * (name in missed)}",
            flush=True,
        )
    print(f"{len(names)} instances, of which a single method proves {provable} in {SINGLE_LIMIT} s")
    print(f"auto's gap over the best: {', '.join(f'{ratio:.2f}' for ratio in ratios) or 'none'}")
    print(f"missed: {', '.join(missed) or 'none'}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("data", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--again", action="store_true")
    parser.add_argument("parts", nargs="*")
    warnings.simplefilter("ignore", UserWarning)
    main(**vars(parser.parse_intermixed_args()))
