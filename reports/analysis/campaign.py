"""A frame of records, cross-checked and measured once for all the tables and plots."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from ksubgraph.core.statuses import FAILED
from reports.analysis.contests import contests, weighted
from reports.analysis.crosscheck import CrossCheck, Known, cross_check
from reports.analysis.limits import at_limit, shortest_limit
from reports.analysis.naming import named, solvers_by_family
from reports.analysis.older import without_wide_claims
from reports.analysis.traces import excess


@dataclass(frozen=True)
class Campaign:
    """`runs` has the columns of `naming.named`, those of `Known`, and `contradicted`."""

    runs: pd.DataFrame
    check: CrossCheck

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Campaign":
        runs = without_wide_claims(named(frame))
        check = cross_check(runs)
        known = pd.DataFrame(check.known.values(), index=list(check.known), columns=Known._fields)
        runs = runs.join(known, on="problem")
        runs["contradicted"] = runs.index.isin([found.run for found in check.contradictions])
        return cls(runs, check)

    @property
    def sound(self) -> bool:
        """Whether nothing was contradicted, and no run ended `error` or `invalid`."""
        return not (self.check.contradictions or self.runs.status.isin(FAILED).any())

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
        return {solver: place for place, solver in enumerate(solvers)}


def _root_gap(run: Any) -> float:
    # A root that was cut short is not the method's bound, however much of it was computed.
    if run.outcome not in ("finished", "optimal"):
        return math.inf
    bound = run.bound if math.isnan(run.root_bound) else run.root_bound
    return excess(bound, run.best, run.tolerance)
