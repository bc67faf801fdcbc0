"""The paragraph of a paper that says how the runs were made, and its BibTeX."""

from collections.abc import Iterable, Sequence

import pandas as pd

from ksubgraph.core.phrases import counted
from reports.analysis.campaign import Campaign
from reports.analysis.setups import machine_name, own_version
from reports.citations import OWN, bibliography, data_keys, method_keys
from reports.notices import pace
from reports.output.latex.characters import running_text
from reports.text import duration, listed, spanned

MOST_NAMED = 40

# Some text, and the keys that are cited after it.
Phrase = tuple[str, Sequence[str]]


def setup_text(campaign: Campaign) -> str:
    return "".join(text for text, _ in _phrases(campaign))


def setup_latex(campaign: Campaign) -> str:
    text = "".join(
        running_text(text) + (rf"~\cite{{{','.join(keys)}}}" if keys else "")
        for text, keys in _phrases(campaign)
    )
    return f"\\begin{{sloppypar}}\n{text}\n\\end{{sloppypar}}\n"


def bibtex(campaign: Campaign) -> str:
    return bibliography(key for _, keys in _phrases(campaign) for key in keys)


def _phrases(campaign: Campaign) -> list[Phrase]:
    runs = campaign.runs
    methods = method_keys(campaign)
    phrases: list[Phrase] = [(f"The {'methods are' if len(methods) > 1 else 'method is'} ", [])]
    for place, (solver, keys) in enumerate(methods.items()):
        joint = "" if place == 0 else " and " if place == len(methods) - 1 else ", "
        phrases.append((joint + solver, keys))
    suites = sorted(set(runs.suite) - {""})
    seeds = runs.groupby(["label", "problem"]).seed.nunique()
    versions = [dict(each) for each in runs.versions]
    return [
        *phrases,
        (
            f". There {'are' if runs.problem.nunique() > 1 else 'is'} "
            f"{counted(runs.problem.nunique(), 'instance')} of {spanned(runs.n)} vertices"
            + f" ({listed(suites)})"
            * bool(suites),
            data_keys(campaign),
        ),
        (
            f", with {spanned(seeds)} seed{'s' * int(seeds.max() > 1)} for each method. "
            f"{_limits(runs)} {_machines(runs)} "
            f"The software was {_either(map(own_version, versions))}",
            [OWN],
        ),
        (f"{_libraries(versions)}. {pace(campaign)}".rstrip(), []),
    ]


def _limits(runs: pd.DataFrame) -> str:
    """The usual limit, and who had another."""
    usual, *others = runs.time_limit.value_counts(sort=False).sort_values(ascending=False).index
    exceptions = "; ".join(
        f"{duration(limit)} for {listed(runs.label[runs.time_limit == limit].unique())}"
        for limit in sorted(others)
    )
    time = "no time limit" if usual == float("inf") else f"a wall-clock limit of {duration(usual)}"
    sizes = [f"{size / 2**30:.3g} GiB" for size in sorted(runs.memory_limit.dropna().unique())]
    return (
        f"Each run had {time}{f' ({exceptions})' * bool(others)}"
        + f", {_either(sizes)} of memory" * bool(sizes)
        + f" and {spanned(runs.threads)} thread{'s' * int(runs.threads.max() > 1)}."
    )


def _machines(runs: pd.DataFrame) -> str:
    systems = _either(str(dict(machine).get("system") or "") for machine in runs.machine)
    machines = _either(map(machine_name, runs.machine))
    return f"The runs were made on {machines}{f', under {systems}' * bool(systems)}."


def _libraries(versions: list[dict[str, object]]) -> str:
    found: dict[str, list[str]] = {}
    for each in versions:
        libraries = each.get("libraries")
        named = {"Python": each.get("python"), **(libraries if isinstance(libraries, dict) else {})}
        for name, number in named.items():
            if number:
                found.setdefault(name, []).append(str(number))
    texts = [f"{name} {_either(numbers)}" for name, numbers in found.items()]
    return f". Installed with it: {listed(texts, MOST_NAMED)}" if texts else ""


def _either(texts: Iterable[str]) -> str:
    return " or ".join(filter(None, dict.fromkeys(texts)))
