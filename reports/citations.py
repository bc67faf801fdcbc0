"""Whose work a campaign rests on: the papers behind its methods, and the sources of its data."""

import re
from collections.abc import Iterable
from importlib.resources import files

import pandas as pd

from reports.analysis.campaign import Campaign
from reports.analysis.specs import Settings

OWN = "ksubgraph"
# Each key is an entry of templates/references.bib, and has the built-in methods that follow it.
PAPERS = {
    "billionnet2005": ("mip1", "mip2", "mip2p", "mip3", "mip4", "mip5", "mip6"),
    "alidaee2007": ("mip-star", "tabu"),
    "plateau-eigenvalue": ("eigen", "eigen-plus"),
    "billionnet2009": ("qcr",),
    "krislock2014": ("sdp", "biqcrunch", "greedy"),
    "park1996": ("branch-and-cut", "natural-cuts"),
    "dijkhuizen1993": ("natural-cuts",),
    "zhou2017": ("memetic",),
    "spiers2023": ("tangent",),
}
# What shows, in a record's source or in the credit of its reference value, that data were used.
SOURCES = {
    "rudy": r"^rudy ",
    "reinelt1991": r"\.tsp\b|\btsplib\b",
    "mdplib": r"\bmdplib\b|\b(GKD|MDG|SOM)[-_][a-d]_\d",
    "snapnets": r"\b(ca-(CondMat|GrQc|HepPh|HepTh)|wiki-Vote|p2p-Gnutella\d+)\.txt",
    "hochbaum2024": r"\b(Bibsonomy|DBLP|IMDB|StackOverflow)\.edges\.gz",
}
CREDITS = {
    "cedric": "CEDRIC",
    "krislock2014": "Krislock",
    "hochbaum2024": "Hochbaum",
    "mdplib": "MDPLIB",
    "snapnets": r"\bSNAP\b|Leskovec",
    "spiers2023": "Spiers",
}


def method_keys(campaign: Campaign) -> dict[str, list[str]]:
    """For each method. A plugin has none, whatever it is called."""
    runs = campaign.runs.drop_duplicates("solver")
    found = {
        solver: [key for key, names in PAPERS.items() if Settings.of(spec).name in names]
        * (not definition)
        for solver, spec, definition in zip(runs.solver, runs.spec, runs.definition, strict=True)
    }
    return {solver: found[solver] for solver in campaign.order}


def data_keys(campaign: Campaign) -> list[str]:
    def used(patterns: dict[str, str], texts: pd.Series) -> list[str]:
        text = "\n".join(texts.unique())
        return [key for key, sign in patterns.items() if re.search(sign, text, re.I | re.M)]

    runs = campaign.runs
    return list(dict.fromkeys(used(SOURCES, runs.source) + used(CREDITS, runs.reference_credit)))


def bibliography(keys: Iterable[str]) -> str:
    text = (files("reports") / "templates" / "references.bib").read_text("utf-8")
    entries = {
        entry[entry.index("{") + 1 : entry.index(",")]: entry for entry in text.split("\n\n")
    }
    return "\n\n".join(entries[key].strip() for key in dict.fromkeys(keys)) + "\n"
