"""Kill a checkpointed solve at random moments. It must end at the optimum, with a valid proof.

    python -m benchmarks.targets.checkpoint_kills [KILLS [EXPRESSION]]

Each kill is a SIGKILL, to the command or to the process that writes the file. A search that gets
through before the kills are used up is checked, and another begins.
"""

import random
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from subprocess import Popen, TimeoutExpired

import psutil

from benchmarks.targets.long_runs import solved, solving, write_graph
from ksubgraph import Instance
from ksubgraph.proofs import verify_proof

# A run is killed up to so many seconds after it has opened the checkpoint.
LONGEST_LIFE = 2.5


def writer_of(process: Popen[str], checkpoint: Path) -> psutil.Process:
    while True:
        assert process.poll() is None, f"the run ended with status {process.returncode}"
        with suppress(psutil.Error):
            for child in psutil.Process(process.pid).children(recursive=True):
                if any(Path(file.path).name == checkpoint.name for file in child.open_files()):
                    return child
        time.sleep(0.02)


def main(kills: int = 50, expression: str = "-rnd_graph 180 50 7002") -> None:
    rng, done = random.Random(0), 0
    with tempfile.TemporaryDirectory() as name:
        graph, checkpoint, proof = (
            write_graph(expression, Path(name)),
            Path(name, "c"),
            Path(name, "p"),
        )
        flags = "--checkpoint", checkpoint, "--proof", proof, "--threads", 2
        whole = solved(graph, "--threads", 2)
        print(
            f"Unbroken: optimum {whole['value']}, {whole['nodes']} nodes, {whole['seconds']:.1f} s"
        )
        while done < kills:
            with solving(graph, *flags) as process:
                writer = writer_of(process, checkpoint)
                try:
                    process.wait(rng.uniform(0, LONGEST_LIFE))
                except TimeoutExpired:
                    with suppress(psutil.NoSuchProcess):
                        rng.choice([process, writer]).kill()
                    process.communicate()
                    done += 1
                    if done < kills:
                        continue
            last = solved(graph, *flags)
            verdict = verify_proof(Instance.from_file(graph, "25%"), proof)
            assert (last["status"], last["value"]) == ("optimal", whole["value"])
            assert (verdict.optimal, verdict.value) == (True, whole["value"])
            print(
                f"After {done} kills: optimum {last['value']}, {last['nodes']} nodes, a proof of "
                f"{verdict.leaves} leaves that verifies, {checkpoint.stat().st_size / 1e6:.1f} MB",
                flush=True,
            )
            checkpoint.unlink()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), *sys.argv[2:])
