"""Every public name, argument, member, command and flag of release 0.1.0, used as it was then."""

import json
import shlex
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import generators
import methods
from ksubgraph import Graph, InputError, Instance
from ksubgraph.formats import GraphFile, read_graph, write_graph
from ksubgraph.proofs import DamagedProof, ProofError, Verdict, verify_proof

READING = "--format edgelist --duplicates sum --weight calls"
PROBLEM = f"people.csv --k 4 --at-most --minimize {READING}"
LIMITS = "--time-limit 20s --memory-limit 4G --threads 1 --plugin plugin.py"
LINEAR = ["mip-star", "mip1", "mip2", "mip2p", "mip3", "mip4", "mip5", "mip6"]
SPECS = [
    *(f"{name}:solver=cbc:root=true" for name in LINEAR),
    *(f"{name}:solver=scip:root=true" for name in ("eigen", "eigen-plus", "qcr")),
    *(f"{name}:maxt=3:root=true" for name in ("branch-and-cut", "natural-cuts")),
    *("greedy", "tabu:cycles=2:span=3:tenure=4", "miqp:root=true", "sdp-lowrank:root=true"),
    *("memetic:bound=true:generations=2:population=4:moves=9", "sdp:cuts=none:root=true"),
    "biqcrunch:path=absent:root=true",
]


@pytest.fixture
def path():
    weights = {"weights": [5, 7, 1], "vertex_weights": [0, 0, 0, 2], "labels": list("abcd")}
    return Graph.from_edges(4, tails=[0, 1, 2], heads=[1, 2, 3], **weights)


def test_graphs_and_instances(path):
    assert (path.n, path.edge_count, path.density, path.value([2, 3])) == (4, 3, 50, 3)
    assert (path.adjacency.toarray() == path.matrix()).all()
    instance = Instance(graph=path, k=2, at_most=True, minimize=True)
    assert (instance.graph, instance.k, instance.n, instance.padding) == (path, 2, 4, 0)
    assert (instance.at_most, instance.minimize, instance.hash) == (True, True, path.hash)
    assert (list(instance.labels), list(instance.vertex_weights)) == (list("abcd"), [0, 0, 0, 2])
    assert list(instance.edges()) == list(path.edges()) == [(0, 1, 5), (1, 2, 7), (2, 3, 1)]
    assert (instance.matrix()[2, 1], instance.value(vertices=[1, 2])) == (7, 7)
    with pytest.raises(AttributeError):
        instance.k = 3
    with pytest.raises(InputError):
        Instance(path, 5)
    assert issubclass(InputError, ValueError)


def test_constructors():
    common = {"k": "100%", "duplicates": "max", "at_most": True, "minimize": True}
    network, frame = nx.Graph([(0, 1, {"w": 4})]), pd.DataFrame({"a": [0], "b": [1], "w": [4]})
    nx.set_node_attributes(network, 0, "own")
    Path("edge.csv").write_text("from,to,w\n0,1,4\n")
    instances = [
        Instance.from_file(path="edge.csv", format="edgelist", weight="w", **common),
        Instance.from_networkx(graph=network, weight="w", vertex_weight="own", **common),
        Instance.from_matrix(
            matrix=4 - 4 * np.eye(2), labels="ab", vertex_weights=[0, 0], **common
        ),
        Instance.from_pandas(frame=frame, source="a", target="b", weight="w", **common),
    ]
    assert {(one.k, one.value([0, 1]), one.at_most, one.minimize) for one in instances} == {
        (2, 4, True, True)
    }


def test_methods_run_in_this_process(path):
    seen = []

    @methods.method("mine", family="ours", kind="bounding", handles=["signed", "vertex_weights"])
    def mine(instance: Instance, context: methods.Context, *, end: str = "") -> None:
        context.check_time()
        seen.append((context.seed, context.threads, context.out_of_time(), context.remaining > 0))
        context.report_solution([0, 1])
        context.report_root_bound(9.5)
        context.report_bound(8)
        context.report_counters(nodes=3, cuts=2)
        seen.append((context.best_value, context.proved, 5 < context.cutoff < 6))
        if end:
            raise {"late": methods.OutOfTime, "never": methods.Unsupported("no")}[end]

    instance = Instance(path, 2)
    result = methods.solve(instance, method="mine", time_limit=None, seed=3, threads=1, proof=None)
    assert seen == [(3, 1, False, True), (5, False, True)]
    assert isinstance(result, methods.Result)
    assert (result.status, result.message, result.vertices) == ("finished", None, ["a", "b"])
    assert (result.value, result.bound, result.root_bound) == (5, 8, pytest.approx(9.5))
    assert (result.nodes, result.counters, result.trace[-1][1:]) == (3, {"cuts": 2}, (5, 8))
    assert result.gap > 0 <= result.seconds
    endings = [methods.solve(instance, f"mine:end={end}").status for end in ("late", "never")]
    assert endings == ["time_limit", "unsupported"]


