import codecs
import random
import shutil
from pathlib import Path

import pytest

from generators import load_suite, rebuild, suite_names
from harness.cli import main
from ksubgraph import InputError

SAMPLES = Path(__file__).parents[1] / "samples"
BLOCK = '[[instances]]\nrecipe = "rudy -clique 5"\n'
GRID = '[[instances]]\nk = 2\nrecipe = "rudy -clique {n}"\n'
FILES = '[[instances]]\nfiles = "graphs/five.rud"\n'


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(SAMPLES / "graphs", tmp_path / "graphs")
    return tmp_path


def summary(suite):
    return suite.description, [(case.name, case.instance().hash) for case in suite.cases]


def test_version_1(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    suite = load_suite(SAMPLES / "version1.toml")
    assert (suite.name, suite.folder) == ("version1", SAMPLES.resolve())
    assert suite.methods == ["greedy", "mip1:solver=cbc", "mine"]
    assert (suite.time_limit, suite.method_limits) == (90, {"mip1:solver=cbc": None, "greedy": 2.5})
    assert suite.solvers == {"mine": {"command": ["my-solver", "{instance}", "{k}"]}}
    random_names = [f"random12_{d}_{k}_{i}" for d in ("025", "050") for i in (1, 2) for k in (2, 6)]
    others = ["euclidean_n6_seed1_k3_atmost_min", "four", "own-five-2", "own-five-3"]
    assert [case.name for case in suite.cases] == random_names + others
    assert suite.cases[7].source == "rudy -rnd_graph 12 50 80 -random -9 9 80"
    assert [case.density for case in suite.cases[3:]] == [25, 50, 50, 50, 50, 100, None, None, None]
    instances = [case.instance() for case in suite.cases]
    assert [(one.k, one.at_most, one.minimize) for one in instances[8:10]] == [
        (3, True, True),
        (2, False, False),
    ]
    assert [rebuild(case.source).hash for case in suite.cases] == [one.hash for one in instances]


def test_graphs_are_built_late_and_shared():
    first, second, *_, last = load_suite("kcluster160").cases
    assert "weights" not in vars(first.shared)
    assert first.instance().graph is second.instance().graph
    assert "weights" not in vars(last.shared)


def test_sizes_of_the_built_in_suites():
    grids = [
        f"{family}{n}" for family in ("kcluster", "weighted", "signed") for n in (120, 140, 160)
    ]
    grids += ["rudy40", "rudy80", "rudy100", "rudy200"]
    sizes = {name: len(load_suite(name).cases) for name in suite_names()}
    assert sizes.keys() == {
        *grids,
        "quick",
        "scaling",
        "networks",
        "peers",
        "planted",
        "points",
        "clique30",
        "clique48",
        "large2000",
    }
    assert {sizes[name] for name in grids} == {45}
    assert (sizes["clique30"], sizes["clique48"]) == (2 * 17 * 10, 30)


def test_a_name_means_one_instance_across_the_built_in_suites():
    names = [case.name for name in suite_names() for case in load_suite(name).cases]
    assert len(set(names)) == len(names)


def test_weighted_suites_have_the_published_edges():
    for n in (120, 140, 160):
        suites = (load_suite(f"{family}{n}").cases for family in ("kcluster", "weighted", "signed"))
        for plain, weighted, signed in zip(*suites, strict=True):
            assert weighted.source.startswith(f"{plain.source} -random 0 100 ")
            assert signed.source.startswith(f"{plain.source} -random -100 100 ")
            assert plain.k == weighted.k == signed.k


@pytest.mark.parametrize(
    ("mark", "encoding", "newline"),
    [
        (codecs.BOM_UTF8, "utf-8", "\r\n"),
        (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"),
        (codecs.BOM_UTF16_BE, "utf-16-be", "\n"),
        (b"", "utf-16-le", "\n"),
        (b"", "cp1252", "\r\n"),
        (b"", "utf-8", "\r"),
    ],
)
def test_as_editors_save_it(folder, mark, encoding, newline):
    text = (SAMPLES / "version1.toml").read_text(encoding="utf-8").replace("\n", newline)
    (folder / "saved.toml").write_bytes(mark + text.encode(encoding))
    assert summary(load_suite(folder / "saved.toml")) == summary(
        load_suite(SAMPLES / "version1.toml")
    )


def test_no_break_spaces_count_as_spaces_outside_quotes(folder):
    text = f'description = "a b"\n  {BLOCK}k = 2'.replace(" ", "\xa0")
    (folder / "s.toml").write_text(text, encoding="utf-8")
    suite = load_suite(folder / "s.toml")
    assert (suite.description, suite.cases[0].source) == ("a\xa0b", "rudy -clique 5")


def test_the_shortest_suite(folder):
    (folder / "s.toml").write_text("[[instances]]\nfiles = 'graphs\\four.txt'")
    suite = load_suite(str(folder / "s.toml"))
    assert (suite.methods, suite.time_limit, [case.k for case in suite.cases]) == ([], 60, [2])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("version = 1", "instances: a suite needs"),
        ("version = 2\nnovelty = 1", "version: this ksubgraph reads version 1, not 2"),
        ("timelimit = 5", "timelimit: unknown key 'timelimit'. Did you mean 'time_limit'?"),
        ("time_limit = -5", "time_limit: -5 is not a time limit"),
        ("time_limit = 10s", "in 'time_limit = 10s'. Text goes in quotes"),
        ('description = "C:\\graphs"', "Write paths with /"),
        ("description = 5", "description: expected text in quotes, not 5"),
        ("methods = [1]", "methods: expected text"),
        ("methods = []", "methods: the list is empty"),
        ('methods = "tabu"\nmethod_limits = {tabo = 1}', "method_limits.tabo: unknown entry"),
        ("method_limits = {tabu = true}", "method_limits.tabu: expected a number or text"),
        ("solvers = {mine = 1}", "solvers.mine: expected a table"),
        ("instances = [1]", "instances: expected a table"),
        ("[[instances]]\nk = 1", "instances[1]: give one of the keys recipe and files"),
        (BLOCK, "instances[1].k: a recipe needs this key"),
        (BLOCK + "k = 6", "instances[1].k: k is 6, outside 0..5"),
        (BLOCK + "k = 0.25", "instances[1].k: '0.25' is not a value of k"),
        (BLOCK + "k = 1\nk = 2\n", "in 'k = 2'"),
        (BLOCK + "k = 2\ntime_limit = 5", "instances[1].time_limit: this key is for the whole"),
        (BLOCK + "k = 2\natmost = true", "Did you mean 'at_most'?"),
        (BLOCK + 'k = 2\nminimize = "no"', "instances[1].minimize: expected true or false"),
        (BLOCK + 'k = 2\nformat = "rudy"', "instances[1].format: this key does not go with recipe"),
        (BLOCK + 'k = [1, 2]\nname = "a"', "instances[1].name: two instances are called 'a'"),
        (BLOCK + 'k = 2\nname = ""', "instances[1].name: a name must be"),
        (BLOCK + 'k = 2\nname = "{k.real}"', "instances[1].name: write a placeholder as"),
        (BLOCK + "k = 2\n" + GRID, "instances[2].recipe: unknown placeholder 'n'"),
        (GRID + "grid = {n = 4.5}", "instances[1].recipe: rudy: -clique 4.5: n must be a whole"),
        (GRID + "grid = {n = [4, 4]}", "instances[1].grid.n: a value is listed twice"),
        (GRID + "grid = {n = [[4]]}", "instances[1].grid.n: expected"),
        (
            GRID + "grid = {n = 4, seed = [1, 2]}",
            "instances[1].grid.seed: the recipe has no {seed}",
        ),
        (GRID + "grid = {n = 4, k = 2}", "instances[1].grid.k: k stands beside"),
        (
            GRID + "grid = {n = 100000}",
            "instances[1].recipe: rudy: -clique 100000: the graph would",
        ),
        (FILES, "does not state k"),
        (FILES + 'k = 2\nformat = "rudi"', "instances[1].format: unknown format 'rudi'"),
        (FILES + 'k = 2\nduplicates = "add"', "instances[1].duplicates: unknown rule"),
        (FILES + 'k = 2\nvertex-weight = "a"', "Did you mean 'vertex_weight'?"),
        (FILES + "k = 2\nweight = true", "instances[1].weight: expected text in quotes or a whole"),
        (
            FILES + "k = 2\ncolumns = [1.5]",
            "instances[1].columns: expected text in quotes or a",
        ),
        (FILES + "k = 2\ncolumns = []", "instances[1].columns: columns takes names"),
        (BLOCK + 'k = 2\nsheet = "a"', "instances[1].sheet: this key does not go with recipe"),
        ('[[instances]]\nfiles = "absent.rud"', "instances[1].files: "),
        ('[[instances]]\nfiles = "graphs/*.clq"', "instances[1].files: no graph file matches"),
    ],
)
def test_a_mistake_names_its_key(folder, text, message):
    (folder / "s.toml").write_text(text)
    with pytest.raises(InputError) as refusal:
        load_suite(folder / "s.toml")
    assert str(refusal.value).startswith(f"{folder / 's.toml'}: ")
    assert message in str(refusal.value)


