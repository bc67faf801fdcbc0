"""From what a user calls a vertex to its number."""

import difflib
import unicodedata
from collections.abc import Hashable, Sequence
from functools import cached_property
from numbers import Integral

import numpy as np

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.labels import whole_number

MOST_SUGGESTED = 3
# How alike a label must be to be suggested, from 0 to 1.
SUGGESTED = 0.5
# Comparing with more labels than this would take seconds, so only those that start alike count.
MOST_COMPARED = 20_000


class Names:
    """A label is found by itself, or else by its text: files and flags have nothing but text."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.labels = labels

    def get(self, label: object) -> int | None:
        # True equals 1, but whoever passes flags has passed a mask.
        if not isinstance(label, bool | np.bool_):
            try:
                if label in self._by_label:
                    return self._by_label[label]
            except TypeError:  # a list, or a tuple that holds one
                return None
        text = _plain(label)
        if text not in self._by_text and (whole := whole_number(text)):
            found = self._by_text.get(whole)  # a spreadsheet's 7.0 is the number 7, but no name
            return found if found is not None and isinstance(self.labels[found], Integral) else None
        return self._by_text.get(text)

    def find(self, label: object) -> int:
        if (vertex := self.get(label)) is None:
            shown = quoted(label.item() if isinstance(label, np.generic) else label)
            raise InputError(f"no vertex is called {shown}.{self._advice(label)}")
        return vertex

    def nearest(self, label: object, likeness: float = SUGGESTED) -> list[Hashable]:
        wanted, texts = _plain(label).casefold(), [_plain(own).casefold() for own in self.labels]
        places = {text: place for place, text in enumerate(texts)}
        if len(places) > MOST_COMPARED:
            texts = [text for text in places if text[:2] == wanted[:2]][:MOST_COMPARED]
        close = difflib.get_close_matches(wanted, set(texts), MOST_SUGGESTED, likeness)
        return [self.labels[places[text]] for text in close]

    def _advice(self, label: object) -> str:
        labels = self.labels
        if labels and all(isinstance(own, int) for own in labels):
            numbers = sorted(map(int, map(str, labels)))
            if numbers[-1] - numbers[0] == len(numbers) - 1:
                return f" The labels are {numbers[0]} to {numbers[-1]}."
        if nearest := self.nearest(label):
            return f" Did you mean {' or '.join(map(quoted, nearest))}?"
        return f" The labels begin {', '.join(map(quoted, labels[:MOST_SUGGESTED]))}."

    @cached_property
    def _by_label(self) -> dict[object, int]:
        return {label: place for place, label in enumerate(self.labels)}

    @cached_property
    def _by_text(self) -> dict[str, int | None]:
        """A text that two labels share finds neither."""
        places: dict[str, int | None] = {}
        for place, text in enumerate(map(_plain, self.labels)):
            places[text] = None if text in places else place
        return places


def _plain(label: object) -> str:
    """A keyboard and a file may compose an accent in different ways."""
    return unicodedata.normalize("NFC", str(label))
