"""`verify`: check a proof file against a graph, without the solver."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from harness.cli.problem_flags import NO_FLAGS, ProblemFlags


def verify(
    file: Annotated[str, Parameter(allow_leading_hyphen=True)],
    /,
    *,
    proof: Annotated[Path, Parameter(metavar="FILE")],
    k: Annotated[str | None, Parameter(name="--k", metavar="K")] = None,
    flags: ProblemFlags = NO_FLAGS,
) -> int:
    """Check a proof against a graph, and print what it proves. Exits with 1 if it fails.

    Parameters
    ----------
    file
        The graph, or - for standard input.
    proof
        A file from `solve --proof` or `run --proofs`.
    k
        How many vertices to choose: a number, or a share such as 25%.
    """
    from harness.display.alternatives import describe_alternatives
    from harness.display.answer import name_vertices
    from harness.display.terminal import console, say
    from ksubgraph import InputError
    from ksubgraph.core.tolerance import Tolerance
    from ksubgraph.proofs import DamagedProof, ProofError, verify_proof

    instance, out = flags.problem().instance(file, k)[0], console()
    try:
        verdict = verify_proof(instance, proof)
    except DamagedProof as error:
        raise InputError(str(error)) from None
    except ProofError as error:
        say(out, f"Not proven: {error}")
        hint = "A sound proof also fails if the file, --k or another flag is not as for `solve`."
        say(console(stderr=True), hint, "dim")
        return 1
    if verdict.alternatives and verdict.optimal:
        say(out, f"Proven optimum: {verdict.value}, and the list of the best subsets")
    elif verdict.optimal:
        doubt = Tolerance.of(instance).doubt(verdict.value, verdict.bound)
        within = f", to within {doubt:.2g}" if doubt else ""
        say(out, f"Proven optimum: {verdict.value}{within}")
    else:
        low, high = sorted([verdict.value, verdict.bound])
        say(out, f"Proven bound: the optimum is between {low} and {high}")
    say(out, f"value     {verdict.value}")
    say(out, f"bound     {verdict.bound}")
    say(out, f"leaves    {verdict.leaves}")
    say(out, f"vertices  {name_vertices(verdict.vertices)}")
    listed, rest = verdict.alternatives or (), verdict.unlisted_bound
    for name, text in describe_alternatives(listed, rest, rest is None, name_vertices).items():
        say(out, f"{name:<9} {text}")
    return 0
