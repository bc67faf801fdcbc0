import numpy as np

from ksubgraph import Graph, Instance
from ksubgraph.core.reductions import reduce_to, restricted
from ksubgraph.proofs import verify_proof
from methods.runtime.context import Context
from methods.runtime.proving import ProofWriter
from methods.search.expansion import Expansion, Visit, dive


def test_a_leaf_holds_its_tamed_value_while_the_best_subset_has_a_forbidden_pair(tmp_path):
    instance = Instance(Graph.from_edges(4, [0, 0, 2], [1, 2, 3], [-1e9, 5, 3]), 2)
    context = Context(instance, proof=tmp_path / "proof")
    context.begin(reduce_to(("signed",), restricted(instance), context.check_time))
    tamed, proof = context.reduction.instance, ProofWriter(context)
    assert tamed.value([0, 1]) > -100
    expand = Expansion(tamed, context, lambda *_: Visit(100, branch=0), certify=True)
    proof.begin(np.arange(4), 0)
    proof.add(*dive(expand, expand.root(100).open, lambda: False).closed)
    context.report_bound(context.cutoff)
    proof.finish()
    verdict = verify_proof(instance, tmp_path / "proof")
    assert (verdict.optimal, verdict.value) == (True, 5)
