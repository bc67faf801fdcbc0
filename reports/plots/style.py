"""One look for each method, and which methods share a panel."""

from collections import Counter
from collections.abc import Collection
from functools import lru_cache
from typing import Any, NamedTuple

from reports.analysis.campaign import Campaign

# Paul Tol's vibrant scheme, less its grey, and two of his muted one: safe for colour-blind readers.
COLOURS = ("#0077BB", "#EE7733", "#009988", "#CC3311", "#33BBEE", "#332288", "#EE3377", "#999933")
# Their number has no factor in common with that of the colours, so 88 methods all differ.
MARKERS = "osD^vP<X>*h"
# With the markers, these tell the methods apart in grey.
DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)), (0, (2.2, 2.2)), (0, (9, 2)))
# A place here fixes a method's colour and marker in every report, so add new methods at the end.
BUILT_IN = (
    "mip1", "mip2", "mip2p", "mip3", "mip4", "mip5", "mip6", "mip-star",
    "qcr", "miqp", "eigen", "eigen-plus",
    "biqcrunch", "sdp-lowrank", "sdp",
    "branch-and-cut",
    "greedy", "tabu", "memetic",
    "natural-cuts",
    "tangent", "blocks", "auto",
)  # fmt: skip
BAND_GREY = "#F0F0F0"
# Small families share a panel while it holds no more methods than this, and stays easy to read.
MOST_IN_SHARED_PANEL = 5

Look = dict[str, Any]


class Panel(NamedTuple):
    title: str
    solvers: list[str]


def look(campaign: Campaign, solver: str) -> Look:
    """The keywords with which matplotlib draws a method. The page hides it by its `gid`."""
    families = tuple(
        tuple(campaign.unrenamed[solver] for solver in family)
        for family in campaign.families.values()
    )
    return _looks(families)[campaign.unrenamed[solver]] | {"gid": campaign.tag(solver)}


def nth_look(place: int) -> Look:
    return {
        "color": COLOURS[place % len(COLOURS)],
        "marker": MARKERS[place % len(MARKERS)],
        "linestyle": DASHES[place % len(DASHES)],
    }


def line_of(style: Look) -> Look:
    return style | {"marker": ""}


def markers_of(style: Look) -> Look:
    return style | {"linestyle": "", "zorder": 3}


@lru_cache(maxsize=8)
def _looks(families: tuple[tuple[str, ...], ...]) -> dict[str, Look]:
    """No two methods have the same marker and dashes, nor one colour while there are enough."""
    places = _places(families)
    solvers = [solver for family in families for solver in family]
    looks = {solver: nth_look(places[solver]) for solver in solvers}
    spare = [c for c in COLOURS if c not in {own["color"] for own in looks.values()}]
    colours, dashes, pairs = set(), Counter[Any](), set()
    for solver in sorted(solvers, key=places.__getitem__):
        own = looks[solver]
        if own["color"] in colours and len(solvers) <= len(COLOURS):
            own["color"] = spare.pop(0)
        colours.add(own["color"])
    for own in looks.values():
        own["linestyle"] = min(DASHES, key=lambda d: ((own["marker"], d) in pairs, dashes[d]))
        dashes[own["linestyle"]] += 1
        pairs.add((own["marker"], own["linestyle"]))
    return looks


def _places(families: tuple[tuple[str, ...], ...]) -> dict[str, int]:
    """Any other method takes a place that no built-in one has, with a rare colour and marker."""
    places = {name: BUILT_IN.index(name) for f in families for name in f if name in BUILT_IN}
    free: list[int] = []
    for family in families:
        for solver in (solver for solver in family if solver not in BUILT_IN):
            free = free or list(range(len(BUILT_IN), len(COLOURS) * len(MARKERS)))
            colours = Counter(places[other] % len(COLOURS) for other in family if other in places)
            markers = Counter(place % len(MARKERS) for place in places.values())
            *_, places[solver] = min(
                (colours[p % len(COLOURS)], markers[p % len(MARKERS)], p) for p in free
            )
            free.remove(places[solver])
    return places


def panels(campaign: Campaign, drawn: Collection[str], most: int) -> list[Panel]:
    """The methods that are to be drawn, by family, in at most so many panels.

    While there are enough panels, none has a colour twice.
    """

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
    while len(found) > most:
        i = min(range(len(found) - 1), key=lambda i: sum(len(p.solvers) for p in found[i : i + 2]))
        titles = dict.fromkeys(t for panel in found[i : i + 2] for t in panel.title.split(", "))
        found[i : i + 2] = [Panel(", ".join(titles), found[i].solvers + found[i + 1].solvers)]
    # One panel needs no title to tell it from the others.
    return [Panel(p.title * (len(found) > 1), campaign.in_order(p.solvers)) for p in found]
