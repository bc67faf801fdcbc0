import pytest

from reports.output.publish import write_report
from tests.reports.records import ODD_NAMES, campaign_of, heuristic, record, refused, unsolved


@pytest.fixture(scope="session")
def odd_report(tmp_path_factory):
    """The folder of a report with every kind of table, and odd text wherever text can go."""
    runs = []
    for place, name in enumerate(ODD_NAMES):
        size = {"n": 20 + 20 * (place % 2), "k": 10 + 10 * (place % 2), "suite": name}
        size |= {"command": ["run", name], "machine": {"host": name}}
        runs += [
            record(name, "_$x^$:a=<i>", seconds=place + 0.5, **size),
            unsolved(name, cpu_seconds=1, bound=99 if place == 0 else 120, **size),
            heuristic(name, value=100 - place, **size),
            record(name, "broken", "error", value=None, message=name, **size),
            refused(name, "absent", **size),
        ]
    folder = tmp_path_factory.mktemp("odd")
    write_report(campaign_of(*runs), folder)
    return folder
