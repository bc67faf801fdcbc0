"""Check a proof file against a graph, trusting nothing that the solver computed.

Read check.py first, then tree.py, and counting.py and semidefinite.py, which bound one leaf each.
docs/proofs.md gives the format and the argument.
"""

from ksubgraph.proofs.check import Verdict, verify_proof
from ksubgraph.proofs.records import DamagedProof, ProofError

__all__ = ["DamagedProof", "ProofError", "Verdict", "verify_proof"]
