"""`blocks` on generated networks, and the checking of its proofs."""

from benchmarks.solving import TIME_LIMIT, Timed, finish, load
from generators import rebuild
from ksubgraph import Instance
from ksubgraph.proofs import verify_proof
from methods import solve

# Each is named after the argument that proves it.
CASES = {
    "branching": ("teams n=100000 teams=80000 seed=1", 200),
    "dolls": ("communities n=50000 edges=250000 seed=1", 12),
    "knapsack": ("networkx ring_of_cliques num_cliques=200 clique_size=12", 120),
}


def network_instance(case: str) -> Instance:
    recipe, k = CASES[case]
    return Instance(rebuild(recipe), k)


class Blocks(Timed):
    params = (list(CASES),)
    param_names = ("case",)

    def setup_cache(self) -> None:
        for case in CASES:
            solve(network_instance(case), "blocks", time_limit=TIME_LIMIT, proof=f"{case}.proof")

    def setup(self, case: str) -> None:
        load(["blocks"])
        self.instance = network_instance(case)

    def time_prove(self, case: str) -> None:
        finish(self.instance, "blocks")

    def peakmem_prove(self, case: str) -> None:
        finish(self.instance, "blocks")

    def time_verify(self, case: str) -> None:
        if not verify_proof(self.instance, f"{case}.proof").optimal:
            raise RuntimeError("the proof leaves a gap")

    def track_nodes(self, case: str) -> int:
        return finish(self.instance, "blocks").nodes

    track_nodes.unit = "nodes"
