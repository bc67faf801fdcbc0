"""`--against`: find the other campaign, and take from it what the request leaves open."""

from collections import Counter
from collections.abc import Sequence

from generators import Case
from generators.recipes.sources import SharedWeights
from generators.shipped import published_campaigns
from harness.results.against import Against
from harness.results.reading import expanded, read_records, records_file
from harness.results.records import Record
from ksubgraph import InputError
from ksubgraph.core.errors import unknown_name

ADVICE = "Give your copies of its graphs with --instances"


def find_campaign(given: str) -> Against:
    """A published campaign by its name, or a results folder."""
    published = published_campaigns()
    if given in published:
        name, file = given, published[given]
    elif "/" in given or (given and expanded(given).exists()):
        file = records_file(given)
        name = file.resolve().parent.name
    else:
        raise unknown_name("published campaign or results folder", given, list(published))
    if not (records := read_records(file)):
        raise InputError(f"there is no finished run in {given}")
    return Against(name, records, file.parent)


def cases_of(against: Against) -> list[Case]:
    first: dict[object, Record] = {}
    for record in against.records:
        first.setdefault((record.graph, record.question), record)
    shared = {r.source: SharedWeights(r.source or "") for r in first.values()}
    return [Case(r.instance, shared[r.source], r.question, r.density) for r in first.values()]


def check_rebuilt(against: Against, cases: Sequence[Case]) -> None:
    """The cases of `cases_of` must still be the graphs that were solved."""
    solved = {(record.instance, record.graph) for record in against.records}
    for case in cases:
        try:
            graph = case.instance().hash
        except InputError as error:
            raise InputError(f"{against.name} cannot be rebuilt: {error}. {ADVICE}") from None
        if (case.name, graph) not in solved:
            raise InputError(f"{case.source} is not the graph that {against.name} solved. {ADVICE}")


def shared_records(against: Against, cases: Sequence[Case]) -> list[Record]:
    problems = {(case.instance().hash, case.question) for case in cases}
    if shared := [r for r in against.records if (r.graph, r.question) in problems]:
        return shared
    raise InputError(
        f"{against.name} has no run on any of these graphs with the same k and variant"
    )


def usual_limit(records: Sequence[Record]) -> float | None:
    return Counter(record.time_limit for record in records).most_common(1)[0][0]


def suite_of(against: Against) -> str | None:
    suites = {record.suite for record in against.records}
    return suites.pop() if len(suites) == 1 else None
