"""The argument of tangent planes, for distances of negative type. It keeps no n x n matrix.

Read argument.py first. planes.py bounds the subsets of a core, concavity.py checks what a plane
rests on, leaves.py checks a search, and limits.py says which subsets count. docs/proofs.md gives
the records and the mathematics.
"""

from ksubgraph.proofs.tangent.argument import check

__all__ = ["check"]
