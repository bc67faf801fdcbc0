"""Check a run's proof, and that it proves what the run reported."""

from pathlib import Path

from methods.runtime.ledger import Ledger


def proof_fault(ledger: Ledger, path: Path) -> str | None:
    """Why the proof does not stand, or None if it does."""
    from ksubgraph.proofs import ProofError, verify_proof

    try:
        verdict = verify_proof(ledger.instance, path)
    except ProofError as error:
        return str(error)
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    value, beats = ledger.value, ledger.tolerance.beats
    if value is not None and beats(value, verdict.bound):
        return f"the run's value of {value} beats the proof's bound of {verdict.bound}"
    if ledger.bound is not None and beats(verdict.value, ledger.bound):
        return f"the proof's value of {verdict.value} beats the run's bound of {ledger.bound}"
    # Reports take a verified run's bound as proven, so the proof must go the whole way.
    if ledger.bound is not None and beats(ledger.tolerance.rounded(verdict.bound), ledger.bound):
        return f"the run's bound is {ledger.bound}, but the proof shows only {verdict.bound}"
    if ledger.ranking:
        labels, proved = ledger.instance.labels, verdict.unlisted_bound
        listed = [
            (one.value, [labels[v] for v in sorted(one.subset)]) for one in ledger.ranking.listed
        ]
        if listed != verdict.alternatives:
            return "the proof lists other subsets than the run"
        if proved is not None and (ledger.ranking.is_whole or beats(proved, ledger.unlisted_bound)):
            return f"of the subsets that are not listed, the proof shows only {proved}"
    return None
