"""Pajek networks. networkx reads neither their lists of neighbours nor their matrices."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building import labels
from ksubgraph.formats.building.limits import check_size
from ksubgraph.formats.building.listing import Listing, by_line
from ksubgraph.formats.text.references import unescaped
from ksubgraph.formats.text.rows import Rows, read_rows
from ksubgraph.formats.text.source import Source

VERTICES = re.compile(r"(?im)^[ \t]*\*vertices\b")

_HEADING = re.compile(r"\n[ \t]*\*(\w*)(.*)")
# networkx leaves quotes within a label as they are, but always follows it with a place and a shape.
_QUOTED = r'"(.*?(?=" [-\d.e]+ [-\d.e]+ [a-z])|[^"]*)"'
_VERTEX = re.compile(rf'\s*(\d{{1,18}})(?:\s+(?:{_QUOTED}|([^"\s]\S*))|\s*$)')
# In a network of several relations, each line may start with the number of its own.
_RELATION = re.compile(r"(?m)^[ \t]*\d+:")
# How to draw an edge: all that follows its weight, or a key or a time in place of a weight.
_DRAWING = re.compile(
    r"(?im)^([ \t]*\d+[ \t]+\d+)(?:[ \t]+(?:[wcpsal]|ap|l[prca]|lphi|fos|font|[hak][12])[ \t].*"
    r"|[ \t]+\[.*"
    r"|([ \t]+\S+)[ \t]+[a-z\[\"].*)"
)
_ABOUT_VERTICES = ("partition", "vector", "permutation", "cluster", "hierarchy")


class _Section(NamedTuple):
    name: str
    arguments: str
    line: int
    text: str


def read_pajek(source: Source) -> Listing:
    sections = list(_sections(source))
    if not sections or sections[0].name != "vertices":
        raise source.error(sections[0].line if sections else 1, "expected '*Vertices n'")
    vertices, *rest = sections
    sizes = read_rows(source, vertices.arguments, vertices.line)
    n, *first_mode = sizes.header((1, 2), "'*Vertices n'")
    check_size(n, where=source.at(vertices.line))
    if first_mode and first_mode[0] > n:
        raise sizes.error(0, f"the first mode cannot have {first_mode[0]:,} of {n:,} vertices")
    if not rest:
        raise source.error(source.last_line, "no *Edges or *Arcs follow. Is the file cut short?")

    parts = [_entries(source, section, n, first_mode) for section in rest]
    tails, heads, weights, lines = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    used = {section.name for section, part in zip(rest, parts, strict=True) if len(part[0])}
    source.layout = " and ".join(f"*{name.title()}" for name in sorted(used))
    listing = Listing(
        _labels(source, vertices, n),
        tails,
        heads,
        weights,
        by_line(lines),
        directed=not used.isdisjoint(("arcs", "arcslist")),
        two_sided=used == {"matrix"},
    )
    if isinstance(listing.labels, range):
        return listing
    return labels.renumbered(listing, labels.numeric_order(listing.labels))


def _sections(source: Source) -> Iterator[_Section]:
    """The sections of the network. A project file's partitions and vectors are passed over."""
    text = "\n" + source.text
    headings = list(_HEADING.finditer(text))
    ends = [heading.start() for heading in headings[1:]] + [len(text)]
    line = position = networks = 0
    skipping = False
    for heading, end in zip(headings, ends, strict=False):
        line += text.count("\n", position, heading.end())
        position = heading.end()
        name = heading[1].lower()
        if name == "network" or name in _ABOUT_VERTICES:
            skipping = name != "network"
        elif not skipping:
            networks += name == "vertices"
            if networks > 1:
                raise source.error(line, "a second network starts here: keep one in each file")
            yield _Section(name, heading[2], line, text[position:end])


def _labels(source: Source, section: _Section, n: int) -> Sequence[Hashable]:
    named: dict[int, str] = {}
    for line, text in enumerate(section.text.split("\n"), section.line):
        if text.lstrip()[:1] in ("", "%", "#"):
            continue
        found = _VERTEX.match(text)
        if not found or not 1 <= int(found[1]) <= n:
            cause = f"expected a vertex of 1..{n} and its label, but found {quoted(text.strip())}"
            raise source.error(line, cause)
        if int(found[1]) in named:
            raise source.error(line, f"vertex {found[1]} is described twice")
        named[int(found[1])] = unescaped(found[2] or found[3] or "").strip()
    if any(named.values()):
        names = [named.get(vertex) or str(vertex) for vertex in range(1, n + 1)]
        if labels.are_distinct(names, source.notes):
            return labels.typed(names, source.notes)
    return range(1, n + 1)


def _entries(
    source: Source, section: _Section, n: int, first_mode: list[int]
) -> tuple[Integers, Integers, Floats, Integers]:
    """The tails, heads, weights and lines of a section's edges."""
    text = _RELATION.sub("", section.text) if ":" in section.text else section.text
    if section.name in ("edges", "arcs"):
        if re.search(r'[a-zA-Z"\[]', text):
            text = _DRAWING.sub(r"\1\2", text)
        rows = read_rows(source, text, section.line).filled
        rows.require((2, 3), "'i j' or 'i j weight'")
        if len(rows) > 1 and (rows.widths[:-1] == 3).all() and not text.endswith("\n"):
            rows[rows.lines == source.last_line].require(3, "'i j weight'")
        return rows.vertices(0, n), rows.vertices(1, n), rows.weights(2), rows.lines
    if section.name in ("edgeslist", "arcslist"):
        rows = read_rows(source, text, section.line).filled
        rows = replace(rows, values=np.abs(rows.values))  # Pajek ignores the signs in a list
        owners, neighbours = rows.regroup(1, 1)
        tails = rows.vertices(0, n)[owners]
        return tails, neighbours.vertices(0, n), np.ones(len(tails)), neighbours.lines
    if section.name == "matrix":
        return _matrix(read_rows(source, text, section.line).regroup(0, 1)[1], n, first_mode)
    raise source.error(section.line, f"{quoted('*' + section.name)} is not a section of a network")


def _matrix(
    cells: Rows, n: int, first_mode: list[int]
) -> tuple[Integers, Integers, Floats, Integers]:
    # In a two-mode network the rows are the first mode, and the columns the second.
    offset = first_mode[0] if first_mode else 0
    shape = (offset, n - offset) if offset else (n, n)
    cells.require_count(shape[0] * shape[1], "matrix entry", "matrix entries")
    matrix, lines = cells.column(0).reshape(shape), cells.lines.reshape(shape)
    tails, heads = np.nonzero(matrix if offset else (matrix != 0) | (matrix.T != 0))
    return tails, heads + offset, matrix[tails, heads], lines[tails, heads]
