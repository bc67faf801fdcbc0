"""`--references`, from the user's file to `check`."""

import pytest

import ksubgraph as ks
from generators import Reference, load_suite
from generators.suites.own_references import own_references
from harness.campaign.reporting import check
from tests.harness.support import make_runs, selection_of

# The heaviest pair weighs 9.126, and the heaviest triple 14.126.
EDGES = "a,b,weight\np,q,9.126\nq,r,2\np,r,3\nr,s,1\n"


@pytest.fixture
def campaign(tmp_path):
    (graph := tmp_path / "net.csv").write_text(EDGES)

    def select(text=None, **flags):
        if text is not None:
            (file := tmp_path / "best.csv").write_text(text)
            flags["references"] = file
        return selection_of(graph, "greedy", k=["2,3"], out=tmp_path / "out", **flags)

    return select


@pytest.mark.slow
def test_a_beaten_value_is_news_and_the_folder_keeps_it(campaign, tmp_path, harness, capsys):
    text = "Instance;k;Value;Credit\nnet;2;8;Table 3\nnet_k3;;14.13;\nother;2;5;\nnet;4;-;\n"
    make_runs(tmp_path / "out", campaign(text))
    shown = "".join(capsys.readouterr())
    assert "IMPROVES ON" in shown and "= reference" in shown
    assert "no instance was found for 1 row, such as 'other'" in shown

    (tmp_path / "best.csv").unlink()
    assert harness("pack", "out", "--out", "packed")[0] == 0
    for folder in ("out", "packed"):
        findings = check([folder])
        [news] = findings.campaign.check.news
        assert "found 9.126, which beats the best known value of 8 (Table 3)" in news
        # 14.13 is 14.126 as a paper prints it, and so neither better nor worse.
        assert list(findings.campaign.runs.best) == [9.126, 14.126] and findings.sound

    make_runs(tmp_path / "out", campaign("instance,value,proven\nnet_k3,13,true\n"))
    findings = check(["out"])
    assert not findings.campaign.check.news
    assert [c.kind for c in findings.campaign.check.contradictions] == [
        "value beats a proven reference"
    ]

    (tmp_path / "out" / "own-references.json").write_text("{")
    assert "own-references.json is damaged" in harness("check", "out")[2]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("net_k2,8\n", "must name the columns"),
        ("instance,value\nnet,8\n", "line 2: 'net' may be net_k2 or net_k3"),
        ("instance,value\nnet_k2,8,5\n", "line 2: it has 3 cells"),
        ("instance,value\nnet_k2,8*\n", "line 2: the value is a number"),
        ("instance,value\nnet_k2,8\nnet_k2,9\n", "line 3: an earlier row"),
        ("instance,value\nelse,8\n", "names such as 'net_k2'"),
        ("instance,k,minimize,value\nnet,2,true,8\n", "no row has a value"),
    ],
)
def test_a_bad_file_is_refused(campaign, text, cause):
    with pytest.raises(ks.InputError, match=cause):
        campaign(text)


def test_rows_meet_the_shipped_values_by_name_or_hash(tmp_path):
    case = load_suite("kcluster120").cases[0]
    (file := tmp_path / "best.csv").write_text(f"graph,k,value\n{case.instance().hash},{case.k},1")
    assert own_references(file, [case], False).outdone == 1
    file.write_text(f"instance,value\n{case.name},100000")
    with pytest.raises(ks.InputError, match="cannot be reached"):
        own_references(file, [case], False)


@pytest.mark.slow
def test_a_suite_names_its_own(tmp_path):
    (tmp_path / "best.csv").write_text("instance,value\none,2\n")
    (suite := tmp_path / "s.toml").write_text("""
        references = "best.csv"
        instances = [{ name = "one", recipe = "rudy -rnd_graph 5 100 1", k = 3 }]
    """)
    ks.run(suite, methods="greedy", out=tmp_path / "out", report=False)
    assert "found 3, which beats" in check([tmp_path / "out"]).campaign.check.news[0]


def test_a_rounded_value_does_not_accuse_a_bound():
    printed = Reference(14.13, True, "a paper", rounding=0.005)
    assert printed.beside(14.126, 14.126, 1).value == 14.126
    assert printed.beside(12, 14.126, 1).value <= 14.126
    assert printed.beside(12, 14.12, 1) == printed.beside(12, 15, 1) == printed
