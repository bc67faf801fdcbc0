"""Krislock, Malick and Roupin (2014), beside `triangles` and `weights`."""

from collections.abc import Iterator

from scipy.stats import gmean

from benchmarks.findings.runs import markdown, proofs, published, root_gaps

# On 140 vertices, their mean seconds at each of the three densities, for k = 35, 70 and 105.
PAPER_140 = {
    "0-1": ((1165.8, 2888.6, 4079.5), (543.0, 3035.3, 202.9), (14.1, 61.5, 34.8)),
    "weighted": ((673.9, 1368.1, 4282.9), (293.3, 722.2, 2787.6), (32.8, 55.5, 147.7)),
    "signed": ((612.4, 6581.9, 4135.8), (142.3, 1348.0, 1457.4), (35.2, 59.4, 123.8)),
}
RIVALS = ("sdp", "sdp:cuts=none", "qcr")
RANGES = {"0-1": "0-1", "weighted": "0..100", "signed": "\N{MINUS SIGN}100..100"}


def tables() -> Iterator[str]:
    yield from (_against_rivals(), _by_weights())


def _against_rivals() -> str:
    runs = published("triangles")
    gaps, solved = root_gaps(runs, ["name"]), runs[~runs.root].groupby(["name", "k"]).solved.sum()
    return markdown(
        ["Method", "Root gap (%)", *(f"k = {k}" for k in solved["sdp"].index)],
        ([f"`{name}`", f"{gaps[name]:.2f}", *solved[name]] for name in RIVALS),
    )


def _by_weights() -> str:
    runs = proofs("weights", "sdp-lowrank")
    rows = []
    for family, paper in PAPER_140.items():
        own = runs[runs.weights == family]
        by_k = zip(own.groupby("k").seconds.mean(), paper, strict=True)
        times = (f"{seconds:.2f} ({sum(theirs) / len(theirs):,.0f})" for seconds, theirs in by_k)
        rows.append(
            [RANGES[family], *times, f"{gmean(own.seconds):.2f}", f"{own.nodes.mean():.0f}"]
        )
    header = ["Weights", "k = 35", "k = 70", "k = 105", "Geometric mean of all", "Mean nodes"]
    return markdown(header, rows)
