"""A logarithmic axis that has room for zero at one end, and for "never" at the other."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ksubgraph.core.arrays import Floats
from reports.plots.canvas import MOST_TICKS, decade_ticks, decades

# The share of the logarithmic part by which the places of zero and infinity stand off from it.
STANDOFF = 0.17


@dataclass(frozen=True)
class Scale:
    """From 10^first to 10^last. `zero` and `lacking` label the two ends, if any number is there."""

    first: int
    last: int
    zero: str
    lacking: str

    @classmethod
    def of(cls, numbers: ArrayLike, lacking: str, least: float = 0) -> "Scale":
        """Numbers below `least`, a power of ten, are drawn with zero."""
        numbers = np.asarray(numbers, dtype=float)
        plain = numbers[(numbers > 0) & (numbers >= least) & np.isfinite(numbers)]
        first, last = decades(plain.min(), plain.max()) if len(plain) else (0, 1)
        tiny = ((numbers > 0) & (numbers < least)).any()
        zero = f"<{least:g}" if tiny else "0" * bool((numbers == 0).any())
        return cls(first, last, zero, lacking * bool(np.isinf(numbers).any()))

    @property
    def standoff(self) -> float:
        return STANDOFF * (self.last - self.first)

    @property
    def limits(self) -> tuple[float, float]:
        low = self.first - self.standoff * (bool(self.zero) + 0.4)
        return low, self.last + self.standoff * (bool(self.lacking) + 0.4)

    @property
    def band(self) -> tuple[float, float]:
        """The stretch that is set aside for infinity."""
        return self.last + 0.6 * self.standoff, self.limits[1]

    def place(self, numbers: ArrayLike) -> Floats:
        with np.errstate(divide="ignore"):
            logs = np.log10(np.asarray(numbers, dtype=float))
        logs = np.where(logs < self.first - 1e-6, self.first - self.standoff, logs)
        return np.minimum(logs, self.last + self.standoff)

    def ticks(self, most: int = MOST_TICKS) -> dict[float, str]:
        ticks = decade_ticks(self.first, self.last, most)
        if self.zero:
            ticks[self.first - self.standoff] = self.zero
        if self.lacking:
            ticks[self.last + self.standoff] = self.lacking
        return ticks
