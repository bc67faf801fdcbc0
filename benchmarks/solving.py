"""What the benchmarks of methods share.

asv starts a process for each figure. A class's `setup_cache` runs before them all, in another, so
compiling there costs neither time nor peak memory in a measured one.
"""

from collections.abc import Iterable

from generators import find_reference, load_suite
from ksubgraph import Instance
from ksubgraph.core.tolerance import Tolerance
from methods import Result, solve
from methods.runtime.execution import warm_up
from methods.runtime.spec import parse_spec

# Far above what any run here needs; one that reaches it fails its benchmark.
TIME_LIMIT = 120


class Timed:
    """One call a sample, each after a new `setup`, so that none finds matrices already built."""

    number = 1
    warmup_time = 0
    # At least 3 samples and at most 10, stopping after 2 s.
    repeat = (3, 10, 2.0)
    # In `asv continuous` every further round installs, and so compiles, both commits again.
    rounds = 1


def load(specs: Iterable[str]) -> None:
    """Import and compile what these methods need."""
    for spec in specs:
        warm_up(parse_spec(spec))


def suite_instance(name: str) -> Instance:
    """A built-in instance whose name starts with its suite's."""
    suite = name.partition("_")[0]
    return {case.name: case for case in load_suite(suite).cases}[name].instance()


def published_optimum(instance: Instance) -> float | None:
    reference = find_reference(instance.graph.hash, instance.k, instance.at_most, instance.minimize)
    return reference.value if reference and reference.proven else None


def finish(instance: Instance, spec: str) -> Result:
    """Run a method to its end. A run that goes wrong quickly must not count as a fast one."""
    result = solve(instance, spec, time_limit=TIME_LIMIT)
    parsed = parse_spec(spec)
    must_prove = parsed.method.kind == "exact" and not parsed.root_only
    if result.status != "optimal" and (must_prove or result.status != "finished"):
        raise RuntimeError(f"{spec} ended {result.status}: {result.message}")
    return result


def search_figures(instance: Instance, spec: str) -> dict[str, float | None]:
    """The nodes of an exact method's tree, and its root gap in percent as the reports define it."""
    whole, root = finish(instance, spec), finish(instance, f"{spec}:root=true")
    if published_optimum(instance) not in (None, whole.value):
        raise RuntimeError(f"{spec} proved {whole.value}, which is not the published optimum")
    gap = Tolerance.of(instance).gap(whole.value, root.root_bound)
    # asv compares ratios, so rounding error in a gap of zero would pass for a regression.
    return {"nodes": whole.nodes, "root_gap": round(100 * gap, 3)}
