"""Every registered method passes the conformance checks: a new one joins by registering."""

import shutil

import pytest

from methods.runtime.registry import all_methods
from methods.testing.conformance import conform

# Other test modules declare faulty methods on purpose.
METHODS = {
    name: method
    for name, method in all_methods().items()
    if method.function.__module__.startswith("methods.")
}
# These are for some kinds of weights only. No other method may decline a small instance.
SPECIALISED = {"mip4", "mip5", "mip6", "biqcrunch", "tangent"}


def specs():
    """Each method, and each other solver with the first and last method of a family to offer it."""
    yield from METHODS
    offered = {}
    for name, method in METHODS.items():
        if option := method.options.get("solver"):
            for solver in option.choices or ("highs", "scip", "cbc"):
                if solver != option.default:
                    offered.setdefault((method.family, solver), []).append(name)
    for (_, solver), names in offered.items():
        for name in dict.fromkeys([names[0], names[-1]]):
            yield f"{name}:solver={solver}"


@pytest.mark.slow
@pytest.mark.parametrize("spec", list(specs()))
def test_method_conforms(spec):
    if spec == "biqcrunch" and not shutil.which("biqcrunch"):
        pytest.skip("needs the biqcrunch executable on PATH")
    checks = list(conform(spec))
    faults = [f"{check.name}: {fault}" for check in checks for fault in check.faults]
    assert not faults, "\n".join(faults)
    assert {"same seed", "time limit"} <= {c.name for c in checks if c.outcome == "passed"}
    if spec.partition(":")[0] not in SPECIALISED:
        assert [reason for check in checks for reason in check.declined] == []


def test_every_exact_method_can_stop_at_the_root():
    exact = [method for method in METHODS.values() if method.kind == "exact"]
    assert [method.name for method in exact if "root" not in method.options] == []
