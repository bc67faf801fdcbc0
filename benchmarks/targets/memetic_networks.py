"""`memetic` reaches the prototype's value on each of the 55 public networks' cases, in 10 s.

python -m benchmarks.targets.memetic_networks DATA [PART_OF_A_NAME ...]
"""

import sys
from pathlib import Path

from benchmarks.targets.known_networks import known_cases
from benchmarks.targets.reaching import race

LIMIT, SEED = 10, 0


def main(data: Path, parts: list[str]) -> None:
    times = []
    for case in known_cases(data, parts):
        times.append(race(case.instance, "memetic", case.value, SEED, LIMIT))
        print(f"{case.name:22} {times[-1]:.2f} s", flush=True)
    reached = [seconds for seconds in times if seconds <= LIMIT]
    print(f"{len(reached)} of {len(times)} reached, the slowest in {max(reached, default=0):.2f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
