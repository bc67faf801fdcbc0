import os
import subprocess
import sys

import pytest

from ksubgraph import InputError, Instance
from methods import solve
from methods.runtime.plugins import load_plugin
from methods.runtime.protocol import DECLARED
from tests.instances import random_graph
from tests.registry import clean_registry  # noqa: F401

PLUGIN = """
from methods import method

@method({name!r})
def take(instance, context):
    context.report_solution(range({first}, {first} + instance.k))
"""
INSTANCE = Instance(random_graph(6), 2)


def write(path, name="mine", first=0, more=""):
    path.parent.mkdir(exist_ok=True)
    path.write_text(PLUGIN.format(name=name, first=first) + more)
    return path


def test_loading_twice_runs_the_file_once(tmp_path, capsys):
    path = write(tmp_path / "plugin.py", more="print('loaded')")
    assert load_plugin(path) == load_plugin(str(path)) == ["mine"]
    assert capsys.readouterr().out == "loaded\n"
    assert solve(INSTANCE, "mine").vertices == [0, 1]


def test_an_edited_file_replaces_its_methods(tmp_path):
    load_plugin(write(tmp_path / "plugin.py"))
    assert load_plugin(write(tmp_path / "plugin.py", "ours", first=1)) == ["ours"]
    assert "mine" not in DECLARED
    assert solve(INSTANCE, "ours").vertices == [1, 2]


def test_files_of_one_stem_collide_neither_with_each_other_nor_with_a_package(tmp_path):
    load_plugin(write(tmp_path / "a" / "methods.py", "mine"))
    load_plugin(write(tmp_path / "b" / "methods.py", "yours", first=2))
    assert solve(INSTANCE, "mine").vertices == [0, 1]
    assert solve(INSTANCE, "yours").vertices == [2, 3]


def test_a_name_clash_is_refused_and_the_first_method_stays(tmp_path):
    load_plugin(write(tmp_path / "a" / "plugin.py"))
    with pytest.raises(InputError, match="line 4: there is already a method named 'mine'"):
        load_plugin(write(tmp_path / "b" / "plugin.py", first=2))
    assert solve(INSTANCE, "mine").vertices == [0, 1]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("def broken(:", "line 7: SyntaxError"),
        ("import no_such_package", "line 7: ModuleNotFoundError: .*no_such_package"),
        ("raise SystemExit(3)", "line 7: SystemExit: 3"),
    ],
)
def test_a_failing_file_is_explained_and_registers_nothing(tmp_path, more, message):
    with pytest.raises(InputError, match=f"plugin.py does not load: {message}"):
        load_plugin(write(tmp_path / "plugin.py", more=more))
    assert "mine" not in DECLARED


def test_a_missing_file_a_folder_and_a_file_without_methods(tmp_path):
    with pytest.raises(InputError, match=r"absent\.py cannot be read: No such file"):
        load_plugin(tmp_path / "absent.py")
    with pytest.raises(InputError, match="cannot be read: Is a directory"):
        load_plugin(tmp_path)
    (tmp_path / "empty.py").touch()
    with pytest.raises(InputError, match="declares no method"):
        load_plugin(tmp_path / "empty.py")


def solve_with_installed(folder, more=""):
    """Lay out a package as an installer would, and use its method from a new interpreter."""
    write(folder / "my_package.py", first=3, more=more)
    info = folder / "my_package-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: my-package\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[ksubgraph.methods]\nmy-methods = my_package\n")
    program = (
        "import methods; from ksubgraph import Graph, Instance\n"
        "print(methods.solve(Instance(Graph.from_edges(6, [0], [1]), 2), 'mine').vertices)"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(folder), *sys.path])}
    return subprocess.run(
        [sys.executable, "-c", program], env=environment, capture_output=True, text=True
    )


@pytest.mark.slow
def test_an_installed_package_joins_through_its_entry_point(tmp_path):
    assert solve_with_installed(tmp_path).stdout == "[3, 4]\n"


@pytest.mark.slow
def test_a_broken_installed_package_is_named(tmp_path):
    ended = solve_with_installed(tmp_path, more="1 / 0")
    assert "the installed plugin 'my-methods' (my_package) does not load" in ended.stderr