def test_unknown_suites(tmp_path):
    with pytest.raises(InputError, match="Did you mean 'kcluster160'"):
        load_suite("kcluster-160")
    for path in (tmp_path / "absent.toml", tmp_path):
        with pytest.raises(InputError, match="cannot read the suite file"):
            load_suite(path)


@pytest.mark.slow
def test_damaged_files_give_a_suite_or_a_message(folder):
    original, chance, loaded = (SAMPLES / "version1.toml").read_bytes(), random.Random(1), 0
    for _ in range(400):
        at = chance.randrange(len(original))
        piece = chance.choice([b"", b"0", b"-", b" ", b'"', b"{", b".", b"\xff", b"\0", b"\\u0000"])
        (folder / "s.toml").write_bytes(
            original[:at] + piece + original[at + chance.randrange(3) :]
        )
        try:
            loaded += bool(summary(load_suite(folder / "s.toml")))
        except InputError as error:
            assert len(str(error)) < 600
    assert 0 < loaded < 400


@pytest.mark.parametrize("spec", ["tabuu", "tabu:sed=1"])
def test_a_misspelt_method_names_the_file_and_the_key(spec, tmp_path, capsys):
    path = tmp_path / "mine.toml"
    path.write_text(f"methods = ['{spec}']\n[[instances]]\nrecipe = 'rudy -clique 3'\nk = 2\n")
    command = ["run", "--suite", str(path), "--dry-run", "--out", str(tmp_path / "out")]
    assert main(command) == 2
    assert "mine.toml: methods: " in capsys.readouterr().err
    assert main([*command, "--methods", "greedy"]) == 0
