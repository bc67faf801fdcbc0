"""`sdp-lowrank` on the 15 instances of rudy200 with k = 50, and on SOM-b 6, in checkpointed turns.

    python -m benchmarks.targets.lowrank_frontier DATA FOLDER SECONDS [PART_OF_A_NAME ...]

Each search that is still open goes on for SECONDS on one thread, from its checkpoint in FOLDER, and
its proof is checked. The figures add up all the turns so far.
"""

import json
import sys
from pathlib import Path

import ksubgraph as ks
from generators import load_suite


def main(data: Path, folder: Path, seconds: float, parts: list[str]) -> None:
    folder.mkdir(exist_ok=True)
    instances = {case.name: case.instance() for case in load_suite("rudy200").cases if case.k == 50}
    instances["SOM-b_6_n200_m40"] = ks.Instance.from_file(data / "mdplib/SOM-b_6_n200_m40.txt")
    for name, instance in instances.items():
        file = folder / f"{name}.json"
        state = json.loads(file.read_text()) if file.exists() else {"status": None, "seconds": 0}
        if state["status"] != "optimal" and any(part in name for part in parts or [""]):
            files = {key: folder / f"{name}.{key}" for key in ("checkpoint", "proof")}
            answer = ks.solve(instance, time_limit=seconds, threads=1, progress=False, **files)
            assert answer.proof, answer.message
            assert "proof failed" not in (answer.message or "")
            spent = state["seconds"] + answer.seconds
            state = {key: getattr(answer, key) for key in ("status", "value", "bound", "nodes")}
            file.write_text(json.dumps(state := state | {"seconds": round(spent)}))
        print(f"{name:18} {instance.hash} {state}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), float(sys.argv[3]), sys.argv[4:])
