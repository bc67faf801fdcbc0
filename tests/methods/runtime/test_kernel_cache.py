import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
KERNEL = """
from methods.runtime.compiled import kernel
{imports}

@kernel
def {name}(x):
    return {body}
"""
CALL = "from methods.caller import outer; print(outer(1), len(outer.stats.cache_hits))"

pytestmark = pytest.mark.slow


@pytest.fixture
def install(tmp_path):
    """A copy of the packages, with a kernel whose callee and constant are in two more files."""
    site = tmp_path / "site"
    for package in ("ksubgraph", "methods"):
        shutil.copytree(ROOT / package, site / package, ignore=shutil.ignore_patterns("*.nb[ci]"))
    write_kernel(site, "caller", "outer", "from methods.callee import inner", "10 * inner(x)")
    write_kernel(site, "callee", "inner", "from methods import constant", "x + constant.STEP")
    (site / "methods" / "constant.py").write_text("STEP = 1\n")
    return site


def write_kernel(site, file, name, imports, body):
    text = KERNEL.format(name=name, imports=imports, body=body)
    (site / "methods" / f"{file}.py").write_text(text)


def call(site):
    """The kernel's result in a new process, and whether it came from the cache."""
    home = {"HOME": str(site.parent / "home"), "XDG_CACHE_HOME": str(site.parent / "home" / "c")}
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"} | home
    output = subprocess.check_output([sys.executable, "-Bc", CALL], cwd=site, env=environment)
    return tuple(map(int, output.split()))


def test_a_change_in_another_file_is_noticed(install):
    assert [call(install), call(install)] == [(20, 0), (20, 1)]
    (install / "methods" / "constant.py").write_text("STEP = 2\n")
    assert call(install) == (30, 0)
    write_kernel(install, "callee", "inner", "", "-x")
    assert call(install) == (-10, 0)
    assert len(list(install.rglob("caller.outer-*.nbi"))) == 1


def test_an_install_that_cannot_be_written_keeps_its_cache_with_the_user(install):
    # A file in the folder's place stops root too, which permissions would not.
    shutil.rmtree(install / "methods" / "__pycache__", ignore_errors=True)
    (install / "methods" / "__pycache__").touch()
    assert [call(install), call(install)] == [(20, 0), (20, 1)]
    assert list((install.parent / "home").rglob("caller.outer-*.nbi"))
