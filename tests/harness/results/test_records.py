from harness.display.agreement import reference_of
from harness.results.frames import load_frame
from tests.harness.support import make_runs, record, selection_of


def test_renamed_vertices_accuse_nobody_and_are_solved_again(tmp_path):
    graph, folder = tmp_path / "path.csv", tmp_path / "out"
    graph.write_text("source,target,weight\na,b,5\nb,c,7\n")
    [before] = make_runs(folder, selection_of(graph, "fine", k=["2"]))
    assert load_frame([folder]).recomputed.tolist() == [5]

    graph.write_text("source,target,weight\nx,y,5\ny,z,7\n")
    frame = load_frame([folder])
    assert (frame.subset_fault.tolist(), frame.recomputed.isna().tolist()) == ([""], [True])
    [after] = make_runs(folder, selection_of(graph, "fine", k=["2"]))
    assert after.graph == before.graph
    assert (before.vertices, after.vertices) == (["a", "b"], ["x", "y"])


def test_a_planted_graph_of_ones_own_has_its_reference():
    source = "planted n=30 density=10 size=5 seed=1"
    assert reference_of(record(k=5, source=source)).value == 10
