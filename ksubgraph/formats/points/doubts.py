"""What only all the numbers of a table show: a row of totals, a matrix, or swapped axes."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from ksubgraph.core.phrases import quoted
from ksubgraph.formats.text.source import Source

# Among fewer rows than these, the last may be the sum of the others by chance.
FEWEST_SUMMED = 4
# A spreadsheet rounds the totals that it shows.
ROUNDING = 1e-3

_SUMMARY = re.compile(r"(?:grand )?totals?|sum|summe|gesamt|all|mean|average|overall")


def ends_in_totals(coordinates: np.ndarray, name: object, source: Source) -> bool:
    """Whether the last row, called `name`, only sums up the others. It would always be chosen.

    That takes both the name and the numbers. One of them alone gets a note.
    """
    if len(coordinates) < 3:
        return False
    is_named = bool(_SUMMARY.fullmatch(str(name).strip(" :").lower()))
    last, sums = coordinates[-1], coordinates[:-1].sum(axis=0, dtype=np.float64)
    is_sum = bool(sums.any()) and np.allclose(last, sums, rtol=ROUNDING, atol=0)
    if is_named and (is_sum or np.allclose(last, sums / (len(coordinates) - 1), rtol=ROUNDING)):
        source.notes.append(f"the last row, {quoted(name)}, sums up the others, and was left out")
        return True
    if is_named or (is_sum and len(coordinates) >= FEWEST_SUMMED):
        source.notes.append("the last row is a point, but could hold totals: if so, remove it")
    return False


def note_misreadings(coordinates: np.ndarray, names: Sequence[Hashable], source: Source) -> None:
    options, (n, dimensions) = source.options, coordinates.shape
    is_hollow = n == dimensions > 2 and not coordinates.diagonal().any()
    if is_hollow and np.array_equal(coordinates, coordinates.T):
        advice = f"leave out {options.spell('metric')} to use them as they are"
        source.notes.append(f"each row is a point, but they look like distances: {advice}")
    if options.metric == "haversine" and [str(name).lower() for name in names] == ["x", "y"]:
        advice = options.spell("columns", f"{names[1]},{names[0]}")
        source.notes.append(f"{quoted(names[0])} is the latitude; if it runs east, give {advice}")
