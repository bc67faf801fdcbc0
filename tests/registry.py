"""For tests that declare methods of their own."""

import pytest

from methods.runtime.protocol import DECLARED
from methods.runtime.registry import all_methods


@pytest.fixture(autouse=True)
def clean_registry():
    """Import it into a test module or conftest, and what a test declares is forgotten after it."""
    before = all_methods()
    yield
    for name in DECLARED.keys() - before.keys():
        del DECLARED[name]
    DECLARED.update(before)
