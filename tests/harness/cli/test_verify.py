import pytest


@pytest.fixture
def proof(harness, graph):
    assert harness("solve", graph, "--k", 5, "--proof", "small.proof")[0] == 0
    return "small.proof"


@pytest.mark.slow
def test_it_prints_the_proven_optimum(harness, graph, proof):
    status, out, _ = harness("verify", graph, "--k", 5, "--proof", proof)
    assert status == 0
    assert "Proven optimum: 9\n" in out


@pytest.mark.slow
def test_a_failed_proof_exits_with_1_and_a_damaged_one_with_2(harness, graph, proof):
    status, out, err = harness("verify", graph, "--k", 6, "--proof", proof)
    assert (status, out) == (1, "Not proven: the proof is for k = 5, not 6\n")
    assert "not as for `solve`" in err
    status, _, err = harness("verify", graph, "--k", 5, "--proof", graph)
    assert status == 2
    assert "is not a proof file" in err


@pytest.mark.slow
def test_with_real_weights_both_commands_say_how_near_the_optimum_is(harness, tmp_path):
    (tmp_path / "real.csv").write_text(f"source,target,weight\na,b,1.5\nb,c,0.5\nc,d,{2**-0.5}\n")
    _, out, _ = harness("solve", "real.csv", "--k", 3, "--proof", "real.proof")
    assert "no subset is better by more than 1e-06" in out
    _, out, _ = harness("verify", "real.csv", "--k", 3, "--proof", "real.proof")
    assert "Proven optimum: 2.0, to within 1e-06" in out
