"""v0_1_0 holds files that release 0.1.0 wrote or read. Never make them again with a later version.

    run --suite suite.toml --plugin plugin.py --proofs --out campaign     (tables/ is of its report)
    run --instances forbidden.rud --k 5 --methods mip2p,miqp,mip1 --out wide

Only the host's name and the folders of the graph files were taken out of the records.
"""

import shutil
from pathlib import Path

import pytest

from tests.harness.conftest import harness  # noqa: F401
from tests.registry import clean_registry  # noqa: F401


@pytest.fixture(autouse=True)
def released(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parent / "v0_1_0", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
