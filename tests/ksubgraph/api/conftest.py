import subprocess
import sys
from pathlib import Path

import pytest

from tests.registry import clean_registry  # noqa: F401


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[3]))


@pytest.fixture
def python():
    """Run the interpreter, and return what it printed. A text of several lines is a script."""

    def call(*arguments):
        if "\n" in arguments[0]:
            Path("script.py").write_text(arguments[0])
            arguments = ("script.py", *arguments[1:])
        done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
        assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
        return done.stdout

    return call
