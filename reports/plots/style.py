"""One colour and marker for each method, and which methods share a panel."""

from collections.abc import Collection
from functools import cache
from typing import Any, NamedTuple

from reports.analysis.campaign import Campaign

# Paul Tol's vibrant scheme, less its grey, and two of his muted one: safe for colour-blind readers.
COLOURS = ("#0077BB", "#EE7733", "#009988", "#CC3311", "#33BBEE", "#332288", "#EE3377", "#999933")
# Their number has no factor in common with that of the colours, so 88 methods all differ.
MARKERS = "osD^vP<X>ph"
# A place here fixes a method's colour and marker in every report, so add new methods at the end.
BUILT_IN = (
    "mip1", "mip2", "mip2p", "mip3", "mip4", "mip5", "mip6", "mip-star",
    "qcr", "miqp", "eigen", "eigen-plus",
    "biqcrunch", "sdp-lowrank", "sdp",
    "branch-and-cut",
    "greedy", "tabu", "memetic",
    "natural-cuts",
)  # fmt: skip
CONTEXT_GREY = "#CCCCCC"
BAND_GREY = "#F0F0F0"
# Small families share a panel while it holds no more methods than this, and stays easy to read.
MOST_IN_SHARED_PANEL = 5


class Panel(NamedTuple):
    title: str
    solvers: list[str]


def look(campaign: Campaign, solver: str) -> dict[str, Any]:
    """The keywords with which matplotlib draws a method."""
    place = _places(tuple(map(tuple, campaign.families.values())))[solver]
    return {"color": COLOURS[place % len(COLOURS)], "marker": MARKERS[place % len(MARKERS)]}


@cache
def _places(families: tuple[tuple[str, ...], ...]) -> dict[str, int]:
    """Any other method takes a look that no built-in one has, in a colour rare in its family."""
    places = {name: place for place, name in enumerate(BUILT_IN)}
    free: list[int] = []
    for family in families:
        for solver in (solver for solver in family if solver not in BUILT_IN):
            free = free or list(range(len(BUILT_IN), len(COLOURS) * len(MARKERS)))
            taken = [places[other] % len(COLOURS) for other in family if other in places]
            _, places[solver] = min((taken.count(place % len(COLOURS)), place) for place in free)
            free.remove(places[solver])
    return places


def panels(campaign: Campaign, drawn: Collection[str]) -> list[Panel]:
    """The methods that are to be drawn, by family, with no colour twice in a panel."""

    def differ(solvers: list[str]) -> bool:
        return len({look(campaign, solver)["color"] for solver in solvers}) == len(solvers)

    found: list[Panel] = []
    for family, members in campaign.families.items():
        solvers = [solver for solver in members if solver in drawn]
        joined = [*found[-1].solvers, *solvers] if found and solvers else []
        if 0 < len(joined) <= MOST_IN_SHARED_PANEL and differ(joined):
            found[-1] = Panel(f"{found[-1].title}, {family}", joined)
            continue
        own: list[Panel] = []
        for solver in solvers:
            if roomy := next((p for p in own if differ([*p.solvers, solver])), None):
                roomy.solvers.append(solver)
            else:
                own.append(Panel(family, [solver]))
        found += own
    return found
