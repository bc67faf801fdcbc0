"""Records written by hand, in the layout that the harness writes."""

import hashlib
import json

from reports.analysis.campaign import Campaign
from reports.analysis.columns import as_frame

ODD_NAMES = [
    "</script><script>document.title='ran'</script>",
    '<img src=x onerror="document.title=1">',
    "=1+1",
    "@SUM(A1)",
    "-2+3",
    r"$\frac{a}$ 50% #1 & b_c ~^",
    r"\input{absent}",
    "[red]a[/b] | *b* `c` [d](http://e.invalid)",
    "Mor\u00e9 \u0141\u00f3d\u017a \u56fe \U0001f600",
    "two\nlines \x1b[31m\x00\udcff",
    "long" * 50,
]


def record(instance="a", method="exact", status="optimal", seconds=1.0, value=100, **fields):
    """A run with a limit of 10 s. Instances of different names have different graphs."""
    bound = fields.pop("bound", value if status == "optimal" else None)
    return {
        "format": 1,
        "instance": instance,
        "n": 20,
        "k": 10,
        "density": 50,
        "weights": "0-1",
        "graph": hashlib.sha256(instance.encode(errors="replace")).hexdigest()[:32],
        "source": "absent.rud",
        "at_most": False,
        "minimize": False,
        "method": method,
        "spec": method,
        "family": "heuristic" if fields.get("kind") == "heuristic" else "linear",
        "kind": "exact",
        "root": ":root=true" in method,
        "suite": "sample",
        "seed": 0,
        "time_limit": 10,
        "threads": 1,
        "status": status,
        "value": value,
        "vertices": None,
        "bound": bound,
        "root_bound": None,
        "seconds": seconds,
        "cpu_seconds": seconds,
        "nodes": None,
        "trace": [] if value is None and bound is None else [[seconds, value, bound]],
        "message": None,
        "largest_weight": 1.0,
        "smallest_weight": 1.0,
        "granularity": 1,
        "edges": 95,
        "verified": None,
        "finished_at": "2026-01-01T00:00:00Z",
        "command": ["run", "--suite", "sample"],
        "machine": {"host": "one", "cpu": "A CPU", "cores": 2, "memory": 2**33, "system": "Linux"},
        "versions": {"ksubgraph": "0.1.0", "python": "3.11.7", "libraries": {"numpy": "2.0"}},
        **fields,
    }


def unsolved(instance="a", method="exact", value=90, bound=120, **fields):
    seconds = fields.pop("seconds", fields.get("time_limit", 10))
    return record(instance, method, "time_limit", seconds, value, bound=bound, **fields)


def heuristic(instance="a", method="guess", value=100, seconds=0.5, **fields):
    return record(instance, method, "finished", seconds, value, kind="heuristic", **fields)


def refused(instance="a", method="exact", **fields):
    return record(instance, method, "unsupported", 0.0, None, message="not for weights", **fields)


def campaign_of(*records):
    return Campaign.of(as_frame(records))


def folder_of(path, *records):
    path.mkdir(parents=True, exist_ok=True)
    (path / "runs.jsonl").write_text("".join(json.dumps(one) + "\n" for one in records))
    return path


def rows_of(table, key="method"):
    """The table's numbers, as a dictionary of rows."""
    return {row[key]: row for row in table.data.to_dict("records")}
