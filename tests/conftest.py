import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and so would every process that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    parser.addoption("--data", type=Path, help="folder of the public graphs and published values")


@pytest.fixture(scope="session")
def data(request):
    """The public data, which the project does not ship."""
    folder = request.config.getoption("--data")
    if folder is None:
        pytest.skip("needs the public graphs: pass --data=FOLDER")
    assert folder.is_dir(), f"--data={folder} is not a folder"
    return folder.resolve()
