"""The pieces of Markdown that the generated pages are made of."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence


def paragraphs(text: str) -> Iterator[str]:
    """A docstring's paragraphs. One with indented lines keeps its layout."""
    for paragraph in filter(None, text.strip().split("\n\n")):
        if "\n  " in paragraph:
            yield f"```text\n{paragraph}\n```"
        else:
            yield textwrap.fill(paragraph, 100, break_on_hyphens=False)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join([_row(header), "|---" * len(header) + "|", *map(_row, rows)])


def _row(cells: Sequence[object]) -> str:
    texts = (" ".join(str(cell).split()).replace("|", r"\|") for cell in cells)
    return f"| {' | '.join(texts)} |"