def test_formats(path):
    file = read_graph(path="people.csv", format="edgelist", duplicates="sum", weight="calls")
    assert isinstance(file, GraphFile)
    assert (file.graph.n, file.k, file.format, file.zero_edges) == (8, None, "edgelist", 0)
    assert all(note in file.describe() for note in file.notes)
    notes = write_graph(graph=path, path="path.clq", format="dimacs", k=2)
    assert all(isinstance(note, str) for note in notes)
    assert read_graph("path.clq").graph.hash == path.hash


def test_proofs(path):
    instance = generators.load_suite("suite.toml").cases[0].instance()
    [proof] = Path("campaign/proofs").glob("signed14_1-*")
    verdict = verify_proof(instance=instance, path=proof)
    assert isinstance(verdict, Verdict)
    assert (verdict.value, verdict.bound, verdict.optimal) == (255, 255, True)
    assert (len(verdict.vertices), verdict.leaves >= 0) == (4, True)
    with pytest.raises(ProofError):
        verify_proof(Instance(path, 2), proof)
    with pytest.raises(DamagedProof):
        verify_proof(instance, "people.csv")
    assert issubclass(DamagedProof, ProofError)


def test_generators():
    assert {"quick", "kcluster160", "clique30", "planted"} <= set(generators.suite_names())
    suite = generators.load_suite(name_or_path="suite.toml")
    assert isinstance(suite, generators.Suite)
    assert (suite.name, suite.description[:10], suite.methods[3]) == (
        "suite",
        "A campaign",
        "greedy",
    )
    assert (suite.time_limit, suite.method_limits) == (20, {"sdp-lowrank": 60})
    case = suite.cases[2]
    assert isinstance(case, generators.Case)
    assert (case.name, case.k, case.at_most, case.minimize) == ("people_k4_atmost_min", 4, 1, 1)
    assert generators.rebuild(source=case.source).hash == case.instance().hash
    assert generators.rudy_text(expression="-clique 2").split() == ["2", "1", "1", "2", "1"]
    graph = generators.rudy_graph(expression="-clique 2")
    source = "planted n=30 density=10 size=5 seed=1"
    assert generators.find_reference(graph.hash, 2) is None
    known = generators.find_reference(
        graph_hash="", k=5, at_most=False, minimize=False, source=source
    )
    assert isinstance(known, generators.Reference)
    assert (known.value, known.proven, known.credit) == (10, True, "planted clique")


def test_methods_and_their_options(harness):
    arguments = ["--instances", "forbidden.rud", "--k", 3, "--methods", ",".join(SPECS)]
    status, out, err = harness("run", *arguments, "--dry-run")
    assert (status, err, "20 methods" in out) == (0, "", True)


@pytest.mark.slow
def test_commands_and_their_flags(harness):
    def output(line, expected=0):
        status, out, err = harness(*shlex.split(line))
        assert status == expected, f"{line}\n{err}"
        return out + err

    line = f"solve {PROBLEM} {LIMITS} --method sdp-lowrank --seed 1 --proof p --plot p.svg --json"
    assert json.loads(output(line).partition("\n")[0])["value"] == -6
    assert "Proven optimum: -6" in output(f"verify {PROBLEM} --proof p")
    output(f"export {PROBLEM} --method mip1 --out m.lp")
    output("generate --suite suite.toml --out graphs --format csv")
    run = f"run --instances {PROBLEM} {LIMITS} --methods first,sdp-lowrank --only 'p*' --out new"
    assert "4 runs" in output(f"{run} --seeds 2 --scheduler tcp://127.0.0.1:1 --dry-run")
    output(f"{run} --jobs 1 --proofs --retry-errors --force")
    assert "No contradiction" in output("check new campaign")
    assert "Compared 1 run" in output("compare campaign new")
    output("pack new --out packed")
    output("report packed --out page")
    assert all(Path(name).exists() for name in ("p.svg", "m.lp", "graphs", "page/index.html"))
    assert "first conforms" in output("conform first --plugin plugin.py --suite suite.toml")
    assert "first" in output("list methods --plugin plugin.py")
    assert "quick" in output("list suites")
    assert "graphml" in output("list formats")
    assert output("rudy -clique 3").split()[:2] == ["3", "3"]
    assert output("--version").strip()
    output("solve absent.txt --k 2", 2)
