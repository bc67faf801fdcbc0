import pytest

PLUGIN = """
import os, time
from methods import method

@method("suspect")
def suspect(instance, context):
    context.report_solution(range(instance.k))
    {}
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "status", "shown"),
    [
        ("pass", 0, "suspect conforms."),
        ("time.sleep(600)", 1, "it had not ended after"),
        ("instance.k == 0 and os.abort()", 1, "SIGABRT"),
        ("assert instance.k, '[red]empty'", 1, "assert instance.k, '[red]empty'"),
    ],
)
def test_verdict(harness, tmp_path, line, status, shown):
    (tmp_path / "plugin.py").write_text(PLUGIN.format(line))
    ended, out, _ = harness("conform", "suspect", "--plugin", tmp_path / "plugin.py")
    assert ended == status
    assert shown in out


def test_an_unknown_method_is_bad_input(harness):
    status, _, err = harness("conform", "eigne")
    assert status == 2
    assert "Did you mean 'eigen'?" in err
