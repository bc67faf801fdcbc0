"""Send a small instance along each route that `tangent` can take, and check the run."""

import methods
from ksubgraph.core.tolerance import Tolerance
from ksubgraph.proofs import verify_proof
from ksubgraph.proofs.records import read_records
from methods.points import branching, clusters, narrowing
from methods.points.bounds import ascent, concavity
from methods.points.bounds.shifts import Effort
from methods.points.subsets import swaps
from methods.testing.enumeration import enumerated_optimum

# Limits that send a dozen points the way of a million, and the record that shows it happened.
# Without swaps the first subsets are poor, so a bound that cuts off too much is caught.
SHIFTS = {(narrowing, "FEW_POINTS"): 0, (swaps, "MOVES_PER_POINT"): 0}
ROUTES = {
    "usual": ("tree", {}),
    "handed over": ("part", {**SHIFTS, (narrowing, "WORTH_KEEPING"): 0}),
    "searched": ("stiff", {**SHIFTS, (narrowing, "MOST_HANDED_OVER"): 0}),
    "never stored": (
        "Z",
        {
            **SHIFTS,
            (narrowing, "MOST_STORED"): 0,
            (narrowing, "MOST_HANDED_OVER"): 0,
            (narrowing, "EFFORTS"): (Effort(7, 10),),
            (ascent, "LEAST_WORKING"): 2,
            (clusters, "MOST_CLUSTERED"): 5,
            (clusters, "SEEDS"): 4,
            (concavity, "BLOCK"): 3,
            (branching, "MOST_OPEN_BYTES"): 3000,
        },
    ),
}


def take_route(monkeypatch, route):
    for (module, name), limit in ROUTES[route][1].items():
        monkeypatch.setattr(module, name, limit)


def check(instance, path, **settings):
    """Solve and verify, and return the kinds of record and of array in the proof."""
    result = methods.solve(instance, "tangent", proof=path, **settings)
    optimum, tolerance = enumerated_optimum(instance), Tolerance.of(instance)
    assert result.status == "optimal", result.message
    assert not tolerance.beats(optimum, result.value)
    assert not any(tolerance.beats(optimum, p.bound) for p in result.trace if p.bound is not None)
    assert verify_proof(instance, path).optimal
    records = list(read_records(path))
    stiff = {"stiff" for r in records if r["record"] == "shift" and r["u"].any() and "Z" not in r}
    return {name for record in records for name in (record["record"], *record)} | stiff
