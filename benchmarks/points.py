"""`tangent` and its checker, on one set of points for each stage that can dominate."""

import tempfile
from pathlib import Path

from benchmarks.solving import Timed, finish, load
from benchmarks.targets.tangent_constraints import constrained
from benchmarks.targets.tangent_gaps import cube
from ksubgraph import Instance
from ksubgraph.proofs import verify_proof
from methods import solve

INSTANCES = {
    "many points": lambda: Instance(cube(300_000, 2), 100),
    "large k": lambda: Instance(cube(20_000, 2), 5000),
    "shifted": lambda: Instance(cube(2000, 20), 50),
    "matrix": lambda: Instance(cube(500, 10).as_graph(), 50),
    "groups": lambda: constrained("random", 0, 1),
}


class Tangent(Timed):
    params = (list(INSTANCES),)
    param_names = ("instance",)

    def setup_cache(self) -> None:
        load(["tangent"])

    def setup(self, name: str) -> None:
        load(["tangent"])
        self.instance = INSTANCES[name]()

    def time_prove(self, name: str) -> None:
        finish(self.instance, "tangent")

    def peakmem_prove(self, name: str) -> None:
        finish(self.instance, "tangent")

    def track_nodes(self, name: str) -> int:
        return finish(self.instance, "tangent").nodes

    track_nodes.unit = "nodes"


class TangentProof(Timed):
    params = (list(INSTANCES),)
    param_names = ("instance",)

    def setup(self, name: str) -> None:
        self.instance, self.folder = INSTANCES[name](), tempfile.TemporaryDirectory()
        self.proof = Path(self.folder.name) / "proof"
        solve(self.instance, "tangent", proof=self.proof)

    def teardown(self, name: str) -> None:
        self.folder.cleanup()

    def time_verify(self, name: str) -> None:
        if not verify_proof(self.instance, self.proof).optimal:
            raise RuntimeError("the proof leaves a gap")
