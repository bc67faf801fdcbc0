"""`blocks` proves at least 47 of the 55 public cases in 10 s each, and every proof verifies.

    python -m benchmarks.targets.blocks_networks DATA [PART_OF_A_NAME ...]

No value or bound may be worse than the prototype's.
"""

import sys
import tempfile
import time
from pathlib import Path

from benchmarks.targets.known_networks import known_cases
from ksubgraph.proofs import verify_proof
from methods import solve

LIMIT = 10


def main(data: Path, parts: list[str], proof: Path) -> None:
    proved, worse, solving, checking = 0, [], [], []
    for case in known_cases(data, parts):
        result = solve(case.instance, "blocks", time_limit=LIMIT, proof=proof)
        started = time.perf_counter()
        verdict = verify_proof(case.instance, proof)
        checking.append(time.perf_counter() - started)
        solving.append(result.seconds)
        proved += verdict.optimal and result.status == "optimal"
        if case.is_missed_by(verdict.value) or case.is_tighter_than(verdict.bound):
            worse.append(case.name)
        print(
            f"{case.name:22} {result.status:10} {result.value:12.6f} {result.bound:12.6f} "
            f"{result.seconds:5.2f} s, verified in {checking[-1]:5.2f} s",
            flush=True,
        )
    print(f"{proved} of {len(solving)} proved; worse than the prototype: {worse or 'none'}")
    print(
        f"solving took {sum(solving):.0f} s, and verifying {sum(checking):.0f} s, "
        f"at most {max(checking):.1f} s for one"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), sys.argv[2:], Path(folder) / "proof")
