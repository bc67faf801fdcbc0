"""The seeded instances that the conformance checks run a method on."""

from collections.abc import Callable, Collection, Iterator
from itertools import cycle, product
from typing import Any, NamedTuple

import numpy as np

from ksubgraph import Graph, Instance, Points
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.reductions import Variant
from methods.testing.enumeration import enumerated_best

WEIGHTS: dict[str, Callable[[np.random.Generator, int], Floats | Integers]] = {
    "0-1": lambda rng, size: np.ones(size),
    "0..100": lambda rng, size: rng.integers(0, 101, size),
    "signed": lambda rng, size: rng.integers(-100, 101, size),
    "real": lambda rng, size: rng.normal(size=size),
    "equal": lambda rng, size: np.full(size, 7.0),
    "tiny": lambda rng, size: 1e-6 * rng.uniform(-1, 2, size),
    "huge": lambda rng, size: rng.integers(-(10**9), 10**9, size),
    "1e-6 to 1e9": lambda rng, size: rng.choice([-1, 1], size) * 10 ** rng.uniform(-6, 9, size),
}
# In place of a kind of weights: the distances between random points in space.
POINTS = "points"
# Large enough that weak bounds must branch, and small enough for the slowest method.
SMALL = 9


class Trial(NamedTuple):
    """The recipe of a random instance, which is also its description in a message."""

    weights: str
    n: int
    k: int
    density: int = 60
    vertex_weights: bool = False
    at_most: bool = False
    minimize: bool = False
    seed: int = 0
    apart: bool = False
    groups: bool = False

    def instance(self) -> Instance:
        rng = np.random.default_rng(self.seed)
        weights = self._points(rng) if self.weights == POINTS else self._graph(rng)
        plain = Instance(weights, self.k, at_most=self.at_most, minimize=self.minimize)
        return self._constrained(plain) if self.apart or self.groups else plain

    def _constrained(self, plain: Instance) -> Instance:
        """Each constraint rules out the plain optimum, so that to ignore it shows."""
        best = enumerated_best(plain) or []
        others = [vertex for vertex in range(self.n) if vertex not in best]
        asked: dict[str, Any] = {}
        if self.apart:
            asked["apart"] = [best[:2], (best[-1], others[0]), others[1:3]]
        if self.groups:
            asked |= {"groups": [best, others[:3]], "per_group": [(0, 2), (1, 2)]}
        return plain.asking(**asked)

    def with_variant(self, variant: Variant) -> "Trial":
        if variant in ("signed", POINTS):
            return self._replace(weights=variant)
        flag: dict[str, Any] = {variant: True}
        return self._replace(**flag)

    def _points(self, rng: np.random.Generator) -> Points:
        coordinates = rng.normal(size=(self.n, 3))
        return Points(coordinates, weights=rng.random(self.n) if self.vertex_weights else None)

    def _graph(self, rng: np.random.Generator) -> Graph:
        tails, heads = np.triu_indices(self.n, 1)
        edges = rng.random(len(tails)) < self.density / 100
        draw = WEIGHTS[self.weights]
        return Graph.from_edges(
            self.n,
            tails[edges],
            heads[edges],
            draw(rng, int(edges.sum())),
            vertex_weights=draw(rng, self.n) if self.vertex_weights else None,
        )


def weight_trials() -> Iterator[Trial]:
    """The plain problem with each kind of weights."""
    for seed, (weights, k) in enumerate(zip(WEIGHTS, cycle([4, 5, 3]))):
        yield Trial(weights, SMALL, k, seed=seed)
    yield Trial("0-1", SMALL + 3, 5, density=40, seed=10)
    yield Trial("0..100", SMALL + 2, 6, density=100, seed=11)


def variant_trials() -> Iterator[Trial]:
    """Every mix of vertex weights, at most k and minimising, with and without negative weights."""
    mixes = list(product([False, True], repeat=3))[1:]
    others = ["0..100", "0-1", "0-1", "real", "tiny", "1e-6 to 1e9", "huge"]
    for seed, (weighted_vertices, at_most, minimize) in enumerate(mixes):
        # With at most k, a large k makes it pay to take fewer.
        k = 6 if at_most else 4
        yield Trial("signed", SMALL - 2, k, 90, weighted_vertices, at_most, minimize, seed)
        yield Trial(others[seed], SMALL - 1, 3, 70, weighted_vertices, at_most, minimize, seed)


def constraint_trials(handles: Collection[Variant]) -> Iterator[Trial]:
    """Under a constraint, at most k may mean fewer although no weight is negative."""
    mixes: list[dict[str, Any]] = [{name: True} for name in ("apart", "groups") if name in handles]
    mixes += [{"apart": True, "groups": True}] * (len(mixes) == 2)
    for seed, asked in enumerate(mixes):
        yield Trial("0-1", SMALL, 4, seed=seed)._replace(**asked)
        yield Trial("0..100", SMALL, 6, 90, at_most=True, seed=seed)._replace(**asked)
        yield Trial("signed", SMALL, 4, 90, True, minimize=True, seed=seed)._replace(**asked)


def corner_trials() -> Iterator[Trial]:
    """The extremes of k and of density."""
    n = 6
    for k in (0, 1, 2, n - 1, n):
        yield Trial("0..100", n, k)
    yield Trial("signed", n, 1, vertex_weights=True)
    yield Trial("signed", n, n, at_most=True)
    yield Trial("0-1", 1, 1)
    yield Trial("0-1", n, 3, density=0)
    yield Trial("signed", n, 3, density=0, vertex_weights=True, at_most=True)
    yield Trial("0-1", n + 2, 5, density=10)
    yield Trial("0-1", n, 3, density=100)
    yield Trial("equal", n, 3, density=100, minimize=True)


# Every method takes one of these.
PLAIN_TRIALS = (Trial("0-1", SMALL, 4, seed=15), Trial(POINTS, SMALL, 4, seed=16))
ROOT_TRIALS = (
    Trial("0-1", SMALL + 3, 5, density=40, seed=10),
    Trial("signed", SMALL, 4, seed=20),
    Trial("real", SMALL, 4, vertex_weights=True, at_most=True, minimize=True, seed=21),
    Trial(POINTS, SMALL + 3, 4, seed=22),
)
# Equal weights have many optima, so a choice that is left to chance shows.
REPEATED_TRIALS = (
    Trial("0-1", SMALL + 3, 4, seed=30),
    Trial("signed", SMALL, 4, at_most=True, seed=31),
    Trial(POINTS, SMALL + 3, 4, seed=32),
)
# No known method proves either within a second.
HARD_TRIALS = (
    Trial("0-1", 160, 40, density=50, seed=40),
    Trial("signed", 160, 40, density=50, at_most=True, seed=41),
)
# For methods that decline graphs so large. A fast method may well prove these.
MIDDLING_TRIALS = (
    Trial("0-1", 60, 20, density=50, seed=42),
    Trial("signed", 30, 15, density=100, at_most=True, seed=43),
    Trial("signed", 16, 8, density=100, at_most=True, seed=44),
    Trial(POINTS, 2000, 100, seed=45),
)
