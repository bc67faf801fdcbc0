"""A frame of records, cross-checked and measured once for all the tables and plots."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from ksubgraph.core.statuses import FAILED
from reports.analysis.baseline import against
from reports.analysis.contests import contests, weighted
from reports.analysis.crosscheck import CrossCheck, Known, cross_check
from reports.analysis.limits import at_limit, shortest_limit
from reports.analysis.naming import named, solvers_by_family
from reports.analysis.older import without_wide_claims
from reports.analysis.scores import Criterion
from reports.analysis.standings import standings
from reports.analysis.traces import excess


@dataclass(frozen=True)
class Campaign:
    """`runs` has the columns of `naming.named`, those of `Known`, and `contradicted`.

    A campaign from `selection.select` has the `whole` one that it is a part of, and what was asked:
    the `listing` of the methods in order, the `baseline`, and the `counters` to show.
    """

    runs: pd.DataFrame
    check: CrossCheck
    whole: "Campaign | None" = None
    listing: tuple[str, ...] = ()
    baseline: str = ""
    counters: tuple[str, ...] = ()

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Campaign":
        runs = without_wide_claims(named(frame))
        check = cross_check(runs)
        known = pd.DataFrame(check.known.values(), index=list(check.known), columns=Known._fields)
        runs = runs.join(known, on="problem")
        runs["contradicted"] = runs.index.isin([found.run for found in check.contradictions])
        return cls(runs, check)

    @property
    def checked(self) -> "Campaign":
        """All the runs that were cross-checked, shown or not."""
        return self.whole or self

    @property
    def sound(self) -> bool:
        """Whether nothing was contradicted, and no run ended `error` or `invalid`."""
        return not (self.check.contradictions or self.checked.runs.status.isin(FAILED).any())

    @cached_property
    def final(self) -> pd.DataFrame:
        """Every run as it ended, under its own limit."""
        return weighted(at_limit(self.runs, self.runs.time_limit))

    @cached_property
    def timed(self) -> pd.DataFrame:
        """The final runs that tried to solve their instance, which `root=true` runs do not."""
        return self.final[~self.final.root]

    @cached_property
    def limit(self) -> float:
        """The limit at which methods are ranked."""
        return shortest_limit(self.runs[~self.runs.root])

    @cached_property
    def levelled(self) -> pd.DataFrame:
        """The timed runs as they stood at that limit."""
        if (self.timed.time_limit == self.limit).all() and self.limit < math.inf:
            return self.timed
        return weighted(at_limit(self.runs[~self.runs.root], self.limit))

    @cached_property
    def contests(self) -> list[pd.DataFrame]:
        """The levelled runs of each fair comparison, the largest first."""
        return contests(self.levelled)

    @cached_property
    def standings(self) -> list[pd.DataFrame]:
        """The ranking of each contest."""
        return [standings(runs) for runs in self.contests]

    @cached_property
    def duels(self) -> dict[Criterion, pd.DataFrame]:
        """The other methods against the baseline, if there is one."""
        return against(self.levelled, self.baseline) if self.baseline else {}

    @cached_property
    def roots(self) -> pd.DataFrame:
        """The runs made for their root bound, with `root_gap`: infinite if there is none."""
        runs = self.final[self.final.root | (self.final.kind == "bounding")]
        # A bounding method's ordinary run only stands in for one with root=true.
        runs = runs[runs.root == runs.groupby(["solver", "problem"]).root.transform("any")]
        gaps = [_root_gap(run) for run in runs.itertuples()]
        return runs.assign(root_gap=pd.Series(gaps, index=runs.index, dtype=float))

    @cached_property
    def families(self) -> dict[str, list[str]]:
        return solvers_by_family(self.runs)

    @cached_property
    def order(self) -> dict[str, int]:
        """Each method's place in tables and legends."""
        solvers = [solver for family in self.families.values() for solver in family]
        return {solver: place for place, solver in enumerate(self.listing or solvers)}

    @cached_property
    def unrenamed(self) -> dict[str, str]:
        return dict(zip(self.runs.solver, self.runs.unrenamed, strict=True))

    def in_order(self, solvers: Iterable[str]) -> list[str]:
        return sorted(solvers, key=self.order.__getitem__)

    def tag(self, solver: str) -> str:
        """What marks a method's parts of the page and of its figures."""
        return f"method-{self.order[solver]}"


def _root_gap(run: Any) -> float:
    # A root that was cut short is not the method's bound, however much of it was computed.
    if run.outcome not in ("finished", "optimal"):
        return math.inf
    bound = run.bound if math.isnan(run.root_bound) else run.root_bound
    return excess(bound, run.best, run.tolerance)
